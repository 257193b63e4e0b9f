"""Everything that is clocked over SPI, on each kind of SPI bus."""

import pytest

from adafruit_is31fl32xx.bus.daisy import DSB, HSB
from adafruit_is31fl32xx.is31fl3224 import IS31FL3224_SPI, IS31FL3224_Daisy
from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI, IS31FL3248_VSB
from is31fl32xx_sim import Virtual3224, Virtual3248, buses


class WholeBufferSPI(buses.SPI):
    """Like Blinka's ``bitbangio.SPI``, it takes no ``start`` or ``end``."""

    def write(self, buf):
        super().write(buf)

    def readinto(self, buf):
        super().readinto(buf)


def make_bus(bench, kind, miso=True):
    """The bus, and a pin of the same platform."""
    if kind.startswith("machine"):
        return bench.machine_spi(soft=kind.endswith("SoftSPI")), bench.machine_pin("D5")
    import adafruit_bitbangio  # needs the virtual board's digitalio

    build = adafruit_bitbangio.SPI if kind == "adafruit_bitbangio" else WholeBufferSPI
    miso = bench.wire("MISO") if miso else None
    return build(bench.wire("SCK"), bench.wire("MOSI"), miso), bench.pin("D5")


# Python toggles pins evenly only at a rate far below its own speed.
SLOW = 2000
CHIPS = {
    "hsb": (Virtual3224, {"bus": "hsb"}, lambda spi, _: IS31FL3224_Daisy(HSB(spi))),
    "dsb": (Virtual3224, {"bus": "dsb"}, lambda spi, _: IS31FL3224_Daisy(DSB(spi, baudrate=SLOW))),
    "3224": (Virtual3224, {"bus": "spi"}, IS31FL3224_SPI),
    "3224-step1": (Virtual3224, {"bus": "spi", "step": 1}, IS31FL3224_SPI),
    "3248-spi": (Virtual3248, {"bus": "spi"}, IS31FL3248_SPI),
    "3248-vsb": (Virtual3248, {"bus": "vsb"}, IS31FL3248_VSB),
}


@pytest.mark.parametrize("name", CHIPS)
@pytest.mark.parametrize(
    "kind", ["adafruit_bitbangio", "machine.SPI", "machine.SoftSPI", "whole buffers"]
)
def test_pictures_settings_and_reads(board_bench, kind, name):
    """A bit-banged bus reads MISO well after the rising edge, so the chip must not shift on it."""
    build_virtual, wiring, build = CHIPS[name]
    virtual = build_virtual(board_bench, **wiring)
    chip = build(*make_bus(board_bench, kind))
    picture = [(chip.max_value - 10 * channel) & ~1 for channel in range(len(chip))]
    chip.set_channels(picture)
    chip[7] = picture[7] = 0x42
    chip.global_current = (0x20, 0x40, 0x80)
    assert virtual.pwm == picture
    assert [virtual.field("GCC" + color) for color in "RGB"] == [0x20, 0x40, 0x80]
    assert len(virtual.lit) == len(chip)
    if name not in ("hsb", "dsb"):
        assert chip.verify()
        virtual.brown_out()
        assert not chip.verify()


@pytest.mark.parametrize("name", ["3224", "3248-spi", "3248-vsb"])
@pytest.mark.parametrize("kind", ["adafruit_bitbangio", "whole buffers"])
def test_without_miso_writes_work_and_reads_say_why(board_bench, kind, name):
    build_virtual, wiring, build = CHIPS[name]
    virtual = build_virtual(board_bench, **wiring)
    chip = build(*make_bus(board_bench, kind, miso=False))
    with pytest.raises(NotImplementedError, match="MISO"):
        chip.verify()
    chip[3] = 200
    assert virtual.lit == (3,)


def test_dsb_uses_the_spi_phase_that_has_no_pause_between_bytes(board_bench):
    """At phase 0 the SPI block of an RP2040 rests for about two clocks after each byte."""
    phases = set()

    class WatchedSPI(buses.SPI):
        def configure(self, *, phase=0, **settings):
            phases.add(phase)
            super().configure(phase=phase, **settings)

    virtual = Virtual3224(board_bench, bus="dsb")
    IS31FL3224_Daisy(DSB(WatchedSPI(board_bench.wire("SCK"), board_bench.wire("MOSI"))))[3] = 200
    assert virtual.lit == (3,)
    assert phases == {1}
