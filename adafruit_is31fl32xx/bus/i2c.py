"""One address on an I2C bus."""

from builtins import len  # see core.picture

from micropython import const

from . import Link

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..hints import I2C, Buffer


class I2CLink(Link):
    """The link to the chip called ``name``, whose pins can select ``addresses``.

    There is no probe. That would be an empty write or a read: some Linux adapters refuse the one,
    and the write-only chips the other. The first real transfer finds the chip.
    """

    address: int
    acknowledges = True

    def __init__(self, i2c: "I2C", address: int, name: str, addresses: range) -> None:
        bus: "Any" = i2c
        if type(address) is not int or address not in addresses:
            from .addresses import checked

            address = checked(address, name, addresses)
        root: object = bus
        if hasattr(bus, "tca") or not hasattr(bus, "try_lock") or not hasattr(bus, "writeto"):
            from .adapt import as_i2c

            bus, root = as_i2c(bus)
        super().__init__(bus, root)
        self.address = address
        self.name = name
        self.addresses = addresses

    def __str__(self) -> str:
        return "%s at I2C address 0x%02X" % (self.name, self.address)

    def send(self, buffer: "Buffer", start: int = 0, end: int = 0) -> None:
        """Send a register address, then data. The link must be held."""
        if 0 < end - start < len(buffer):
            self._end = end  # or the frame of `_write` would go on the heap
            self._write(buffer, start)
        else:
            self.bus.writeto(self.address, buffer)
        self.answered = True

    def _write(self, buffer: "Buffer", start: int) -> None:
        self.bus.writeto(self.address, buffer, start=start, end=self._end)

    def read(self, address: int, count: int) -> bytearray:
        """Read ``count`` registers from ``address`` on."""
        register, data = bytes((address,)), bytearray(count)
        self.hold(lambda bus: bus.writeto_then_readfrom(self.address, register, data), self.bus)
        self.answered = True
        return data
