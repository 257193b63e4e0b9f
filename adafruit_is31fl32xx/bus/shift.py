"""A chain of shift registers that latch on a rising edge: the 3248's SPI and VSB."""

from .pins import output
from .spi import SPILink

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..hints import SPI, Buffer, Pin


class ShiftLink(SPILink):
    """The latch pin is low while bits shift. It rests high as a chip select, low as VSB's LAT."""

    def __init__(self, spi: "SPI", latch: "Pin", baudrate: int, rests_high: bool) -> None:
        super().__init__(spi, baudrate)
        #: Whether data comes back on the line that it goes out on.
        self.three_wire = hasattr(spi, "release_data")
        self._select = output("cs" if rests_high else "latch", latch, rests_high)
        self._rests_high = rests_high

    def write(self, frame: "Buffer") -> None:
        """Shift ``frame`` out in one transfer, and latch it."""
        self._begin()
        try:
            self._spi.write(frame)
        finally:
            self._end()

    def read(self, command: "Buffer", count: int, polarity: "int | None") -> bytearray:
        """Latch ``command``, and clock in ``count`` bytes, in phase 0 if given a ``polarity``."""
        self._begin()
        try:
            try:
                self._spi.write(command)
            finally:
                # A command that raised may have arrived, so the read is seen through.
                if self.three_wire:
                    self._spi.release_data()
                self._select.value = True
                if polarity is not None:
                    self._spi.configure(baudrate=self._baudrate, polarity=polarity, phase=0)
                self._select.value = False
                data = self._read(count)
            self._select.value = True
        except BaseException:
            if self.three_wire:
                # The chip drives DI between two edges, and may have seen neither. Give it both.
                self._spi.release_data()
                for level in (False, True, False):
                    self._select.value = level
            raise
        finally:
            self._end()
        return data
