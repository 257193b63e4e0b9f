"""IS31FL3238: 18 channels of up to 16 bits, on I2C. Each has two slots, which are kept alike."""

from micropython import const

from .layouts.deep_scaled import SCALING, ScaledDriver, ScaledSender

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from .bus.i2c import I2CLink
    from .hints import Edits

_SIZE = const(72)  # of the PWM registers


class _Sender(ScaledSender):
    def __init__(self, link: "I2CLink", slots: "Sequence[int]", results: bytes) -> None:
        super().__init__(link, slots, results)
        self._doubled = bytearray(1 + _SIZE + 1)  # by address, through the update

    def scaling_runs(self, slots: "Sequence[int]") -> "list[tuple[int, int]]":
        return [(SCALING[0], len(SCALING))]

    def change(self, edits: "Edits") -> None:
        edits = list(edits)
        super().change(edits + [(at ^ 1, mask, bits) for at, mask, bits in edits if at in SCALING])

    def write_picture(self, start: int, end: int, latch: bool) -> None:
        start &= ~1
        end = self._double(start, end)
        start *= 2
        self._doubled[start] = 0x01 + start
        if latch and end == _SIZE:
            end += 1
            latch = False
        self.link.send(self._doubled, start, end + 1)
        if latch:
            self.link.send(self.UPDATE)

    def _double(self, at: int, end: int) -> int:
        """Copy whole channels to both their slots, and give the last register."""
        packet = self.packet
        doubled = self._doubled
        to = 2 * at
        while at < end:
            doubled[to + 1] = doubled[to + 3] = packet[at + 1]
            at += 2
            to += 4
            doubled[to - 2] = doubled[to] = packet[at]
        return to

    def offset_of(self, address: int) -> int:
        return (address - 1) // 4 * 2 + (address - 1) % 2


class IS31FL3238(ScaledDriver):
    """An IS31FL3238. Its fault bits and its current formula are unknown."""

    PART = "IS31FL3238"
    SLOTS = range(0, 36, 2)
    _SENDER = _Sender

    full_scale = "no public driver gives its full scale for a resistor"
