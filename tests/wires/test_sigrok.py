"""sigrok's decoders read our waveforms. The expected bytes come from the datasheets' tables."""

import shutil
import subprocess

import pytest

from adafruit_is31fl32xx.bus.daisy import DSB, HSB
from adafruit_is31fl32xx.bus.pio import PioDSB, PioHSB
from adafruit_is31fl32xx.is31fl3218 import IS31FL3218
from adafruit_is31fl32xx.is31fl3224 import BROADCAST, IS31FL3224_Daisy
from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI, IS31FL3248_VSB
from is31fl32xx_sim import Virtual3218, Virtual3248
from is31fl32xx_sim.runner import record_vcd

pytestmark = pytest.mark.skipif(
    not shutil.which("sigrok-cli"), reason="sigrok-cli is not installed: apt install sigrok-cli"
)

# Start, address 5, registers and their data, end.
DAISY_FRAMES = [
    "ff 0a 60" + bytes(range(10, 250, 10)).hex() + "81",  # special mode
    "ff 0a 06 fe 81",  # CS2, without bit 0
    "ff 0a 8e c6 90 72 81",  # unlock, then 500 Hz and awake
    "ff 01 02 80 81",  # CS0 of every chip
]


@pytest.fixture
def decode(board_bench, tmp_path):
    """The texts that ``decoder`` puts in ``rows`` for what ``action()`` does to the wires."""

    def decode(action, decoder, rows):
        path = tmp_path / "wires.vcd"
        with record_vcd(board_bench, path):
            board_bench.advance(20_000)
            action()
        command = ["sigrok-cli", "-I", "vcd", "-i", path, "-P", decoder, "-A", rows]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        return [line.split(": ", 1)[1] for line in lines.splitlines()]

    return decode


def daisy_traffic(bus):
    """A function that sends DAISY_FRAMES."""
    chip, everyone = IS31FL3224_Daisy(bus, 5), IS31FL3224_Daisy(bus, BROADCAST)

    def send():
        chip.set_channels(list(range(10, 250, 10)))
        chip[2] = 255
        chip.pwm_frequency = 500
        everyone[0] = 128

    return send


@pytest.mark.parametrize("baudrate", [1_000_000, 10_000_000])
@pytest.mark.parametrize("by", ["spi", "pio"])
def test_hsb(board_bench, decode, by, baudrate):
    if by == "spi":
        bus = HSB(board_bench.spi(False), baudrate=baudrate)
    else:
        bus = PioHSB(board_bench.wire("SCK"), board_bench.wire("MOSI"), baudrate=baudrate)
    found = decode(daisy_traffic(bus), "spi:clk=SCK:mosi=MOSI", "spi=mosi-data")
    expected = "".join(f"00 {frame} 00" for frame in DAISY_FRAMES)
    assert bytes.fromhex("".join(found)) == bytes.fromhex(expected)


@pytest.mark.parametrize("baudrate", [1_000_000, 2_000_000])
@pytest.mark.parametrize("by", ["spi", "pio"])
def test_dsb(board_bench, decode, by, baudrate):
    if by == "spi":
        bus = DSB(board_bench.spi(False), baudrate=baudrate)
    else:
        bus = PioDSB(board_bench.wire("MOSI"), baudrate=baudrate)
    found = decode(daisy_traffic(bus), "ook:data=MOSI:preamble=1111", "ook=1111")
    expected = "".join(f"{byte:08b}" for byte in bytes.fromhex("".join(DAISY_FRAMES)))
    assert "".join(found) == expected


@pytest.mark.parametrize("cascade", ["shared", "per_chip"])
@pytest.mark.parametrize(("bus", "driver"), [("spi", IS31FL3248_SPI), ("vsb", IS31FL3248_VSB)])
def test_two_3248s(board_bench, decode, bus, driver, cascade):
    Virtual3248(board_bench, bus=bus, count=2, cascade=cascade)
    chain = driver(board_bench.spi(), board_bench.pin("D5"), 2, cascade=cascade, auto_write=False)

    def send():
        chain[0], chain[47], chain[48], chain[95] = 0x1234, 0xABCD, 0x00FF, 0x8001
        chain.show()
        chain.scaling[0] = 1
        chain.chips[1].global_current = (0x11, 0x22, 0x33)

    # Table 1's command, then the far chip's data and the near one's, top channel and bit first.
    transfers = [
        ("60", "8001" + "0000" * 46 + "00ff", "abcd" + "0000" * 46 + "1234"),
        ("40", "fc" * 48, "fc" * 47 + "04"),
        ("20", "00000b332211", "00000bffffff"),
    ]
    found = decode(send, "spi:clk=SCK:mosi=MOSI:cs=D5", "spi=mosi-transfer")
    assert [bytes.fromhex(transfer) for transfer in found] == [
        bytes.fromhex(command + far + command * (cascade == "per_chip") + near)
        for command, far, near in transfers
    ]


def test_3218_on_i2c(board_bench, decode):
    Virtual3218(board_bench)
    chip = IS31FL3218(board_bench.i2c())
    rows = "i2c=address-write:data-write:nack:stop"
    found = decode(lambda: chip.set_channels(range(101, 119)), "i2c:scl=SCL:sda=SDA", rows)
    # From 01h: 18 PWM registers, three LED control registers, and the update at 16h.
    data = [0x01, *range(101, 119), 0x3F, 0x3F, 0x3F, 0x00]
    expected = ["Write", "Address write: 54", *[f"Data write: {byte:02X}" for byte in data], "Stop"]
    assert found == expected
