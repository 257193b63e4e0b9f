"""The 3224's two daisy-chain buses, over anything SPI-shaped.

Neither has a chip select, so the SPI bus cannot serve other devices. A frame reaches
``write_frame`` with a zero byte at each end, which stands for the gap between frames.
"""

from micropython import const

from ..checks import boolean, integer
from .spi import SPILink

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..hints import SPI, Buffer

_LONGEST_FRAME = 30
# Four data bits as eight half-bits: 1 is high then low, 0 is low then high.
_MANCHESTER = b"\x55\x56\x59\x5a\x65\x66\x69\x6a\x95\x96\x99\x9a\xa5\xa6\xa9\xaa"


class HSB(SPILink):
    """The high-speed bus: SCK to every chip's CLK, and MOSI to every chip's DATA.

    :param spi: a ``busio``, ``bitbangio``, ``adafruit_bitbangio`` or ``machine`` SPI bus
    :param baudrate: bits a second, up to 10,000,000
    """

    write_only = "HSB has no line back"

    def __init__(self, spi: "SPI", *, baudrate: int = 1_000_000) -> None:
        super().__init__(spi, integer("baudrate", baudrate, 1, 10_000_000), False)

    def write_frame(self, frame: bytearray, end: int) -> None:
        """Send ``frame[:end]``."""
        self._end = end
        self.hold(self.send, frame)

    def send(self, buffer: "Buffer") -> None:  # type: ignore[override]
        self._set_up()
        self._write_part(buffer, 0, self._end)


class DSB(SPILink):
    """The one-wire Manchester bus: MOSI to the first chip's DIN. SCK is not connected.

    The SPI clock must run evenly, also between bytes. Where it does not, use `PioDSB`.

    :param spi: a ``busio``, ``bitbangio``, ``adafruit_bitbangio`` or ``machine`` SPI bus
    :param invert: swap the symbols for 0 and 1
    :param baudrate: data bits a second, up to 2,000,000. SPI runs at twice this.
    """

    write_only = "DSB has no line back"

    def __init__(self, spi: "SPI", invert: bool = False, *, baudrate: int = 1_000_000) -> None:
        super().__init__(spi, 2 * integer("baudrate", baudrate, 1, 2_000_000), False)
        inverted = boolean("invert", invert)
        self._symbols = bytes(reversed(_MANCHESTER)) if inverted else _MANCHESTER
        self.phase = 1  # in phase 0 an RP2040 pauses after every byte
        self._line = bytearray(2 * _LONGEST_FRAME)

    def write_frame(self, frame: bytearray, end: int) -> None:
        """Send ``frame[:end]``, with 8 bit times of low line in place of each gap byte."""
        self._end = end
        self.hold(self.send, frame)

    def send(self, buffer: "Buffer") -> None:  # type: ignore[override]
        try:
            self._set_up()
        except ValueError:  # an FT232H has no phase 1
            self.phase = 0
            self._set_up()
        line = self._line
        symbols = self._symbols
        place = 2
        for index in range(1, self._end - 1):
            byte = buffer[index]
            line[place] = symbols[byte >> 4]
            line[place + 1] = symbols[byte & 15]
            place += 2
        line[place] = line[place + 1] = 0
        self._write_part(line, 0, place + 2)
