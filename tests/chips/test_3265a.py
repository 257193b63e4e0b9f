"""The IS31FL3265A against its datasheet."""

from itertools import product

import pytest
from chips import field_checks as checks
from chips.field_checks import ON_IS_1, in_order

from adafruit_is31fl32xx.is31fl3265a import IS31FL3265A
from is31fl32xx_sim import Virtual3265A

SETTINGS = {
    "enabled": ("SSD", ON_IS_1),
    "sync": ("SYNC", {"off": 0b00, "leader": 0b10, "follower": 0b11}),
    "pwm_frequency": ("PFS", in_order(25_000, 200)),
    "current_divider": ("CM", in_order(1, 8)),
    "logic_high_mv": ("LGC", in_order(1400, 2400)),
    "global_current": ("GCC", in_order(*range(33))),
    "open_detection": ("ODE", ON_IS_1),
    "open_report": ("ODF", ON_IS_1),
    "thermal_shutdown_detection": ("TSDD", ON_IS_1),
    "rolloff_detection": ("TRDE", ON_IS_1),
    "rolloff_percent": ("TROF", in_order(100, 75, 55, 30)),
    "rolloff_temperature": ("TS", in_order(140, 120, 100, 90)),
    "spread_spectrum": ("SSP", ON_IS_1),
    "spread_range": ("RNG", in_order(5, 15, 24, 34)),
    "spread_period_us": ("CLT", in_order(1980, 1200, 820, 660)),
    "phase_delay": ("PDE", ON_IS_1),
    "blink_period": ("BLF", {(code + 1) / 24: code for code in range(256)}),
    "blink_duty": ("BLD", {code / 256: code for code in range(256)}),
}
PER_CHANNEL = {
    "scaling": ("SL", in_order(*range(256)), 18),
    "dc_mode": ("DP", ON_IS_1, 18),
    "blink": ("BP", ON_IS_1, 18),
    "phase_select": ("PS", in_order(0, 180), 9),
}
MOST_MA = 408 / 20  # formula 1


@pytest.fixture
def rig(start):
    return start("3265a")


def test_the_tables_cover_every_descriptor():
    assert checks.descriptors(IS31FL3265A) == {*SETTINGS, *PER_CHANNEL}


def test_a_new_object_is_awake_with_thermal_flags_and_otherwise_at_power_on(rig):
    expected = dict.fromkeys(rig.virtual.state(), 0)
    expected.update(SSD=1, GCC=32, ODE=1, ODF=1, TSDD=1, TRDE=1, SL=[255] * 18, PS=[0] * 9)
    expected.update(dict.fromkeys(("PWM", "DP", "BP"), [0] * 18))
    assert rig.virtual.state() == expected


def test_the_power_on_current_code_of_63_reads_as_32(start):
    assert start("3265a", reset=False).chip.global_current == 32


@pytest.mark.parametrize("name", SETTINGS)
def test_setting(rig, name):
    rig.chip.phase_select.fill(180)  # it shares a register with phase_delay
    checks.check_setting(rig.chip, rig.virtual, name, *SETTINGS[name])


@pytest.mark.parametrize("name", PER_CHANNEL)
def test_per_channel_setting(rig, name):
    rig.chip.phase_delay = True
    checks.check_per_channel(rig.chip, rig.virtual, name, *PER_CHANNEL[name])


@pytest.mark.parametrize("divider", [1, 8])
def test_currents_follow_formulas_1_2_and_4(rig, divider):
    chip = rig.chip
    chip.current_divider, chip.global_current = divider, 5
    chip[:2] = [4, 255]
    chip.scaling[1] = 0x80
    chip.dc_mode[17] = True
    shares = [255 / 256 * 4 / 256, 128 / 256 * 255 / 256] + [0] * 15 + [255 / 256]
    assert rig.virtual.currents == pytest.approx([MOST_MA / divider * 5 / 32 * s for s in shares])


@pytest.mark.parametrize(
    ("name", "value", "code"),
    [
        ("blink_period", 0.041, 0),
        ("blink_period", 0.1, 1),
        ("blink_period", 0.11, 2),
        ("blink_period", 1, 23),
        ("blink_period", 10.66, 255),
        ("blink_period", 10.67, 255),
        ("blink_duty", 0.001, 0),
        ("blink_duty", 0.1, 26),
        ("blink_duty", 0.996, 255),
        ("blink_duty", 1, 255),
    ],
)
def test_blink_takes_the_nearest_step(rig, name, value, code):
    setattr(rig.chip, name, value)
    assert rig.virtual.field(SETTINGS[name][0]) == code


def lit_each_tenth(bench, virtuals, tenths):
    """Whether OUT1 of each chip is lit, in the middle of each tenth of a second from now."""
    samples = []
    for _ in range(tenths):
        bench.sleep(0.05)
        samples.append([virtual.brightness[0] > 0 for virtual in virtuals])
        bench.sleep(0.05)
    return [list(trace) for trace in zip(*samples)]


def start_blinking(chip):
    chip[:2] = [255, 255]
    chip.blink_period, chip.blink_duty = 1.0, 0.3
    chip.blink[0] = True


