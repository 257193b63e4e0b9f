"""The virtual 3224 on its four buses, given raw bytes from the datasheet's tables."""

import itertools

import pytest
from pytest import approx

from is31fl32xx_sim import Bench, DatasheetViolation, Virtual3224, machine

SENSES = list(itertools.product((False, True), repeat=2))


class Rig:
    """A chip, and a controller that sends it hexadecimal text."""

    def __init__(self, bus, baudrate=4_000_000, **reading):
        self.bus = bus
        self.bench = Bench(wall_clock=False)
        self.chip = Virtual3224(self.bench, bus=bus, **reading)
        self.i2c, self.spi = self.bench.machine_i2c(), self.bench.machine_spi()
        self.spi.init(baudrate)
        self.cs = machine.Pin(self.bench.wire("D5"), machine.Pin.OUT, value=1)

    def exchange(self, data):
        answer = bytearray(len(data))
        self.cs(0)
        self.spi.write_readinto(data, answer)
        self.cs(1)
        return answer

    def write(self, *texts):
        for text in texts:
            if self.bus == "i2c":
                self.i2c.writeto(0x40, bytes.fromhex(text))
            elif self.bus == "spi":
                self.exchange(bytes.fromhex("30" + text))
            else:
                self.line(f"00 ff {text} 81")

    def read(self, register, count=1):
        if self.bus == "i2c":
            return self.i2c.readfrom_mem(0x40, register, count).hex(" ")
        return self.exchange(bytes((0xB0, register)) + bytes(count))[2:].hex(" ")

    def line(self, text):
        data = bytes.fromhex(text)
        if self.bus == "dsb":  # 00h at the front stands for the idle line
            data = int(manchester(data[1:], False), 2).to_bytes(2 * len(data), "big")
        self.spi.write(data)


def manchester(data, invert):
    symbols = ("10", "01") if invert else ("01", "10")
    return "".join(symbols[int(bit)] for byte in data for bit in f"{byte:08b}")


def play(bench, levels, half_ns=250, stretch=1):
    for index, level in enumerate(levels):
        bench.wire("MOSI").drive("the test", int(level))
        bench.advance(half_ns * stretch if index % 8 == 7 else half_ns)


@pytest.fixture(params=["i2c", "spi"])
def bus(request):
    return request.param


@pytest.mark.parametrize(
    ("step", "burst", "defaults"), [(2, "2e 80 ff 00", "fe fe"), (1, "2e 80 00 ff 00 00", "fe 00")]
)
def test_a_burst_runs_into_the_update(bus, step, burst, defaults):
    rig = Rig(bus, step=step)
    rig.write("02 11")
    assert (rig.read(0x02), rig.read(0x92, 2)) == ("00", defaults)
    rig.write(burst, "8e c6", "96 ff")
    assert (rig.chip.lit, rig.read(0x02)) == ((0, 22, 23), "11")
    assert rig.chip.currents[23] == approx(39.84 * 255 / 256, abs=0.01)


@pytest.mark.parametrize(("unlock", "allowed"), [("once", 1), ("frame", 2), ("forever", 3)])
@pytest.mark.parametrize("bus", ["i2c", "spi", "hsb", "dsb"])
def test_unlock_lifetimes(bus, unlock, allowed):
    rig = Rig(bus, unlock=unlock)
    framed = bus in ("hsb", "dsb")
    try:
        rig.write(*(["00 8ec6 9202 9402", "00 9602"] if framed else ["8ec6", "920202", "9602"]))
    except DatasheetViolation as error:
        assert "locked" in str(error)
    assert [rig.chip.field("GCC" + colour) for colour in "RGB"].count(2) == allowed


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("03 00", "03h does not exist"),
        ("02 00 01", "03h does not exist"),
        ("32 01", "32h takes only 00h"),
        ("4a 10", "4Ah does not exist"),
        ("60 00", "60h does not exist"),
        ("90 03", "90h has reserved"),
        ("98 30", "CLT = 11"),
        ("98 02", "GPC = 1"),
        ("9e 00", "9Eh is read-only"),
        ("b0 ae", "B0h is locked"),
        ("be ae", "BEh takes only 00h"),
    ],
)
def test_refusals(bus, text, rule):
    with pytest.raises(DatasheetViolation, match=f"IS31FL3224.*{rule}"):
        Rig(bus, step=1).write("8e c6", text)


def test_only_registers_that_are_clocked_out_must_be_readable(bus):
    rig = Rig(bus)
    assert rig.read(0xA0, 3) == "00 00 00"
    with pytest.raises(DatasheetViolation, match="A6h"):
        rig.read(0xA0, 4)


