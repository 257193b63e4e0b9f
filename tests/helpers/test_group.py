"""Group: chips of different depths and buses as one."""

from array import array
from types import SimpleNamespace

import numpy
import pytest

from adafruit_is31fl32xx.bus.daisy import HSB
from adafruit_is31fl32xx.group import Group
from adafruit_is31fl32xx.is31fl3218 import IS31FL3218
from adafruit_is31fl32xx.is31fl3224 import IS31FL3224_I2C, IS31FL3224_Daisy
from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI
from adafruit_is31fl32xx.is31fl3252 import IS31FL3252
from adafruit_is31fl32xx.is31fl3265a import IS31FL3265A
from is31fl32xx_sim import Virtual3218, Virtual3224, Virtual3248, Virtual3252, Virtual3265A, buses

# Where each member starts, and the bits that each channel keeps of a 16-bit value.
STARTS = (0, 18, 66, 78, 102, 120)
SHIFTS = [8] * 18 + [0] * 48 + [2] * 12 + [8] * 66
PICTURE = [0xFFFF - 443 * index & 0xFEFF for index in range(144)]


@pytest.fixture
def mixed(board_bench):
    """Six chips on three buses, as ``group``, and their ``pwm()`` end to end."""
    bench = board_bench
    Virtual3218(bench)
    Virtual3248(bench)
    Virtual3252(bench)
    Virtual3224(bench, bus="hsb", clock="D10", data="D11")
    Virtual3265A(bench)
    Virtual3224(bench, address=0x50, step=1)
    i2c = bench.i2c()
    chips = [
        IS31FL3218(i2c),
        IS31FL3248_SPI(bench.spi(), bench.pin("D5")),
        IS31FL3252(i2c, auto_write=False),
        IS31FL3224_Daisy(HSB(buses.SPI(bench.wire("D10"), bench.wire("D11")))),
        IS31FL3265A(i2c),
        IS31FL3224_I2C(i2c, 0x50),
    ]
    bench.log.clear()
    return SimpleNamespace(
        bench=bench,
        chips=chips,
        group=Group(*chips),
        pwm=lambda: [value for virtual in bench.chips for value in virtual.pwm],
        latches=lambda: numpy.array([virtual.latches for virtual in bench.chips]),
    )


def on_the_chips(picture):
    return [value >> shift for value, shift in zip(picture, SHIFTS)]


@pytest.mark.parametrize("kind", [list, numpy.array, lambda values: array("H", values)])
def test_a_picture_is_one_latch_on_each_chip_and_reads_back_as_written(mixed, kind):
    before = mixed.latches()
    mixed.group.set_channels(kind(PICTURE))
    assert (len(mixed.group), mixed.group.max_value) == (144, 0xFFFF)
    assert mixed.pwm() == on_the_chips(PICTURE)
    assert list(mixed.latches() - before) == [1] * 6
    assert list(mixed.group) == PICTURE


def test_indexes_and_slices_act_as_on_a_list(mixed):
    group, model = mixed.group, [0x1234] * 144
    group.fill(0x1234)
    for key in (0, 17, 18, -1, -144, slice(15, 70), slice(None, None, -7)):
        group[key] = model[key] = PICTURE[key]
        assert group[key] == model[key]
    group.set_channels(PICTURE[:40], 64)
    model[64:104] = PICTURE[:40]
    assert (group[:], mixed.pwm()) == (model, on_the_chips(model))


def test_a_list_is_copied_and_reads_back_as_plain_ints(mixed):
    picture = [True, *PICTURE[1:]]
    mixed.group.set_channels(picture)
    picture[1] += 1
    assert (mixed.group[:], type(mixed.group[0])) == ([1, *PICTURE[1:]], int)


def test_all_chips_are_loaded_before_any_that_can_wait_is_latched(mixed):
    transfers = []
    mixed.bench.on_latch.append(lambda _: transfers.append(len(mixed.bench.log)))
    mixed.group.set_channels(PICTURE)
    assert [address for _, address, _ in mixed.bench.log[:4]] == [0x54, 0x34, 0x40, 0x50]
    assert min(transfers) >= 4
    assert [(address, data.hex()) for _, address, data in mixed.bench.log[6:]] == [
        (0x54, "1600"),
        (0x34, "2500"),
        (0x40, "3700"),
        (0x50, "3200"),
    ]


def test_unchanged_chips_are_skipped(mixed):
    group = Group(*mixed.chips, auto_write=False)
    group[0] = 0x00FF  # finer than that chip
    group.show()
    group[70] = 0x8000
    assert mixed.bench.log == []
    group.show()
    group.show()
    assert [address for _, address, _ in mixed.bench.log] == [0x34, 0x34]


