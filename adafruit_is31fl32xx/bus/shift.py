"""A chain of shift registers that latch on a rising edge: the 3248's SPI and VSB."""

from micropython import const

from . import keep_at_hand
from .pins import output
from .spi import SPILink

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..hints import SPI, Buffer, Pin


class ShiftLink(SPILink):
    """The latch pin is low while bits shift. It rests high as a chip select, low as VSB's LAT."""

    name = "IS31FL3248"

    def __init__(self, spi: "SPI", latch: "Pin", baudrate: int, shared: bool) -> None:
        super().__init__(spi, baudrate, shared)
        #: Whether data comes back on the line that it goes out on.
        self.three_wire = hasattr(spi, "release_data")
        self._select = output("cs" if shared else "latch", latch, shared)
        self._shared = shared
        keep_at_hand(self, "_set_up", "_latch")

    def __str__(self) -> str:
        return self.name + (" on SPI" if self._shared else " on VSB")

    def send(self, buffer: "Buffer") -> None:  # type: ignore[override]
        """Shift all of ``buffer`` out in one transfer, and latch it. The link must be held."""
        self._set_up()
        try:
            self._select(False)
            self.bus.write(buffer)
            self._latch()
        except:  # not finally, as the fault may come within the latch
            self._latch()
            raise

    def query(self, command: "Buffer", count: int, polarity: "int | None") -> bytearray:
        """Latch ``command``, and clock in ``count`` bytes, in phase 0 if given a ``polarity``."""
        data = bytearray(count)
        self.hold(lambda _: self._ask(command, data, polarity), None)
        return data

    def _ask(self, command: "Buffer", data: bytearray, polarity: "int | None") -> None:
        self._set_up()
        select = self._select
        try:
            select(False)
            try:
                self.bus.write(command)
            finally:
                # A command that raised may have arrived, so the read is seen through.
                if self.three_wire:
                    self.bus.release_data()
                select(True)
                if polarity is not None:
                    self.bus.configure(baudrate=self._baudrate, polarity=polarity, phase=0)
                select(False)
                self._read_into(data)
            self._latch()
        except:
            if self.three_wire:
                # The chip drives DI between two edges, and may have seen neither. Give it both.
                self.bus.release_data()
                for value in (False, True, False):
                    select(value)
            self._latch()
            raise

    def _latch(self) -> None:
        # After a fault too: the edge is what makes a chip start counting bits anew.
        self._select(True)
        if not self._shared:
            self._select(False)
