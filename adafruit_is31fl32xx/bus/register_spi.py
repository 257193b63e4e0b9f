"""Registers over SPI: chip select, a command byte, a register address, data."""

from .pins import output
from .spi import SPILink

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..hints import SPI, Buffer, Pin


class RegisterSPI(SPILink):
    """Reads and writes as `I2CLink` does. The read command is ``command`` with its top bit set."""

    def __init__(self, spi: "SPI", cs: "Pin", baudrate: int, command: int) -> None:
        super().__init__(spi, baudrate)
        self._select = output("cs", cs, True)
        self._command = bytes((command,))

    def write(self, buffer: "Buffer", start: int, end: int) -> None:
        """Send ``buffer[start:end]``: a register address, then data."""
        self._begin()
        try:
            self._spi.write(self._command)
            self._write_part(buffer, start, end)
        finally:
            self._end()

    def read(self, address: int, count: int) -> bytearray:
        """Read ``count`` registers from ``address`` on."""
        self._begin()
        try:
            self._spi.write(bytes((self._command[0] | 0x80, address)))
            return self._read(count)
        finally:
            self._end()
