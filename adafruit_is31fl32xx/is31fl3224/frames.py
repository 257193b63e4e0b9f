"""The frames of HSB and DSB: FFh, an address, the payload, 81h, with a gap byte at each end.

There is no escaping. The start and end commands stay unique only because bit 0 of every byte
of the payload is 0, and this is the one place that makes it so.
"""

from micropython import const

from .. import checks
from ..bus import Link
from .sender import EVERY_CHIP, NAME, Sender3224

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable

    from ..bus import Argument
    from ..hints import Buffer, DaisyBus

_PAYLOAD = 3  # where it starts
_SPECIAL_MODE = 0x60  # all 24 channels follow, in order
_PAIRS_END = _PAYLOAD + 24  # 13 pairs would be longer than the special mode


class DaisyLink(Link):
    """One address on a daisy-chain bus, which takes its own lock for each frame."""

    name = NAME
    acknowledges = False

    def __init__(self, bus: "DaisyBus", address: int) -> None:
        if not hasattr(bus, "write_frame"):
            raise checks.wrong_type("bus", "HSB(spi), DSB(spi), PioHSB or PioDSB", bus)
        super().__init__(bus, bus)
        if isinstance(bus, Link):
            self.guard = bus.guard  # that of its SPI bus
        self.address: int = address
        self.write_only = bus.write_only

    def __str__(self) -> str:
        return "%s at %s address %d" % (NAME, self.write_only[:3], self.address)

    def hold(self, action: "Callable[[Argument], None]", value: "Argument") -> None:
        action(value)

    def send(self, buffer: "Buffer", start: int = 0, end: int = 0) -> None:
        self.bus.write_frame(buffer, end)


class FrameSender(Sender3224):
    """The IS31FL3224 on HSB and DSB."""

    UPDATE = b""  # the end of a frame latches it
    KEPT_BITS = 0xFE

    def __init__(self, link: DaisyLink) -> None:
        super().__init__(link, link.guard)  # which two HSB objects on one SPI bus have in common
        address_byte = 0x01 if link.address == EVERY_CHIP else link.address << 1
        self._frame = bytearray((0x00, 0xFF, address_byte)) + bytearray(27)

    def write_pairs(self, pairs: bytes) -> None:
        for place, byte in enumerate(pairs, _PAYLOAD):
            self._frame[place] = byte & 0xFE
        self._finish(_PAYLOAD + len(pairs))

    def write_picture(self, start: int, end: int, latch: bool) -> None:
        """Send what differs as pairs, or the whole picture if that is known and shorter."""
        frame = self._frame
        packet = self.packet
        shown = self.shown
        length = _PAYLOAD
        for place in range(start, end):
            if packet[place + 1] ^ shown[place] > 1 or self.stale:
                if length == _PAIRS_END:
                    if end - start == 24:
                        length = self._pack_whole()
                        break
                    self._finish(length)
                    length = _PAYLOAD
                frame[length] = 2 * place + 2
                frame[length + 1] = packet[place + 1] & 0xFE
                length += 2
        if length > _PAYLOAD:
            if self.line.broadcast:
                self.line.broadcast.writes_picture(self.link.address, start, end)
            self._finish(length)

    def _pack_whole(self) -> int:
        frame = self._frame
        packet = self.packet
        frame[_PAYLOAD] = _SPECIAL_MODE
        for place in range(1, 25):
            frame[_PAYLOAD + place] = packet[place] & 0xFE
        return _PAYLOAD + 25

    def _finish(self, length: int) -> None:
        frame = self._frame
        frame[length] = 0x81
        frame[length + 1] = 0x00
        self.link.bus.write_frame(frame, length + 2)
