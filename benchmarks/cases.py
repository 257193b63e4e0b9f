"""What is measured. Each case returns a function that draws one frame.

Except in `one_channel` and `part`, a frame changes every channel.
This file runs on MicroPython too. Imports are local so that a case loads only what it uses.
"""

from . import null_bus

try:
    from typing import Any, Callable

    Frame = Callable[[int], None]
except ImportError:
    pass


def chip(name: str, count: int = 1) -> "Any":
    """One of ours on a null bus, with ``auto_write`` off."""
    if name == "3218":
        from adafruit_is31fl32xx.is31fl3218 import IS31FL3218

        return IS31FL3218(null_bus.I2C(), auto_write=False)
    if name == "3252":
        from adafruit_is31fl32xx.is31fl3252 import IS31FL3252

        return IS31FL3252(null_bus.I2C(), auto_write=False)
    if name == "3265A":
        from adafruit_is31fl32xx.is31fl3265a import IS31FL3265A

        return IS31FL3265A(null_bus.I2C(), auto_write=False)
    if name == "3248":
        from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI

        return IS31FL3248_SPI(null_bus.SPI(), null_bus.Pin(), count, auto_write=False)
    from adafruit_is31fl32xx import is31fl3224

    if name == "3224 I2C":
        return is31fl3224.IS31FL3224_I2C(null_bus.I2C(), address_step=2, auto_write=False)
    if name == "3224 SPI":
        spi, cs = null_bus.SPI(), null_bus.Pin()
        return is31fl3224.IS31FL3224_SPI(spi, cs, address_step=2, auto_write=False)
    from adafruit_is31fl32xx.bus.daisy import DSB, HSB

    bus = {"3224 HSB": HSB, "3224 DSB": DSB}[name](null_bus.SPI())
    return is31fl3224.IS31FL3224_Daisy(bus, auto_write=False)


def target(name: str, count: int = 1) -> "Any":
    """A chip, or for names joined by " + " a group."""
    if " + " not in name:
        return chip(name, count)
    from adafruit_is31fl32xx.group import Group

    return Group(*map(chip, name.split(" + ")), auto_write=False)


def _pictures(length: int, top: int = 255, kind: "Any" = list) -> tuple:
    return tuple(kind((i * 37 + turn * 100) % top for i in range(length)) for turn in (0, 1))


def _by_index(leds: "Any", length: int, top: int, show: "Any") -> "Frame":
    pictures = _pictures(length, top)

    def frame(turn: int) -> None:
        picture = pictures[turn]
        for i in range(length):
            leds[i] = picture[i]
        show()

    return frame


def set_channels(name: str, count: int = 1) -> "Frame":
    """Bytes for an 8-bit chip, and a list for a deeper one."""
    leds = target(name, count)
    pictures = _pictures(len(leds), leds.max_value, bytes if leds.max_value == 255 else list)

    def frame(turn: int) -> None:
        leds.set_channels(pictures[turn])
        leds.show()

    return frame


def by_index(name: str) -> "Frame":
    leds = target(name)
    return _by_index(leds, len(leds), leds.max_value, leds.show)


def fill(name: str) -> "Frame":
    leds = target(name)

    def frame(turn: int) -> None:
        leds.fill(100 + 100 * turn * (leds.max_value // 255))
        leds.show()

    return frame


def one_channel(name: str) -> "Frame":
    leds = target(name)

    def frame(turn: int) -> None:
        leds[-5] = 100 + 100 * turn * (leds.max_value // 255)
        leds.show()

    return frame


def part(name: str) -> "Frame":
    leds, pictures = target(name), (b"\x10\x20\x30\x40", [50, 60, 70, 80])

    def frame(turn: int) -> None:
        leds.set_channels(pictures[turn], 3)
        leds.show()

    return frame


def pixels(name: str, gamma: float = 1.0, mapped: bool = False) -> "Frame":
    """``show()`` alone. Storing colours is PixelBuf's work, which CircuitPython does in C."""
    from adafruit_is31fl32xx.pixels import Pixels

    leds = target(name)
    channel_map = list(range(len(leds) - 1, -1, -1)) if mapped else None
    strip = Pixels(leds, gamma=gamma, channel_map=channel_map, auto_write=False)
    buffers = _pictures(len(leds), kind=bytearray)

    def frame(turn: int) -> None:
        strip._post_brightness_buffer = buffers[turn]
        strip.show()

    return frame


def bare_write() -> "Frame":
    from adafruit_bus_device.i2c_device import I2CDevice

    device, buffer = I2CDevice(null_bus.I2C(), 0x54, probe=False), bytearray(23)

    def frame(turn: int) -> None:
        with device as i2c:
            i2c.write(buffer)

    return frame


def sn3218_output() -> "Frame":
    from sn3218 import SN3218

    leds, pictures = SN3218(i2c_dev=null_bus.I2C()), _pictures(18)

    def frame(turn: int) -> None:
        leds.output(pictures[turn])

    return frame


def is31fl3741_by_index() -> "Frame":
    from adafruit_is31fl3741 import IS31FL3741, MUST_BUFFER

    leds = IS31FL3741(null_bus.I2C(answer=0x60), allocate=MUST_BUFFER)
    return _by_index(leds, 18, 255, leds.show)


def tlc59711_set_channel() -> "Frame":
    from adafruit_tlc59711 import TLC59711

    leds, pictures = TLC59711(null_bus.SPI(), pixel_count=16), _pictures(48, 65535)

    def frame(turn: int) -> None:
        picture = pictures[turn]
        for i in range(48):
            leds.set_channel(i, picture[i])
        leds.show()

    return frame


def tlc5947_by_index() -> "Frame":
    from adafruit_tlc5947 import TLC5947

    leds = TLC5947(null_bus.SPI(), null_bus.Pin(), auto_write=False, num_drivers=2)
    return _by_index(leds, 48, 4095, leds.write)
