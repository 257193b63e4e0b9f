"""Where features meet: dead buses and pins, blind attaching, subclasses, limited adapters."""

import pytest
from chip_table import MAIN_ROWS, Rig, row_named

from adafruit_is31fl32xx.current import led_current, limit_current
from adafruit_is31fl32xx.group import Group
from adafruit_is31fl32xx.is31fl3252 import IS31FL3252
from adafruit_is31fl32xx.pixels import Pixels


@pytest.mark.parametrize("row", MAIN_ROWS, ids=lambda row: row.name)
def test_deinit_on_a_dead_bus_still_lowers_the_pin(board_bench, row):
    rig = Rig(board_bench, row, enable_pin=True)
    rig.start().fill(100)
    board_bench.fail(1, times=None)
    with pytest.raises(OSError):
        rig.chip.deinit()
    assert rig.virtual.lit == ()


def test_waking_an_attached_3248_keeps_the_picture_that_cannot_be_read(board_bench):
    rig = Rig(board_bench, row_named("3248-spi-x1"), enable_pin=True)
    rig.start().fill(999)
    rig.chip.enabled = False
    rig.start(reset=False).enabled = True
    assert rig.virtual.pwm == [999] * 48 and len(rig.virtual.lit) == 48


@pytest.mark.parametrize("name, address", [("3218", 0x02), ("3224-hsb", 0x04)])
def test_a_raw_pwm_write_after_a_blind_attach_changes_that_channel_alone(start, name, address):
    rig = start(name)
    rig.chip.fill(100)
    rig.start(reset=False).write_register(address, 0)
    assert rig.virtual.pwm[:3] == [100, 0, 100]


def test_limit_current_ends_an_open_drain_mode_that_an_earlier_run_left(start):
    rig = start("3224-i2c")
    rig.chip.open_drain = True
    rig.chip.fill(255)
    limit_current(rig.start(reset=False), 2, 10_000)
    assert 1.8 < max(rig.virtual.currents) <= 2


def test_reset_forgets_open_leds_that_status_saw(start):
    rig = start("3265a")
    rig.virtual.open_led(3)
    rig.chip.fill(255)
    assert rig.chip.status.open
    rig.virtual.repair_led(3)
    rig.chip.reset()
    assert rig.chip.open_leds == ()


def test_a_subclass_may_remap_indexes_and_use_other_chips_names(start):
    class Mirrored(IS31FL3252):
        def __getitem__(self, index):
            return super().__getitem__(11 - index)

        def blink(self):
            pass

    rig = start("3252")
    chip = Mirrored(rig.bus)
    chip[0] = chip.max_value
    chip.pwm_mode = "8"
    assert rig.virtual.lit == (0,)
    assert led_current(chip, 11, 3300) == pytest.approx(25, abs=0.3)


@pytest.mark.parametrize("name", ["3248-spi-no-miso", "3224-dsb"])
@pytest.mark.parametrize("reset", [True, False])
def test_an_spi_adapter_with_no_phase_1(board_bench, monkeypatch, name, reset):
    def configure(**settings):
        if settings["phase"]:
            raise ValueError("Only SPI phase 0 is supported")
        real(**settings)

    rig = Rig(board_bench, row_named(name))
    real = rig.spi(False).configure
    monkeypatch.setattr(rig.bus, "configure", configure)
    rig.start(reset=reset)[2] = 100
    assert rig.virtual.lit == (2,)


def test_a_group_sleeps_and_wakes_as_one(start):
    rigs = [start("3218"), start("3252")]
    group = Group(*[rig.chip for rig in rigs])
    group.fill(group.max_value)
    group.enabled = False
    assert not group.enabled and [rig.virtual.lit for rig in rigs] == [(), ()]
    group.enabled = True
    assert [len(rig.virtual.lit) for rig in rigs] == [18, 12]


def test_pixels_refuse_to_draw_after_deinit(start):
    rig = start("3218")
    with Pixels(rig.chip) as pixels:
        pixels.fill(0xFFFFFF)
    for draw in (lambda: pixels.fill(1), pixels.show):
        with pytest.raises(ValueError, match="after deinit"):
            draw()
    assert rig.virtual.lit == () and rig.chip.enabled


def test_a_per_channel_setting_compares_as_a_list(start):
    chip = start("3252").chip
    chip.dc_mode[11] = True
    assert chip.dc_mode == [False] * 11 + [True]
    assert chip.dc_mode != [False] * 12