def test_open_drain_blanking_heat_and_reset():
    rig = Rig("i2c", all_channels=0x4A, unlock="forever")
    rig.write("4a 80", "32 00", "8e c6", "9c e0")
    rig.chip.heat(90)
    assert rig.chip.currents == approx([40 * 254 / 256 / 2 * 0.55] * 24)
    rig.write("b2 b6", "b0 ae", "98 04")
    assert (rig.chip.field("OD"), rig.chip.lit) == (1, ())
    rig.chip.heat(170)
    assert (rig.read(0x9E), rig.chip.interrupt) == ("02", True)
    rig.write("be 00")
    assert rig.chip.state() == Rig("i2c").chip.state()


@pytest.mark.parametrize(
    ("gcc", "pwm", "found"),
    [("10", "fe", "04 02 00 80"), ("10", "c4", "04 00 00 80"), ("fe", "fe", "04 00 00 00")],
)
def test_detection_conditions(bus, gcc, pwm, found):
    rig = Rig(bus, unlock="forever")
    rig.chip.open_led(1)  # green is aligned right, and so needs more than C4h
    rig.chip.open_led(23)
    rig.chip.short_led(5)
    rig.write("8e c6", "92" + gcc * 3, "02" + pwm * 24 + "00", "9c 08")
    assert rig.read(0x9E, 4) == found


@pytest.mark.parametrize("bus", ["hsb", "dsb"])
def test_frames_reach_their_address_or_all(bus):
    rig = Rig(bus)
    other = Virtual3224(rig.bench, bus=bus, address=63)
    rig.line("00 ff 00 02 fe")  # never ended
    rig.write("7e 60 02 04", "01 30 fe", "01 8e c6 92 80")
    assert (rig.chip.lit, other.lit, other.latches) == ((23,), (0, 1, 23), 2)
    assert other.currents[0] == approx(40 * 64 / 128 * 1 / 128)
    rig.line("00 ff 00 02 fe ff 00 04 fe 81")
    assert rig.chip.lit == (1, 23)


@pytest.mark.parametrize("bus", ["hsb", "dsb"])
@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("00 02 03", "odd byte 03h"),
        ("00 02", "no data byte"),
        ("00 32 00", "I2C and SPI only"),
        ("00 8e c6 98 06", "GPC = 11"),
        ("00 02 02 81 ff 00 02 04", "gap"),
    ],
)
def test_frame_refusals(bus, text, rule):
    with pytest.raises(DatasheetViolation, match=rule):
        Rig(bus).write(text)


@pytest.mark.parametrize(("bus", "limit"), [("spi", 12e6), ("hsb", 10e6), ("dsb", 4e6)])
def test_clock_limits(bus, limit):
    text = "8e c6" if bus == "spi" else "00 02 02"
    Rig(bus, int(limit)).write(text)
    with pytest.raises(DatasheetViolation, match="above|under"):
        Rig(bus, int(limit * 1.05)).write(text)


@pytest.mark.parametrize("bus", ["spi", "hsb"])
def test_mode_1_breaks_the_hold_time(bus):
    rig = Rig(bus)
    rig.spi.init(phase=1)
    with pytest.raises(DatasheetViolation, match="hold time"):
        rig.write("00")


@pytest.mark.parametrize(("invert", "idle_high"), SENSES)
@pytest.mark.parametrize(("half_ns", "stretch"), [(250, 1), (40_000, 1.25)])
def test_only_the_chip_of_the_same_sense_decodes_dsb(invert, idle_high, half_ns, stretch):
    bench = Bench(wall_clock=False)
    chips = [Virtual3224(bench, bus="dsb", invert=i, idle_high=h) for i, h in SENSES]
    gap = str(int(idle_high)) * 16
    for text in ("ff 00 60 00 00 aa aa 54 00 7e 81", "ff 01 02 fe 81"):
        play(bench, gap + manchester(bytes.fromhex(text), invert), half_ns, stretch)
    for chip, sense in zip(chips, SENSES):
        assert chip.lit == ((0, 2, 3, 4, 6) if sense == (invert, idle_high) else ())
    with pytest.raises(DatasheetViolation, match="gap"):
        play(bench, gap[:12] + manchester(b"\xff\x00", invert), half_ns, stretch)


@pytest.mark.parametrize(("bus", "length"), [("hsb", 6), ("dsb", 12)])
def test_a_cut_frame_is_dropped(bus, length):
    for after in range(length):
        rig = Rig(bus)
        rig.bench.fail(1, after=after)
        with pytest.raises(OSError):
            rig.write("00 02 fe")
        rig.write("00 04 fe")
        assert rig.chip.lit == (1,)
