"""One device on an SPI bus."""

from micropython import const

from .. import checks
from . import Link

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..hints import SPI, Buffer

_LONGEST_READ = 60  # Blinka's U2IF bridge takes no more than 62 bytes a call


class SPILink(Link):
    """Each `hold` must set the rate and mode, as a bus may be ``shared``."""

    address = None
    acknowledges = False

    def __init__(self, spi: "SPI", baudrate: int, shared: bool) -> None:
        super().__init__(spi, spi)
        if not hasattr(spi, "try_lock") or not hasattr(spi, "configure"):
            if not hasattr(spi, "write_readinto") or not hasattr(spi, "init"):
                raise checks.wrong_type("spi", "a busio.SPI or machine.SPI", spi)
            from .machine import MachineSPI, rate_within

            self.bus = MachineSPI(spi, shared)
            baudrate = rate_within(baudrate)
        self.phase = 0
        self._baudrate = baudrate

    def _set_up(self) -> None:
        self.bus.configure(baudrate=self._baudrate, polarity=0, phase=self.phase)

    def _write_part(self, buffer: "Buffer", start: int, end: int) -> None:
        if not 0 < end - start < len(buffer):
            self.bus.write(buffer)
            return
        try:
            self.bus.write(buffer, start=start, end=end)
        except TypeError:  # Blinka's bitbangio takes no start or end
            self.bus.write(memoryview(buffer)[start:end])

    def _read_into(self, buffer: bytearray) -> None:
        """Clock in ``buffer``. Without a MISO pin it stays zeros, as from a stuck line."""
        for start in range(0, len(buffer), _LONGEST_READ):
            part = buffer[start : start + _LONGEST_READ]
            try:
                self.bus.readinto(part)
            except (ValueError, RuntimeError) as error:
                # The second is how MicroPython's samd port says it.
                if "MISO" not in str(error).upper() and "read is not enabled" not in str(error):
                    raise
                self.bus.write(part)  # the chip still expects its clocks
            buffer[start : start + len(part)] = part
        if any(buffer) and min(buffer) < 0xFF:
            self.answered = True
