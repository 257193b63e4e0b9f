"""A picture of two bytes a channel, whose depth follows the chip's PWM mode."""

import struct
from builtins import int, isinstance, len, max, min  # see picture
from struct import pack_into, unpack_from

from micropython import const

from ..bus import keep_at_hand
from .copies import doublings
from .picture import MISFITS, PLAIN, WHOLE, Picture, fits

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..bus.guard import Guard
    from ..hints import Values

_PACK_ERRORS = MISFITS + (getattr(struct, "error", TypeError),)


class DeepPicture(Picture):
    """Values of up to 16 bits: in channel order, low byte first and right-aligned.

    :param size: the bytes that they take, if that is more than two each
    """

    def __init__(self, guard: "Guard", name: str, length: int, size: int = 0) -> None:
        size = size or 2 * length
        super().__init__(guard, name, size)
        self.length = length
        keep_at_hand(self, "replace", "_try_to_pack", "_pack", "_take_spare", "_check", "fill")
        self._spare = bytearray(size)  # where a whole picture is built, to go in as one step
        self._words = "<%dH" % length
        self._word = "<H"
        self._shift = 0  # of a value within its word
        self._offsets: "Sequence[int]" = range(0, size, 2)
        self._copies = doublings(self._spare, 2, size)

    def put(self, index: int, value: int) -> None:
        limit = self.limit
        if 0 <= value <= limit and not self._calls:
            pack_into(self._word, self.wire, self._offsets[index], value << self._shift)
            if limit is not self.limit or self.doubt:
                self._after_put(index, value, limit)
        else:
            self[index] = value

    def store(self, values: "Values", start: int) -> None:
        """Set the channels from ``start`` on."""
        if self._calls or not isinstance(start, int):
            self.set_channels(values, start)
        else:
            self.guard.run(self._copy, values, start)

    def take(self, values: "Values", top: int) -> None:
        self.guard.run(self.replace, values, top)

    def replace(self, values: "Values", top: int) -> None:
        """`take`, for a caller that holds the guard."""
        if top == self.limit and self._pack(values):  # or a change of mode came in between
            self._take_spare()
        else:
            self._copy(values, 0)

    def paint(self, value: int) -> None:
        if value > self.limit:
            self._check(value)  # a change of mode came in between
        pack_into(self._word, self._spare, 0, value << self._shift)
        for target, source in self._copies:
            target[WHOLE] = source
        self._take_spare()

    def set_depth(self, bits: int) -> None:
        """Take the bytes, as they are, for values of ``bits``."""
        self.top = self.limit = (1 << bits) - 1
        Picture.depth_changes += 1

    def _after_put(self, index: int, value: int, limit: int) -> None:
        if limit != self.limit:  # a change of mode came in between, and loaded this
            from .depth import rescale

            self[index] = rescale(value, limit, self.top)
        elif self.doubt:
            self.doubt.notice(index, 1)

    def _copy(self, values: "Values", start: int) -> None:
        """Check ``values`` here, under the guard, where no change of mode can come in between."""
        if not start and self._try_to_pack(values):
            self._take_spare()
        elif fits(values, self.limit) and 0 <= start <= self.length - len(values):
            at = len(values)
            while at:
                at -= 1
                value = values[at] << self._shift
                pack_into(self._word, self.wire, self._offsets[start + at], value)
            if self.doubt:
                self.doubt.notice(start, len(values))
        else:
            self.set_channels(values, start)

    def _try_to_pack(self, values: "Values") -> bool:
        """The way of a whole picture, which leaves every loop to C."""
        try:
            return (
                isinstance(values, PLAIN)
                and len(values) == self.length
                and min(values) >= 0
                and max(values) <= self.limit
                and self._pack(values)
            )
        except _PACK_ERRORS:  # a float too, which is cheaper to meet here than to look for
            return False

    def _pack(self, values: "Sequence[int]") -> bool:
        """Build the whole picture in the spare buffer, if there is a fast way."""
        pack_into(self._words, self._spare, 0, *values)
        return True

    def _take_spare(self) -> None:
        self.wire[WHOLE] = self._spare
        if self.doubt:
            self.doubt.notice(0, self.length)

    def _read(self, index: int) -> int:
        word = unpack_from(self._word, self.wire, self._offsets[index])[0]
        return word >> self._shift & self.top
