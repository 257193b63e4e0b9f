"""MicroPython's ``machine`` buses and pins, dressed as ``busio`` and ``digitalio``, locks apart."""

import sys

from micropython import const

from . import guard_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..hints import Buffer

_EIO = 5

# By the guard of each SPI bus that is not shared: a token of the link that last set it up.
_set_up_by: "dict[object, object]" = {}


def rate_within(baudrate: int) -> int:
    """The rate to ask for, so that a port which rounds up gives no more than ``baudrate``."""
    if sys.platform in ("samd", "esp8266"):  # a top rate over a whole number
        top = 24_000_000 if sys.platform == "samd" else 40_000_000
        return top // -(-top // baudrate)
    if sys.platform.startswith("nrf"):  # 125 kHz times a power of two
        rate = 125_000
        while 2 * rate <= baudrate:
            rate *= 2
        return rate
    return baudrate


class _Unlocked:
    """``machine``'s buses have no lock."""

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass


class MachineI2C(_Unlocked):
    """``machine.I2C`` or ``SoftI2C``."""

    def __init__(self, bus: "Any") -> None:
        self._bus = bus

    def writeto(
        self, address: int, buffer: "Buffer | memoryview", *, start: int = 0, end: int = 0
    ) -> None:
        """Write, and raise if the chip stops acknowledging: machine only returns a count."""
        if end:
            buffer = memoryview(buffer)[start:end]
        count = self._bus.writeto(address, buffer)
        if count is not None and count < len(buffer):
            raise OSError(_EIO)

    def readfrom_into(self, address: int, buffer: bytearray) -> None:
        """Read without naming a register."""
        self._bus.readfrom_into(address, buffer)

    def writeto_then_readfrom(self, address: int, register: bytes, buffer: bytearray) -> None:
        """Read from the one-byte ``register`` on, after a repeated start."""
        self._bus.readfrom_mem_into(address, register[0], buffer)


class MachineSPI(_Unlocked):
    """``machine.SPI`` or ``SoftSPI``. Its ``init()`` is slow, and on some ports resets the pins."""

    def __init__(self, bus: "Any", shared: bool) -> None:
        self._bus = bus
        self.readinto = bus.readinto
        self._shared = shared
        self._guard = guard_of(bus)
        self._token = object()
        self._mode = -1

    def configure(self, *, baudrate: int, polarity: int, phase: int) -> None:
        """Set the rate and mode, unless no other device can have changed them."""
        mode = 2 * polarity + phase
        if self._shared or mode != self._mode or _set_up_by.get(self._guard) is not self._token:
            _set_up_by[self._guard] = None
            self._bus.init(baudrate=baudrate, polarity=polarity, phase=phase)
            self._mode = mode
            _set_up_by[self._guard] = self._token

    def write(self, buffer: "Buffer", *, start: int = 0, end: int = 0) -> None:
        """Write ``buffer``, or its part from ``start`` to ``end``."""
        self._bus.write(memoryview(buffer)[start:end] if end else buffer)


class MachinePin:
    """``machine.Pin``."""

    def __init__(self, pin: "Any") -> None:
        self._pin = pin

    def switch_to_output(self, value: bool) -> None:
        """Drive the pin, starting at ``value``."""
        self._pin.init(self._pin.OUT, value=value)

    def switch_to_input(self) -> None:
        """Let go of the pin."""
        self._pin.init(self._pin.IN)

    @property
    def value(self) -> bool:
        """The pin's level."""
        return bool(self._pin.value())

    @value.setter
    def value(self, level: bool) -> None:
        self._pin.value(level)
