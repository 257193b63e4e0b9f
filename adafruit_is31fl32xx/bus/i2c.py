"""One address on an I2C bus."""

from sys import implementation

from adafruit_bus_device.i2c_device import I2CDevice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..hints import I2C, Buffer


class I2CLink:
    """The link to the chip called ``name``, whose pins can select ``addresses``."""

    acknowledges = True
    answered = False
    write_only = ""  # or why

    def __init__(self, i2c: "I2C", address: int, name: str, addresses: range) -> None:
        bus: "Any" = i2c
        if type(address) is not int or address not in addresses:
            from .addresses import checked

            address = checked(address, name, addresses)
        if implementation.name == "cpython" or not hasattr(bus, "writeto_then_readfrom"):
            from .adapt import as_i2c

            bus = as_i2c(bus)
        # A probe is an empty write or a read: some Linux adapters refuse one, the 3218 the other.
        self._device = I2CDevice(bus, address, probe=False)
        self._i2c = bus
        self._address = address
        self.wanted = (address, name, addresses)

    def write(self, buffer: "Buffer", start: int, end: int) -> None:
        """Send ``buffer[start:end]``: a register address, then data."""
        with self._device:
            self._i2c.writeto(self._address, buffer, start=start, end=end)
        self.answered = True

    def read(self, address: int, count: int) -> bytearray:
        """Read ``count`` registers from ``address`` on."""
        data = bytearray(count)
        with self._device as device:
            device.write_then_readinto(bytes((address,)), data)
        self.answered = True
        return data
