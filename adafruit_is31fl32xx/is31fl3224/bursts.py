"""The IS31FL3224 on I2C and SPI.

Its registers sit at even addresses, yet a burst is said to step "by one". That may mean either.
"""

from micropython import const

from .. import checks
from .sender import Sender3224

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..bus import Link
    from ..bus.guard import Guard
    from ..bus.register_spi import RegisterSPI

_UPDATE = 0x32


class BurstSender(Sender3224):
    """Sends a picture in whichever way is right for its `step`."""

    UPDATE = b"\x32\x00"

    def __init__(self, link: "Link", step: "int | None", wires: "Guard | None") -> None:
        self._step_is_known = step is not None
        self.step = 0 if step is None else checks.integer("address_step", step, 0, 2)
        super().__init__(link, wires)
        self._by_address = bytearray(_UPDATE + 1)
        self._pairs = bytearray(2 * 24)

    def find_step(self, _: None) -> None:
        """Compare a burst with single reads of the same registers. Nothing is written."""
        if self._step_is_known or self.link.write_only:
            return
        burst = self.link.read(0x90, 11)
        by_one = by_two = True
        for place in range(6):
            single = self.link.read(0x90 + 2 * place, 1)[0]
            by_one = by_one and burst[2 * place] == single
            by_two = by_two and burst[place] == single
        if by_one != by_two:
            self.step = 1 if by_one else 2

    def write_pairs(self, pairs: bytes) -> None:
        for start in range(0, len(pairs), 2):
            self.link.write(pairs[start : start + 2])

    def write_picture(self, start: int, end: int, latch: bool) -> None:
        if self.line.broadcast:
            self.line.broadcast.writes_picture(self.link.address, start, end)
        through_update = latch and end == 24 and self.step
        if self.step == 2:
            self.packet[start] = 2 + 2 * start
            self.link.send(self.packet, start, end + (2 if through_update else 1))
        elif self.step == 1:
            self._write_spaced(start, end, _UPDATE if through_update else 2 * end)
        else:
            self._write_singly(start, end)
        if latch and not through_update:
            self.link.send(self.UPDATE)

    def _write_spaced(self, start: int, end: int, last: int) -> None:
        burst = self._by_address
        packet = self.packet
        for place in range(start + 1, end + 1):
            burst[2 * place] = packet[place]
        first = 2 * start + 1
        burst[first] = first + 1
        try:
            self.link.send(burst, first, last + 1)
        finally:
            burst[first] = 0

    def _write_singly(self, start: int, end: int) -> None:
        pairs = self._pairs
        packet = self.packet
        shown = self.shown
        length = 0
        for place in range(start, end):
            if packet[place + 1] != shown[place] or self.stale:
                pairs[length] = 2 * place + 2
                pairs[length + 1] = packet[place + 1]
                length += 2
        self._send_pairs(length)

    def _send_pairs(self, end: int) -> None:
        for at in range(0, end, 2):
            self.link.send(self._pairs, at, at + 2)


class SPISender(BurstSender):
    """Without MISO the step cannot be found, so on SPI single writes are common."""

    link: "RegisterSPI"

    def _send_pairs(self, end: int) -> None:
        self.link.send_pairs(self._pairs, end)
