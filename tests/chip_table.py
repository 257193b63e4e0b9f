"""One row for each chip on each bus, under each reading of its datasheet. Runs on MicroPython."""

from adafruit_is31fl32xx.bus.daisy import DSB, HSB
from adafruit_is31fl32xx.bus.three_wire import ThreeWire
from adafruit_is31fl32xx.is31fl3218 import IS31FL3218
from adafruit_is31fl32xx.is31fl3224 import (
    BROADCAST,
    IS31FL3224_I2C,
    IS31FL3224_SPI,
    IS31FL3224_Daisy,
)
from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI, IS31FL3248_VSB
from adafruit_is31fl32xx.is31fl3252 import IS31FL3252
from adafruit_is31fl32xx.is31fl3265a import IS31FL3265A
from is31fl32xx_sim import Virtual3218, Virtual3224, Virtual3248, Virtual3252, Virtual3265A

# From the datasheets: channels, bits at power-on, and the name of the pin that turns it off.
FACTS = {
    Virtual3218: (18, 8, "sdb"),
    Virtual3224: (24, 8, "sdb"),
    Virtual3248: (48, 16, "blank"),
    Virtual3252: (12, 14, "sdb"),
    Virtual3265A: (18, 8, "sdb"),
}


class Row:
    """``connect(rig, **keywords)`` builds the driver; ``wiring`` goes to the virtual chip."""

    def __init__(self, name, virtual, connect, reads=True, main=True, **wiring):
        self.name = name
        self.virtual = virtual
        self.connect = connect
        self.reads = reads
        self.main = main  # the first reading of its chip and bus, which the slow tests use
        self.wiring = wiring
        channels, self.bits, self.enable_pin = FACTS[virtual]
        self.channels = channels * wiring.get("count", 1)
        self.bus = wiring.get("bus", "i2c")
        self.kept_bits = 0xFE if self.bus in ("hsb", "dsb") else 0xFFFF


class Rig:
    """A row on a bench: ``virtual`` is the chip, and ``chip`` a driver once `start` has run."""

    def __init__(self, bench, row, flavour="busio", enable_pin=False):
        self.bench, self.row, self.flavour = bench, row, flavour
        self.wiring = dict(row.wiring)
        if enable_pin:
            self.wiring[row.enable_pin] = "D6"
        self.virtual = row.virtual(bench, **self.wiring)
        self.bus = self.chip = None
        self._pins = {}

    def start(self, **keywords):
        if self.row.enable_pin in self.wiring and "enable_pin" not in keywords:
            keywords["enable_pin"] = self.pin("D6")
        self.chip = self.row.connect(self, **keywords)
        return self.chip

    def i2c(self):
        return self._keep_bus(self.bench.i2c, self.bench.machine_i2c)

    def spi(self, miso=True):
        return self._keep_bus(lambda: self.bench.spi(miso), self.bench.machine_spi)

    def three_wire(self):
        self.bus = ThreeWire(self.pin("SCK"), self.pin("MOSI"))
        return self.bus

    def pin(self, name="D5"):
        if name not in self._pins:
            make = self.bench.pin if self.flavour == "busio" else self.bench.machine_pin
            self._pins[name] = make(name)
        return self._pins[name]

    def shows(self, values):
        """What the chip's PWM registers hold when the driver was given ``values``."""
        return [value & self.row.kept_bits for value in values]

    def _keep_bus(self, busio, machine):
        if self.bus is None:
            self.bus = busio() if self.flavour == "busio" else machine(self.flavour == "soft")
        return self.bus


def _on_i2c(driver, *address):
    return lambda rig, **keywords: driver(rig.i2c(), *address, **keywords)


def _on_spi(driver, miso=True, **fixed):
    return lambda rig, **keywords: driver(rig.spi(miso), rig.pin(), **dict(fixed, **keywords))


def _on_daisy(bus, address, *sense):
    return lambda rig, **keywords: IS31FL3224_Daisy(
        bus(rig.spi(False), *sense), address, **keywords
    )


def _on_three_wires(count):
    return lambda rig, **keywords: IS31FL3248_VSB(rig.three_wire(), rig.pin(), count, **keywords)


def _rows_3224():
    for unlock in ("once", "frame", "forever"):
        first = unlock == "once"
        for step in (2, 1):
            for bus, connect in (
                ("i2c", _on_i2c(IS31FL3224_I2C)),
                ("spi", _on_spi(IS31FL3224_SPI)),
            ):
                name = "3224-%s-step%d-%s" % (bus, step, unlock)
                yield Row(
                    name, Virtual3224, connect, True, first, bus=bus, step=step, unlock=unlock
                )
        hsb = dict(bus="hsb", address=5, unlock=unlock)
        yield Row("3224-hsb-" + unlock, Virtual3224, _on_daisy(HSB, 5), False, first, **hsb)
        for invert in (False, True):
            name = "3224-dsb-%s-%s" % ("inverted" if invert else "plain", unlock)
            dsb = dict(bus="dsb", address=63, unlock=unlock, invert=invert)
            yield Row(
                name, Virtual3224, _on_daisy(DSB, 63, invert), False, first and not invert, **dsb
            )
    yield Row("3224-spi-no-miso", Virtual3224, _on_spi(IS31FL3224_SPI, False), False, bus="spi")
    yield Row(
        "3224-i2c-broadcast", Virtual3224, _on_i2c(IS31FL3224_I2C, BROADCAST), False, bus="i2c"
    )
    yield Row("3224-hsb-broadcast", Virtual3224, _on_daisy(HSB, BROADCAST), False, False, bus="hsb")


def _rows_3248():
    for bus, driver in (("spi", IS31FL3248_SPI), ("vsb", IS31FL3248_VSB)):
        for count in (1, 3):
            for cascade, power_on in (("shared", "fields"), ("per_chip", "summary")):
                name = "3248-%s-x%d-%s" % (bus, count, cascade)
                main = (count == 1) == (cascade == "shared") and (count == 1 or bus == "spi")
                connect = _on_spi(driver, count=count, cascade=cascade)
                wiring = dict(bus=bus, count=count, cascade=cascade, power_on=power_on)
                yield Row(name, Virtual3248, connect, True, main, **wiring)
    yield Row("3248-spi-no-miso", Virtual3248, _on_spi(IS31FL3248_SPI, False), False, bus="spi")
    for count in (1, 3):
        wiring = dict(bus="vsb", count=count, miso=None)
        yield Row(
            "3248-three-wire-x%d" % count,
            Virtual3248,
            _on_three_wires(count),
            True,
            False,
            **wiring,
        )


ROWS = [
    Row("3218", Virtual3218, _on_i2c(IS31FL3218), False),
    Row("3252", Virtual3252, _on_i2c(IS31FL3252)),
    Row("3265a", Virtual3265A, _on_i2c(IS31FL3265A)),
]
ROWS.extend(_rows_3224())
ROWS.extend(_rows_3248())
MAIN_ROWS = [row for row in ROWS if row.main]


def row_named(name):
    """The first row whose name starts with ``name``."""
    return [row for row in ROWS if row.name.startswith(name)][0]
