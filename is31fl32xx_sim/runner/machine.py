"""Stands in for MicroPython's ``machine``: pin n is the wire GPn.

A hardware bus that is given no pins uses the wires on which the chips are by default.
"""

from typing import Any

from .. import machine
from ..wire import Wire
from .clock import active_clock
from .pio import SYSTEM_HZ

_GPIO_COUNT = 30


def wire_of(pin: Any) -> Wire:
    """The wire behind anything that MicroPython takes for a pin."""
    if isinstance(pin, int) and 0 <= pin < _GPIO_COUNT:
        pin = f"GP{pin}"
    return active_clock().bench.wire(pin) if isinstance(pin, str) else machine._wire(pin)


def _with_pins(settings: dict[str, Any], *defaults: str) -> dict[str, Any]:
    settings = {name.lower(): name for name in defaults} | settings
    for name in settings.keys() & {"scl", "sda", "sck", "mosi", "miso"}:
        if settings[name] is not None:
            settings[name] = Pin(settings[name])
    return settings


def freq() -> int:
    """The system clock in Hz."""
    return SYSTEM_HZ


def idle() -> None:
    """Wait a moment."""
    active_clock().loop()


class Pin(machine.Pin):
    def __init__(self, id: Any, *arguments: Any, **settings: Any) -> None:
        super().__init__(wire_of(id), *arguments, **settings)


class I2C(machine.I2C):
    def __init__(self, id: int = 0, **settings: Any) -> None:
        super().__init__(id, **_with_pins(settings, "SCL", "SDA"))


class SoftI2C(machine.SoftI2C):
    def __init__(self, scl: Any, sda: Any, **settings: Any) -> None:
        super().__init__(Pin(scl), Pin(sda), **settings)


class SPI(machine.SPI):
    def __init__(self, id: int = 0, *arguments: Any, **settings: Any) -> None:
        super().__init__(id, *arguments, **_with_pins(settings, "SCK", "MOSI", "MISO"))


class SoftSPI(machine.SoftSPI):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **_with_pins(settings))