def test_a_blinking_output_keeps_time_and_its_neighbour_stays_lit(rig):
    start_blinking(rig.chip)
    assert lit_each_tenth(rig.bench, [rig.virtual], 20) == [([True] * 3 + [False] * 7) * 2]
    assert rig.virtual.duty[:2] == pytest.approx([255 / 256 * 77 / 256, 255 / 256])


def test_sync_puts_two_chips_in_step(board_bench):
    i2c, addresses = board_bench.i2c(), (0x41, 0x43)
    virtuals = [Virtual3265A(board_bench, address=address) for address in addresses]
    leader, follower = [IS31FL3265A(i2c, address) for address in addresses]
    start_blinking(leader)
    board_bench.sleep(0.5)
    start_blinking(follower)
    first, second = lit_each_tenth(board_bench, virtuals, 10)
    assert first != second
    follower.sync, leader.sync = "follower", "leader"
    first, second = lit_each_tenth(board_bench, virtuals, 10)
    assert first == second and sum(first) == 3


def test_heat_rolls_the_current_off_and_then_shuts_the_chip_down(rig):
    chip = rig.chip
    chip[0] = 255
    chip.rolloff_temperature, chip.rolloff_percent = 100, 55
    for celsius, share, flags in ((99, 1, (0, 0)), (101, 0.55, (1, 0)), (166, 0, (1, 1))):
        rig.virtual.heat(celsius)
        assert (chip.status.thermal_rolloff, chip.status.thermal_shutdown) == flags
        assert rig.virtual.currents[0] == pytest.approx(MOST_MA * (255 / 256) ** 2 * share)
        assert chip.verify()
    chip.rolloff_detection = chip.thermal_shutdown_detection = chip.open_detection = False
    assert chip.status == (None,) * 5


@pytest.mark.parametrize("channel", range(18))
def test_an_open_led_shows_in_status_open_leds_and_intb(rig, channel):
    chip, virtual = rig.chip, rig.virtual
    chip.fill(255)
    assert (chip.status.open, chip.open_leds, virtual.interrupt) == (False, (), False)
    virtual.open_led(channel)
    assert (chip.status.open, chip.open_leds, virtual.interrupt) == (True, (channel,), True)
    chip.open_report = False
    assert not virtual.interrupt
    chip.open_detection = False
    assert (chip.open_leds, chip.short_leds) == (None, None)


def test_status_does_not_use_up_the_record_of_which_led_was_open(rig):
    rig.chip.fill(255)
    rig.virtual.open_led(4)
    rig.virtual.repair_led(4)  # a loose contact
    assert rig.chip.status.open
    assert rig.chip.open_leds == (4,)


@pytest.mark.parametrize("enabled", [True, False])
def test_check_leds_drives_a_dc_output_no_harder_than_the_test_needs(rig, enabled):
    rig.chip.scaling[5] = 10
    rig.chip.dc_mode[5] = True
    rig.chip.enabled = enabled
    seen = checks.record(rig, lambda: rig.virtual.currents[5])
    rig.chip.check_leds()
    assert max(seen) <= MOST_MA * 0x0F / 32


def test_address_for_follows_table_1():
    for number, (addr2, addr1) in enumerate(product(("GND", "SCL", "SDA", "VCC"), repeat=2)):
        assert IS31FL3265A.address_for(addr2=addr2, addr1=addr1) == 0b100_0000 + number


def test_write_register_keeps_the_copy_true_and_adds_the_update(rig):
    chip, virtual = rig.chip, rig.virtual
    for address, value in ((0x1F, 1), (0x30, 2), (0x13, 3), (0x33, 0x40), (0x34, 47), (0x00, 0x11)):
        chip.write_register(address, value)
        assert chip.read_register(address) == value
        checks.check_ram_is_true(rig)
    assert (chip[0], chip[17], chip.scaling[17], chip.blink[17]) == (1, 2, 3, True)
    assert (chip.blink_period, chip.pwm_frequency) == (2.0, 200)
    assert (virtual.field("SL")[17], virtual.field("BLF")) == (3, 47)
    chip.write_register(0x3F, 0xAE)
    assert (chip.scaling[17], chip.pwm_frequency, virtual.awake) == (255, 25_000, True)
    checks.check_ram_is_true(rig)


def test_writing_back_the_temperature_register_keeps_its_flags_out_of_the_copy(rig):
    rig.virtual.heat(150)
    rig.chip.write_register(0x18, rig.chip.read_register(0x18) | 0b01)
    assert rig.chip.rolloff_temperature == 120
    checks.check_ram_is_true(rig)


def test_plain_descriptors_work_on_a_subclass(rig):
    checks.check_plain_descriptors(rig, 0x19, ("SSP", 4), ("CLT", 0))
    assert (rig.chip.spread_spectrum, rig.chip.spread_period_us) == (True, 820)


def test_a_plain_descriptor_on_a_pwm_register_agrees_with_the_picture(rig):
    class Extended(IS31FL3265A):
        out1 = checks.RWBits(8, 0x1F, 0)

    chip = Extended(rig.bus)
    chip[0] = 40
    assert chip.out1 == 40
    chip.out1 = 50
    assert chip[0] == rig.virtual.pwm[0] == 50


def test_a_plain_descriptor_on_a_flag_reads_the_chip(rig):
    class Extended(IS31FL3265A):
        too_hot = checks.RWBit(0x18, 4)

    chip = Extended(rig.bus)
    rig.virtual.heat(150)
    assert chip.too_hot
