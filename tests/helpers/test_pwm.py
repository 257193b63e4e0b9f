"""PWMOut at every depth."""

import numpy
import pytest

from adafruit_is31fl32xx.group import Group
from adafruit_is31fl32xx.pwm import PWMOut

DEPTHS = [
    ("3218", None, 8),
    ("3224", None, 8),
    ("3265a", None, 8),
    *[("3252", mode, bits) for mode, bits in (("8", 8), ("12", 12), ("10+4", 14), ("16", 16))],
    *[("3248", mode, bits) for mode, bits in (("8", 8), ("8+4", 12), ("8+8", 16), ("16", 16))],
]


@pytest.mark.parametrize(("name", "mode", "bits"), DEPTHS)
def test_the_ends_are_exact_and_writing_back_changes_nothing(start, name, mode, bits):
    rig = start(name)
    chip, top = rig.chip, (1 << bits) - 1
    out = PWMOut(chip, 5)
    if mode:
        chip.pwm_mode = mode
    for duty, value in ((0xFFFF, top), (0x8000, (top + 1) // 2), (0, 0)):
        out.duty_cycle = numpy.uint16(duty)
        assert rig.virtual.pwm == [value * (channel == 5) for channel in range(len(chip))]
        assert out.duty_cycle == pytest.approx(duty, abs=128 * (duty == 0x8000))
    chip.auto_write = False
    for value in range(0, top + 1, 1 if bits <= 12 else 7):
        chip[5] = value
        assert abs(out.duty_cycle - value * 0xFFFF / top) < 1
        out.duty_cycle = out.duty_cycle
        assert chip[5] == value


def test_on_a_group_it_reaches_the_right_chip(start):
    shallow, deep = start("3218"), start("3248")
    group = Group(shallow.chip, deep.chip)
    PWMOut(group, 17).duty_cycle = 0xFFFF
    PWMOut(group, -1).duty_cycle = 0x1234
    assert shallow.virtual.pwm + deep.virtual.pwm == [0] * 17 + [255] + [0] * 47 + [0x1234]


def test_frequency_is_the_chips_and_read_only(start):
    chip = start("3265a").chip
    out = PWMOut(chip, 0)
    chip.pwm_frequency = 200
    assert out.frequency == 200
    with pytest.raises(AttributeError):
        out.frequency = 25_000


def test_deinit_darkens_its_own_channel(start):
    rig = start("3218")
    rig.chip.fill(9)
    with PWMOut(rig.chip, 0) as out:
        pass
    out.deinit()
    with pytest.raises(ValueError, match="deinit"):
        out.duty_cycle = 0xFFFF
    assert rig.virtual.pwm == [0] + [9] * 17


@pytest.mark.parametrize(
    ("channel", "duty", "error"),
    [
        (18, 0, IndexError),
        (slice(2), 0, TypeError),
        (0, 0x10000, ValueError),
        (0, -1, ValueError),
        (0, 0.5, TypeError),
    ],
)
def test_bad_input_changes_nothing(start, channel, duty, error):
    rig = start("3218")
    rig.chip.fill(9)
    with pytest.raises(error):
        PWMOut(rig.chip, channel).duty_cycle = duty
    assert rig.chip[:] == rig.virtual.pwm == [9] * 18
