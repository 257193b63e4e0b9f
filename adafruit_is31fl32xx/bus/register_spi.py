"""Registers over SPI: chip select, maybe a command byte, a register address, data."""

from micropython import const

from .pins import output
from .spi import SPILink

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any, Callable

    from ..hints import SPI, Buffer, Pin
    from . import Argument


class RegisterSPI(SPILink):
    """Reads and writes as `I2CLink` does. A read sets the top bit of its first byte."""

    def __init__(self, spi: "SPI", cs: "Pin", baudrate: int, name: str, command: bytes) -> None:
        super().__init__(spi, baudrate, True)
        self._select = output("cs", cs, True)
        self.name = name
        self._command = command
        self._single = bytearray(command + bytes(2))
        self._spi: "Any" = spi

    def __str__(self) -> str:
        return self.name + " on SPI"

    def hold(self, action: "Callable[[Argument], None]", value: "Argument") -> None:
        self._is_set_up = False  # once will do for all the transfers of a frame
        SPILink.hold(self, action, value)

    def _set_up(self) -> None:
        if not self._is_set_up:
            self.bus.configure(baudrate=self._baudrate, polarity=0, phase=0)
            self._is_set_up = True

    def send(self, buffer: "Buffer", start: int = 0, end: int = 0) -> None:
        """Send a register address, then data. The link must be held."""
        self._set_up()
        try:
            self._select(False)
            if self._command:
                self.bus.write(self._command)
            self._write_part(buffer, start, end)
            self._select(True)
        except:  # not finally, as the fault may come while the pin is being raised
            self._select(True)
            raise

    def send_pairs(self, pairs: "Buffer", end: int) -> None:
        """`send` each address and value of ``pairs[:end]``, at half the cost of a call for each."""
        self._set_up()
        select = self._select
        single = self._single
        spi = self._spi  # every kind writes a whole buffer with no adapter
        try:
            for at in range(0, end, 2):
                single[-2] = pairs[at]
                single[-1] = pairs[at + 1]
                select(False)
                spi.write(single)
                select(True)
        except:
            select(True)
            raise

    def read(self, address: int, count: int) -> bytearray:
        """Read ``count`` registers from ``address`` on."""
        request, data = bytearray(self._command + bytes((address,))), bytearray(count)
        request[0] |= 0x80
        self.hold(lambda _: self._ask(request, data), None)
        return data

    def _ask(self, request: bytearray, data: bytearray) -> None:
        self._set_up()
        try:
            self._select(False)
            self.bus.write(request)
            self._read_into(data)
            self._select(True)
        except:
            self._select(True)
            raise
