"""The IS31FL3248 against its datasheet: on SPI and VSB, alone and in chains."""

from itertools import permutations, product

import pytest
from chip_table import Rig, row_named
from chips import field_checks as checks
from chips.field_checks import ON_IS_0, ON_IS_1, in_order

from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI, IS31FL3248_VSB
from is31fl32xx_sim import Virtual3248

OSCILLATORS = (16_000_000, 8_000_000, 4_000_000, 2_000_000)
SETTINGS = {
    "global_current": checks.colour_levels(),
    "current_band": ("CB", in_order(*range(8))),
    "enabled": ("SSD", ON_IS_0),
    "pwm_mode": ("PWMM", in_order("16", "8+8", "8+4", "8")),
    "auto_update": ("AUTO_UPD", ON_IS_1),
    "timing_reset": ("DTM_RST", ON_IS_1),
    "sync": ("MS", in_order("follower", "leader")),
    "clock_output": ("GCLK_EN", ON_IS_1),
    "short_detection": ("LSD_EN", ON_IS_1),
    "open_detection": ("LOD_EN", ON_IS_1),
    "open_threshold_mv": ("LOD_VTH", in_order(90, 190, 350, 490)),
    "short_threshold_mv": ("LSD_VTH", in_order(0, 700)),
    "spread_period_us": ("CLT", in_order(1980, 1200, 820, 660)),
    "spread_range": ("RNG", in_order(3, 9, 16, 24)),
    "spread_spectrum": ("SSP", ON_IS_1),
    "deghost": ("DE_GHOST", ON_IS_1),
    "oscillator_frequency": ("OSC", in_order(*OSCILLATORS)),
    "short_report": ("SHORT_RE", ON_IS_1),
    "open_report": ("OPEN_RE", ON_IS_1),
    "thermal_shutdown_report": ("TSD_RE", ON_IS_1),
    "iset_short_report": (("RSET_RE", "REST_RE"), {False: (0, 0), True: (1, 1)}),  # two spellings
    "phase_delay": ("PHASE", ON_IS_1),
    "output_delay": ("OD_EN", ON_IS_1),
    "output_edge_delay_ns": ("TDO", {0: 0b00, 1: 0b10, 2: 0b01, 3: 0b11}),
    "output_edge": ("DOE", in_order("falling", "rising")),
    "input_edge": ("DIE", in_order("rising", "falling")),
    "open_protection": ("OPEN_ACTION_EN", ON_IS_1),
}
SCALING = ("scaling", "SL", in_order(*range(64)), 48)
CHAIN_WIDE = {"enabled": False, "pwm_mode": "8", "input_edge": "falling"}
BITS = {"16": 16, "8+8": 16, "8+4": 12, "8": 8}
BANDS = (0.097, 0.225, 0.353, 0.481, 0.61, 0.75, 0.878, 1)  # Table 8
FC0, FC1 = bytes.fromhex("00000BFFFFFF"), bytes.fromhex("000003B100BA")  # Tables 5 to 15


def on(*names):
    return pytest.mark.parametrize("row", [row_named("3248-" + name) for name in names], ids=names)


alone = on("spi-x1", "vsb-x1")
chained = on("spi-x3-shared", "vsb-x3-per_chip")
any_wiring = on("spi-x1", "vsb-x1", "spi-x3-per_chip", "vsb-x3-shared", "three-wire-x3")


@pytest.mark.parametrize("kind", [IS31FL3248_SPI, IS31FL3248_VSB])
def test_the_table_covers_every_descriptor(kind):
    assert checks.descriptors(kind) == {*SETTINGS, "scaling", "three_wire"}


@on("spi-x1-shared", "spi-x1-per_chip", "vsb-x3-shared", "vsb-x3-per_chip")
def test_start_up_ends_with_the_field_tables_values_after_a_reset(rig):
    def framed(command, data):
        count = rig.virtual.count
        return command + data * count if "shared" in rig.row.name else (command + data) * count

    sent = [data for kind, _, data in rig.bench.log if kind == "spi_write"]
    assert framed(b"\x0e", b"") in sent[:-4]
    assert sent[-4:] == [
        framed(b"\x40", b"\xfc" * 48),
        framed(b"\x20", FC0),
        framed(b"\x22", FC1),
        framed(b"\x60", bytes(96)),
    ]
    assert bytes(map(rig.chip.read_register, range(11, -1, -1))) == FC1 + FC0
    assert rig.virtual.garbled_frames == 0