def test_groups_nest(mixed):
    chips = mixed.chips
    group = Group(Group(chips[0], Group(chips[1])), chips[2], Group(*chips[3:]))
    group[:] = PICTURE
    assert mixed.pwm() == on_the_chips(PICTURE)
    assert [group.locate(index) for index in STARTS] == [(chip, 0) for chip in chips]


def test_it_follows_its_members_values_and_depths(mixed):
    group, chips = mixed.group, mixed.chips
    group.fill(0xFFFF)
    chips[0][1] = 0x12
    assert group[:2] == [0xFFFF, 0x1212]
    chips[1].pwm_mode = "8"
    assert (group.max_value, group[0], group[18]) == (0x3FFF, 0x3FFF, 0x3FFF)
    group.fill(0x2000)
    assert mixed.pwm() == [0x80] * 66 + [0x2000] * 12 + [0x80] * 66


def test_pixels_even_out_a_grb_member(Pixels, mixed):
    before = mixed.latches()
    Pixels(mixed.group).fill((255, 0, 102))
    deep, grb = [0xFFFF, 0, 0x6666] * 16, [0, 0x3FFF, 0x1999] * 4
    assert mixed.pwm() == [255, 0, 102] * 6 + deep + grb + [254, 0, 102] * 8 + [255, 0, 102] * 14
    assert list(mixed.latches() - before) == [1] * 6


def test_a_pixel_may_straddle_chips(Pixels, mixed):
    Pixels(mixed.group, channel_map=[17, 18, 66])[0] = 0xFFFFFF
    assert {i: v for i, v in enumerate(mixed.pwm()) if v} == {17: 0xFF, 18: 0xFFFF, 66: 0x3FFF}


@pytest.mark.parametrize("error", [OSError(5), KeyboardInterrupt()], ids=repr)
@pytest.mark.parametrize("after", [3, 999])
@pytest.mark.parametrize("then", [PICTURE, [0] * 144], ids=["retry", "undo"])
def test_a_fault_at_any_transfer_is_mended_by_the_next_picture(mixed, then, after, error):
    for call in range(1, 13):  # four loads, two SPI set-ups and frames, four latches
        mixed.group.fill(0)
        mixed.bench.fail(call, error, after=after)
        with pytest.raises(type(error)):
            mixed.group.set_channels(PICTURE)
        mixed.group.set_channels(then)
        assert mixed.pwm() == on_the_chips(then)


@pytest.mark.parametrize(
    ("statement", "error"),
    [
        ("group[0] = 65536", ValueError),
        ("group[0] = -1", ValueError),
        ("group[0] = 1.0", TypeError),
        ("group[144] = 1", IndexError),
        ("group[-145]", IndexError),
        ("group['0']", TypeError),
        ("group[:3] = [1, 2]", ValueError),
        ("group.fill(65536)", ValueError),
        ("group.fill(None)", TypeError),
        ("group.set_channels([999] * 143 + [65536])", ValueError),
        ("group.set_channels([999] * 143 + ['1'])", TypeError),
        ("group.set_channels([999] * 145)", ValueError),
        ("group.set_channels([999], 144)", IndexError),
        ("Group()", ValueError),
        ("Group(chips)", TypeError),
        ("Group(group, chips[2])", ValueError),
        ("Group(*chips, auto_write=None)", TypeError),
    ],
)
def test_bad_input_changes_nothing(mixed, statement, error):
    with pytest.raises(error):
        exec(statement, dict(vars(mixed), Group=Group))
    mixed.group.show()
    assert (mixed.bench.log, list(mixed.group)) == ([], [0] * 144)


def test_deinit_turns_the_others_off_when_one_chip_fails(mixed):
    mixed.group.fill(0xFFFF)
    mixed.bench.fail(1)
    with pytest.raises(OSError):
        mixed.group.deinit()
    assert [virtual.awake for virtual in mixed.bench.chips] == [True] + [False] * 5
    with mixed.group:
        pass
    assert not any(virtual.lit or virtual.awake for virtual in mixed.bench.chips)


@pytest.mark.parametrize(
    "statement", ["group[0] = 999", "group.fill(0)", "group.set_channels([999])", "group.show()"]
)
def test_one_closed_member_closes_the_group(mixed, statement):
    mixed.chips[4].deinit()
    mixed.bench.log.clear()
    with pytest.raises(ValueError, match="IS31FL3265A.*deinit"):
        exec(statement, vars(mixed))
    assert (mixed.bench.log, mixed.chips[0][0]) == ([], 0)
