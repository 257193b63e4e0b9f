"""One device on an SPI bus.

This stands in for ``SPIDevice``, which leaves the bus locked if ``configure()`` raises, and
whose built-in version takes no ``machine.Pin`` and starts every chip select high.
"""

from sys import implementation
from time import sleep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..hints import SPI, Buffer


class SPILink:
    """Every transfer stands between ``_begin()`` and, in a ``finally``, ``_end()``."""

    acknowledges = False
    answered = False  # MISO has carried something other than a stuck level
    write_only = ""  # or why

    def __init__(self, spi: "SPI", baudrate: int) -> None:
        if implementation.name == "cpython" or not hasattr(spi, "configure"):
            from .adapt import as_spi

            spi = as_spi(spi)
        self._spi: "Any" = spi
        self._baudrate = baudrate
        self._select: "Any" = None  # a pin that is low during a transfer, and rises at its end
        self._rests_high = True
        self.phase = 0

    def _begin(self) -> None:
        while not self._spi.try_lock():
            sleep(0)
        try:
            self._prepare()
        except BaseException:
            self._spi.unlock()
            raise

    def _prepare(self) -> None:
        self._spi.configure(baudrate=self._baudrate, polarity=0, phase=self.phase)
        if self._select:
            self._select.value = False

    def _end(self) -> None:
        select = self._select
        try:
            # After a fault too: the edge is what makes a chip start counting bits anew.
            if select:
                select.value = True
                select.value = self._rests_high
        finally:
            self._spi.unlock()

    def _write_part(self, buffer: "Buffer", start: int, end: int) -> None:
        try:
            self._spi.write(buffer, start=start, end=end)
        except TypeError:  # Blinka's bitbangio takes no start or end
            self._spi.write(memoryview(buffer)[start:end])

    def _read(self, count: int) -> bytearray:
        """Clock in ``count`` bytes. Without a MISO pin they are zeros, as from a stuck line."""
        data = bytearray(count)
        try:
            self._spi.readinto(data)
        except (ValueError, RuntimeError) as error:
            if "MISO" not in str(error).upper():
                raise
            self._spi.write(data)  # the chip still expects its clocks
        if any(data) and min(data) < 0xFF:
            self.answered = True
        return data
