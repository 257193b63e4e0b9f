"""The frames of HSB and DSB: FFh, an address, the payload, 81h, with a gap byte at each end.

There is no escaping. Only the start and end commands stay unique because bit 0 of every byte
of the payload is 0, and this is the one place that makes it so.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PAYLOAD = 3  # where it starts
_SPECIAL_MODE = 0x60  # all 24 channels follow, in order
_PAIRS_END = _PAYLOAD + 24  # 13 pairs would be longer than the special mode


class DaisyLink:
    """One address on a daisy-chain bus."""

    acknowledges = False
    step = 0  # it has no bursts

    def __init__(self, bus: "Any", address_byte: int) -> None:
        if not hasattr(bus, "write_frame"):
            from ..checks import wrong_type

            raise wrong_type("bus", "HSB(spi), DSB(spi), PioHSB or PioDSB", bus)
        self.write_only = bus.write_only
        self._bus = bus
        self._frame = bytearray((0x00, 0xFF, address_byte)) + bytearray(27)

    def write_pairs(self, pairs: bytes) -> None:
        """Send register addresses, each followed by its value, in one frame."""
        for place, byte in enumerate(pairs, _PAYLOAD):
            self._frame[place] = byte & 0xFE
        self._finish(_PAYLOAD + len(pairs))

    def write_picture(self, picture: bytearray, shown: "bytearray | None", latch: bool) -> None:
        """Send ``picture[1:25]``: where it differs from ``shown``, or whole if that is shorter."""
        frame, end = self._frame, _PAYLOAD
        if shown:
            for place in range(1, 25):
                if picture[place] ^ shown[place] > 1:
                    if end == _PAIRS_END:
                        break
                    frame[end] = 2 * place
                    frame[end + 1] = picture[place] & 0xFE
                    end += 2
            else:
                if end > _PAYLOAD:
                    self._finish(end)
                return
        frame[_PAYLOAD] = _SPECIAL_MODE
        for place in range(1, 25):
            frame[_PAYLOAD + place] = picture[place] & 0xFE
        self._finish(_PAYLOAD + 25)

    def _finish(self, end: int) -> None:
        frame = self._frame
        frame[end] = 0x81
        frame[end + 1] = 0x00
        self._bus.write_frame(frame, end + 2)
