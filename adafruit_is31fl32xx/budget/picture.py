"""A picture as the program wrote it, before a `Budget` dims it."""

from builtins import int, isinstance, len  # see core.picture

from micropython import const

from .. import checks
from ..bus import keep_at_hand
from ..core.composite import overwrite
from ..core.depth import rescale
from ..core.picture import Channels, fits

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..bus.guard import Guard
    from ..hints import Canvas, Values


class WantedPicture(Channels):
    """It starts as a copy of ``source``, and follows its depth. No store goes through to it."""

    def __init__(self, guard: "Guard", source: "Canvas") -> None:
        self.length = source.length
        #: On the scale of `top`, once that has been read.
        self.values: "list[int]" = source[:]
        self._guard = guard
        self._source = source
        self._top = source.top
        keep_at_hand(self, "_store", "_take")

    @property
    def top(self) -> int:
        """Full scale."""
        top = self._source.top
        if top != self._top:
            self._change_depth(top)
        return top

    @property
    def limit(self) -> int:
        """Below 0 if the source is closed."""
        return self._source.limit

    def check_open(self) -> None:
        """Refuse to go on if the source is closed."""
        self._source.check_open()

    def put(self, index: int, value: int) -> None:
        """Set a channel that exists."""
        if 0 <= value <= self._source.limit == self._top and not self._guard.calls:
            self.values[index] = value
        else:
            self[index] = value

    def store(self, values: "Values", start: int) -> None:
        """Set the channels from ``start`` on."""
        if (
            not self._guard.calls
            and fits(values, min(self.top, self.limit))
            and isinstance(start, int)
            and 0 <= start <= self.length - len(values)
        ):
            self._guard.run(self._store, values, start)
        else:
            self.set_channels(values, start)

    def take(self, values: "Values", top: int) -> None:
        """Set every channel, from a helper that has worked out plain ints of 0 to ``top``."""
        self._guard.run(self._take, values, top)

    def fill(self, value: int) -> None:
        """Set every channel."""
        self._guard.run(WantedPicture._fill, self, self._check(value))

    def _fill(self, value: int) -> None:
        values = self.values
        for index in range(self.length):
            values[index] = value

    def _take(self, values: "Sequence[int]", top: int) -> None:
        if top == self._top == self._source.limit:
            overwrite(self.values, 0, values)
        else:
            self.set_channels(values)

    def _store(self, values: "Sequence[int]", start: int) -> None:
        overwrite(self.values, start, values)

    def _change_depth(self, top: int) -> None:
        self.values, self._top = [rescale(value, self._top, top) for value in self.values], top

    def _read(self, index: int) -> int:
        return self.top and int(self.values[index])

    def _check(self, value: object) -> int:
        self.check_open()
        return checks.integer("PWM value", value, 0, self.top)

    def _write(self, indexes: "Sequence[int]", values: "list[int]") -> None:
        self._guard.run(self._scatter, indexes, values)

    def _scatter(self, indexes: "Sequence[int]", values: "list[int]") -> None:
        for index, value in zip(indexes, values):
            self.values[index] = value