@any_wiring
@pytest.mark.parametrize("flavour", ["busio", "machine"])
def test_construction_latches_nothing_but_whole_bytes(board_bench, row, flavour):
    rig, clocks, latched = Rig(board_bench, row, flavour), [], []

    def rose(wire):
        return (wire.previous, wire.level) == (0, 1)

    def latch(wire):
        if rose(wire):
            latched.append(sum(clocks))
            clocks.clear()

    board_bench.wire("SCK").watch(lambda wire: clocks.append(rose(wire)))
    board_bench.wire("D5").watch(latch)
    rig.start()
    assert latched and all(bits and bits % 8 == 0 for bits in latched)
    assert board_bench.wire("D5").level == (row.bus == "spi")


@alone
@pytest.mark.parametrize("name", SETTINGS)
def test_setting(rig, name):
    if name == "oscillator_frequency":
        rig.chip.pwm_mode = "8"
    checks.check_setting(rig.chip, rig.virtual, name, *SETTINGS[name], chips=[0])
    assert rig.chip.verify()


@alone
def test_scaling(rig):
    checks.check_per_channel(rig.chip, rig.virtual, *SCALING)


@chained
def test_a_setting_reaches_the_whole_chain_or_one_chip_and_leaves_the_rest(rig):
    chain = rig.chip
    for name, (fields, codes) in SETTINGS.items():
        first, last = list(codes)[0], list(codes)[1]
        two = {value: codes[value] for value in (first, last)}
        checks.check_setting(chain, rig.virtual, name, fields, two, chips=range(3))
        if name not in CHAIN_WIDE:
            checks.check_setting(chain.chips[1], rig.virtual, name, fields, two, chips=[1])
            setattr(chain.chips[2], name, last)
            assert [getattr(chip, name) for chip in chain.chips] == [first, first, last]
    checks.check_ram_is_true(rig)


@chained
def test_scaling_runs_along_the_chain_and_from_0_on_each_chip(rig):
    chain, expected = rig.chip, [channel % 61 for channel in range(144)]
    chain.scaling = expected
    assert rig.virtual.field("SL") == expected
    assert [chip.scaling[:] for chip in chain.chips] == [expected[i : i + 48] for i in (0, 48, 96)]
    chain.chips[1].scaling.fill(9)
    chain.chips[-1].scaling[-1] = 62
    expected[48:96], expected[143] = [9] * 48, 62
    assert rig.virtual.field("SL") == chain.scaling[:] == expected
    with pytest.raises(IndexError):
        chain.chips[0].scaling[48] = 0
    with pytest.raises(IndexError):
        chain.chips[3]


@chained
def test_one_chip_leads_the_clock_and_the_rest_follow(rig):
    chain = rig.chip
    chain.sync = "follower"
    chain.chips[0].sync, chain.chips[0].clock_output = "leader", True
    chain.open_threshold_mv = 350  # in the same byte
    chain.check_leds()
    state = rig.virtual.state()
    assert (state["MS"], state["GCLK_EN"], state["LOD_VTH"]) == ([1, 0, 0], [1, 0, 0], [2, 2, 2])


@alone
def test_currents_follow_formulas_1_to_7(rig):
    chip = rig.chip
    chip[-3:] = [0xFFFF, 0x8000, 1]
    chip.scaling[-2:] = [0, 32]
    chip.global_current = (255, 0, 128)
    shares = (
        (0.096 + 0.904 * 255 / 256) * (0.259 + 0.741 * 63 / 64) * 65535 / 65536,
        0.096 * 0.259 / 2,
        (0.096 + 0.904 / 2) * (0.259 + 0.741 / 2) / 65536,
    )
    for chip.current_band, band in enumerate(BANDS):
        expected = [158 * 1.19 / 5.6 * band * share for share in shares]
        assert rig.virtual.currents == pytest.approx([0] * 45 + expected)
    chip.current_band = 5
    assert rig.virtual.currents[45] == pytest.approx(24.8, abs=0.05)  # the electrical table


@alone
@pytest.mark.parametrize(("old", "new"), list(permutations(BITS, 2)))
def test_a_mode_change_keeps_brightness(rig, old, new):
    checks.check_mode_change(rig, old, new, BITS)


@on("spi-x1")
@pytest.mark.parametrize(
    ("mode", "table_12"),
    [  # It prints 32.2 kHz at 8 MHz, where half of 62.5 is 31.25.
        ("16", (244, 122)),
        ("8+8", (62_500, 31_250)),
        ("8+4", (62_500, 31_250, 15_600, 7800)),
        ("8", (62_500, 31_250, 15_600, 7800)),
    ],
)
def test_pwm_frequency_is_that_of_table_12(rig, mode, table_12):
    rig.chip.pwm_mode = mode
    for rig.chip.oscillator_frequency, hertz in zip(OSCILLATORS, table_12):
        assert rig.chip.pwm_frequency == pytest.approx(hertz, rel=0.002)


