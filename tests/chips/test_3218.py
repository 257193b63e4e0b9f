"""The IS31FL3218 against its datasheet."""

import pytest
from chips import field_checks as checks
from chips.field_checks import ON_IS_1

from adafruit_is31fl32xx.is31fl3218 import IS31FL3218

NEW_STATE = {"SSD": 1, "PWM": [0] * 18, "OUT": [1] * 18}


@pytest.fixture
def rig(start):
    return start("3218")


def test_the_tests_below_cover_every_descriptor():
    assert checks.descriptors(IS31FL3218) == {"enabled", "output_enabled"}


def test_a_new_object_is_awake_with_every_output_enabled(rig):
    assert rig.virtual.state() == NEW_STATE
    assert {(kind, address) for kind, address, _ in rig.bench.log} == {("i2c_write", 0b1010100)}


def test_enabled(rig):
    checks.check_setting(rig.chip, rig.virtual, "enabled", "SSD", ON_IS_1)


def test_output_enabled(rig):
    rig.chip.fill(9)
    checks.check_per_channel(rig.chip, rig.virtual, "output_enabled", "OUT", ON_IS_1, 18)


def test_currents_follow_formulas_1_and_2(rig):
    rig.chip[:3] = [0b10110101, 255, 255]
    rig.chip.output_enabled[2] = False
    most = 58.5 * 1.3 / 3.3
    assert rig.virtual.currents == pytest.approx([most * 181 / 256, most * 255 / 256] + [0] * 16)
    assert rig.chip[2] == 255


def test_a_picture_is_one_burst_that_stops_short_of_reset(rig):
    rig.chip.output_enabled[6] = False
    sent = checks.sent_by(rig.bench, lambda: rig.chip.fill(7))
    assert sent == [b"\x01" + b"\x07" * 18 + b"\x3f\x3e\x3f\x00"]


def test_write_register_keeps_the_copy_true(rig):
    chip = rig.chip
    for address, value in ((0x01, 11), (0x12, 22), (0x14, 0b111101), (0x00, 0)):
        chip.write_register(address, value)
        checks.check_ram_is_true(rig)
    assert (chip[0], chip[17], chip.output_enabled[7], chip.enabled) == (11, 22, False, False)


@pytest.mark.parametrize("value", [0x00, 0x01, 0xFF])
def test_any_value_in_the_reset_register_is_a_reset(rig, value):
    rig.chip.fill(50)
    rig.chip.write_register(0x17, value)
    assert rig.chip[:] == [0] * 18 and rig.virtual.state() == NEW_STATE


@pytest.mark.parametrize("name", ["status", "open_leds", "short_leds"])
def test_every_read_says_that_the_chip_is_write_only(rig, name):
    with pytest.raises(NotImplementedError, match="write-only"):
        getattr(rig.chip, name)


def test_a_plain_rwbit_works_on_a_subclass(rig):
    class Extended(IS31FL3218):
        out9 = checks.RWBit(0x14, 2)

    chip = Extended(rig.bus)
    chip.fill(1)
    chip.out9 = False
    assert set(range(18)) - set(rig.virtual.lit) == {8}
    assert chip.out9 is False and chip.output_enabled[8] is False
