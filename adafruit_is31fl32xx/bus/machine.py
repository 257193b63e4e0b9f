"""MicroPython's ``machine`` buses and pins, dressed as ``busio`` and ``digitalio``."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..hints import Buffer

_EIO = 5


def _part(buffer: "Buffer", start: int, end: "int | None") -> "Buffer | memoryview":
    if start == 0 and (end is None or end == len(buffer)):
        return buffer
    return memoryview(buffer)[start:end]


class _MachineBus:
    def __init__(self, bus: "Any") -> None:
        self._bus = bus

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass


class MachineI2C(_MachineBus):
    """``machine.I2C`` or ``SoftI2C``, as far as ``I2CDevice`` uses it."""

    def writeto(self, address: int, buffer: "Buffer", *, start: int, end: int) -> None:
        """Write, and raise if the chip stops acknowledging: machine only returns a count."""
        acknowledged = self._bus.writeto(address, _part(buffer, start, end))
        if acknowledged is not None and acknowledged < end - start:
            raise OSError(_EIO)

    def writeto_then_readfrom(
        self, address: int, register: bytes, data: bytearray, **whole_buffers: int
    ) -> None:
        """Read from the one-byte ``register`` on, after a repeated start."""
        self._bus.readfrom_mem_into(address, register[0], data)


class MachineSPI(_MachineBus):
    """``machine.SPI`` or ``SoftSPI``."""

    def configure(self, *, baudrate: int, polarity: int, phase: int) -> None:
        """Set the rate and mode, which another device on the bus may have changed."""
        self._bus.init(baudrate=baudrate, polarity=polarity, phase=phase)

    def write(self, buffer: "Buffer", *, start: int = 0, end: "int | None" = None) -> None:
        """Write ``buffer[start:end]``."""
        self._bus.write(_part(buffer, start, end))

    def readinto(self, buffer: bytearray) -> None:
        """Read while writing zeros."""
        self._bus.readinto(buffer)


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