def assert_refused(rig, owner, name, value, reason):
    before, calls = getattr(owner, name), rig.bench.calls
    with pytest.raises(ValueError, match=reason):
        setattr(owner, name, value)
    assert getattr(owner, name) == before and rig.bench.calls == calls


@on("spi-x1", "vsb-x1", "spi-x3")
@pytest.mark.parametrize("hertz", OSCILLATORS[2:])
@pytest.mark.parametrize("clash", [("spread_spectrum", 1), ("pwm_mode", "16"), ("pwm_mode", "8+8")])
@pytest.mark.parametrize("order", [1, -1])
def test_what_needs_a_fast_oscillator_is_refused_in_either_order(rig, hertz, clash, order):
    rig.chip.pwm_mode = "8"
    first, second = [("oscillator_frequency", hertz), clash][::order]
    setattr(rig.chip if first[0] == "pwm_mode" else rig.chip.chips[-1], *first)
    assert_refused(rig, rig.chip, *second, "16 or 8 MHz")


@chained
def test_what_must_agree_along_a_chain_is_refused_on_one_chip(rig):
    for (name, value), chip in product(CHAIN_WIDE.items(), rig.chip.chips):
        assert_refused(rig, chip, name, value, name)


@any_wiring
def test_only_the_three_wire_bus_makes_the_chips_answer_on_di(rig):
    three_wire = "three-wire" in rig.row.name
    assert rig.chip.three_wire is three_wire
    assert set(rig.virtual.state()["SIOM"]) == {0 if three_wire else 1}
    assert_refused(rig, rig.chip, "three_wire", not three_wire, "DI")


@on("three-wire-x1")
def test_three_wires_can_read_after_attaching_to_a_chip_fresh_from_power_on(board_bench, row):
    chip = Rig(board_bench, row).start(reset=False)
    assert chip.status.thermal_shutdown is False


@on("spi-x1", "vsb-x1", "vsb-x3-per_chip", "three-wire-x1")
@pytest.mark.parametrize("input_edge", ["rising", "falling"])
@pytest.mark.parametrize("output_edge", ["rising", "falling"])
def test_the_driver_keeps_talking_under_every_edge_select(rig, input_edge, output_edge):
    chip, last = rig.chip, len(rig.chip) - 1
    chip.input_edge, chip.output_edge = input_edge, output_edge
    chip[last], chip.global_current = 0xA55A, (0x81, 0x5A, 0xC3)
    assert rig.virtual.pwm[last] == 0xA55A and chip.read_register(2) == 0xC3
    rig.virtual.open_led(last)
    assert chip.check_leds() == ((last,), ()) and rig.virtual.garbled_frames == 0
    chip = rig.start(reset=False)
    assert (chip.input_edge, chip.output_edge) == (input_edge, output_edge) and chip.verify()
    chip.reset()
    assert chip.verify() and (rig.virtual.field("DIE"), rig.virtual.field("DOE")) == (0, 1)


@on("spi-x3-shared", "vsb-x3-per_chip", "three-wire-x3")
@pytest.mark.parametrize("flag", ["open", "short", "thermal_shutdown", "iset_short"])
def test_a_flag_shows_on_its_own_chip_and_on_intb_when_reported(rig, flag):
    chain, virtual = rig.chip, rig.virtual
    chain.short_threshold_mv, chain.open_report, chain.short_report = 700, False, False
    chain.fill(0x8000)
    {
        "open": lambda: virtual.open_led(100),
        "short": lambda: virtual.short_led(100),
        "thermal_shutdown": lambda: virtual.heat(170, chip=2),
        "iset_short": lambda: virtual.short_iset(2),
    }[flag]()
    assert [name for name, raised in chain.status._asdict().items() if raised] == [flag]
    assert [getattr(chip.status, flag) for chip in chain.chips] == [False, False, True]
    assert not virtual.interrupt
    setattr(chain, flag + "_report", True)
    assert virtual.interrupt


@on("spi-x1")
def test_status_gives_no_all_clear_while_shorts_cannot_be_found(rig):
    rig.chip.fill(0xFFFF)
    rig.virtual.short_led(3)
    assert (rig.chip.short_leds, rig.chip.status.short) == (None, None)


