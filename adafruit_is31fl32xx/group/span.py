"""One member's run of a group's channels."""

from builtins import len, max, min  # see core.picture

from micropython import const

from ..core.depth import rescale
from ..core.picture import Picture

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..hints import Canvas


class Span:
    """A member's picture, whose channel 0 is the group's channel ``first``."""

    def __init__(self, part: "Canvas", first: int) -> None:
        self.part = part
        self.put = part.put
        self.first = first
        #: The bits that the member has fewer than the group.
        self.shift = 0
        # Room for its whole picture. A chip with a byte a channel takes bytes as a block.
        is_bytes = isinstance(part, Picture) and len(part.wire) == part.length
        self._values = bytearray(part.length) if is_bytes else [0] * part.length

    def fill(self, value: int, top: int) -> None:
        """Set every channel to ``value``, which is on a scale of ``top``."""
        self.part.fill(rescale(value, top, self.part.top))

    def copy(self, picture: "Sequence[int]", start: int, end: int) -> None:
        """Give the member its share of the group's ``picture[start:end]``."""
        last = self.first + len(self._values)
        if start <= self.first and last <= end:
            self._copy_all(picture)
        else:
            start = max(start, self.first)
            end = min(end, last)
            while start < end:
                self.put(start - self.first, picture[start] >> self.shift)
                start += 1

    def _copy_all(self, picture: "Sequence[int]") -> None:
        values = self._values
        first = self.first
        shift = self.shift
        at = len(values)
        while at:
            at -= 1
            values[at] = picture[first + at] >> shift
        self.part.store(values, 0)