@any_wiring
def test_flags_stay_until_clear_flags(rig):
    chain, virtual = rig.chip, rig.virtual
    chain[-1] = 0xFFFF
    virtual.open_led(len(chain) - 1)
    virtual.repair_led(len(chain) - 1)
    assert chain.status.open and virtual.interrupt
    chain.enabled = False
    with pytest.raises(RuntimeError, match="enabled"):
        chain.clear_flags()
    chain.enabled = True
    chain.clear_flags()
    assert chain.status.open is False and not virtual.interrupt


@chained
def test_faulty_leds_are_numbered_along_the_chain_and_from_0_on_each_chip(rig):
    chain, opened, shorted = rig.chip, tuple(range(0, 144, 5)), (47, 48, 143)
    chain.global_current, chain.short_threshold_mv = 0x20, 700
    chain.fill(0x8000)
    for channel in opened:
        rig.virtual.open_led(channel)
    for channel in shorted:
        rig.virtual.short_led(channel)
    assert (chain.open_leds, chain.short_leds) == chain.check_leds() == (opened, shorted)
    assert [chip.short_leds for chip in chain.chips] == [(47,), (0,), (47,)]
    assert chain.chips[1].open_leds == tuple(range(2, 48, 5))
    chain.chips[1].open_detection = False
    assert chain.chips[1].open_leds is None


@alone
def test_blank_follows_enabled(board_bench, row):
    rig = Rig(board_bench, row, enable_pin=True)
    chip = rig.start()
    chip[5] = 1
    for chip.enabled, level, lit in ((False, 0, ()), (True, 1, (5,))):
        assert (board_bench.wire("D6").level, rig.virtual.lit) == (level, lit)
    chip.deinit()
    assert board_bench.wire("D6").level == 0


@pytest.mark.parametrize("kind", [IS31FL3248_SPI, IS31FL3248_VSB])
@pytest.mark.parametrize("level", [0, 1])
def test_a_floating_miso_allows_writes_and_refuses_reads(board_bench, kind, level):
    virtual, board_bench.floating_level = Virtual3248(board_bench, miso=None), level
    chip = kind(board_bench.spi(), board_bench.pin("D5"))
    chip[47] = 1
    assert virtual.lit == (47,)
    with pytest.raises(NotImplementedError, match="MISO"):
        chip.check_leds()


@on("spi-x1", "vsb-x3-per_chip")
def test_write_register_keeps_the_copy_true(rig):
    chain = rig.chip
    chain[0] = 0x8000
    for address, value in ((1, 0x12), (3, 0b11_0_0_1_101), (7, 0b11), (8, 0b1100_0010)):
        chain.write_register(address, value)
        assert chain.read_register(address) == chain.chips[-1].read_register(address) == value
        checks.check_ram_is_true(rig)
    assert (chain.global_current, chain.current_band) == ((255, 0x12, 255), 5)
    assert (chain.pwm_mode, chain.max_value, chain[0]) == ("8", 255, 0x80)
    assert (chain.oscillator_frequency, chain.input_edge) == (2_000_000, "falling")
    chain.chips[-1].write_register(0, 7)
    assert rig.virtual.state()["GCCR"] == [255] * (rig.virtual.count - 1) + [7]
    with pytest.raises(ValueError, match="spread_spectrum"):
        chain.write_register(7, 0b1011)
    checks.check_ram_is_true(rig)


@on("spi-x1", "vsb-x3-per_chip")
def test_plain_descriptors_work_on_a_subclass(rig):
    checks.check_plain_descriptors(rig, 7, ("DE_GHOST", 2), ("RNG", 4))
    assert (rig.chip.deghost, rig.chip.spread_range) == (True, 16)


@pytest.mark.parametrize(
    ("kind", "cascade"), [(IS31FL3248_SPI, "shared"), (IS31FL3248_VSB, "per_chip")]
)
def test_a_chain_of_100_takes_a_picture_in_one_transfer_and_one_latch(board_bench, kind, cascade):
    virtual = Virtual3248(board_bench, count=100, cascade=cascade)
    chain = kind(board_bench.spi(), board_bench.pin("D5"), 100, cascade=cascade)
    picture, latches = [13 * channel for channel in range(4800)], virtual.latches
    sent = checks.sent_by(board_bench, lambda: chain.set_channels(picture))
    farthest_first = b"".join(value.to_bytes(2, "big") for value in reversed(picture))
    size = 96 if cascade == "per_chip" else 9600
    assert sent == [b"".join(b"\x60" + farthest_first[i : i + size] for i in range(0, 9600, size))]
    assert virtual.pwm == picture and virtual.latches == latches + 1
