"""Several pictures end to end, on the scale of the deepest."""

from builtins import len  # see core.picture

from micropython import const

from .. import checks
from ..bus import keep_at_hand
from ..core.composite import overwrite
from ..core.depth import bits_short, rescale
from ..core.picture import Channels, Picture, fits
from .span import Span

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..bus.guard import Guard
    from ..hints import Canvas, Values


class GroupPicture(Channels):
    """Every store goes through to the members. It reads back as written while they agree."""

    def __init__(self, guard: "Guard", parts: "Sequence[Canvas]") -> None:
        self._guard = guard
        self._calls = guard.calls
        #: The span of each member.
        self.spans: "list[Span]" = []
        #: The span of each channel.
        self.span_at: "list[Span]" = []
        for part in parts:
            self.spans.append(Span(part, len(self.span_at)))
            self.span_at += self.spans[-1:] * part.length
        self.length = len(self.span_at)
        self._written = [0] * self.length  # finer than a member keeps
        self._follow_depths()
        keep_at_hand(self, "_store")

    @property
    def top(self) -> int:
        """Full scale of the deepest member."""
        if self._changes != Picture.depth_changes:
            self._follow_depths()
        return self._top

    @property
    def limit(self) -> int:
        """Below 0 if any member is closed."""
        limit = 0
        for span in self.spans:
            limit |= span.part.limit
        return limit

    def check_open(self) -> None:
        """Refuse to go on if any member is closed."""
        for span in self.spans:
            if span.part.limit < 0:
                span.part.check_open()

    def put(self, index: int, value: int) -> None:
        """Set a channel that exists. It takes no longer for there being more chips."""
        if self._changes != Picture.depth_changes:
            self._follow_depths()
        if index < 0:
            index += self.length
        if not 0 <= value <= self._top:
            self[index] = value
        elif self._calls:  # a callback, perhaps, with little of the stack left
            self._guard.run(self._scatter, (index,), [value])
        else:
            self._written[index] = value
            span = self.span_at[index]
            span.put(index - span.first, value >> span.shift)

    def store(self, values: "Values", start: int) -> None:
        """Set the channels from ``start`` on."""
        if self._calls or type(start) is not int:
            self.set_channels(values, start)
        else:
            self._guard.run(self._store, values, start)

    def take(self, values: "Values", top: int) -> None:
        """Set every channel."""
        self.store(values, 0)

    def fill(self, value: int) -> None:
        """Set every channel."""
        self._guard.run(GroupPicture._fill, self, self._check(value))

    def _follow_depths(self) -> None:
        changes, top = Picture.depth_changes, 255
        for span in self.spans:
            top |= span.part.top
        for span in self.spans:
            span.shift = bits_short(span.part.top, top)
        self._top = top
        self._changes = changes

    def _fill(self, value: int) -> None:
        for place in range(len(self.spans)):
            self.spans[place].fill(value, self.top)
        written = self._written
        for channel in range(self.length):
            written[channel] = value

    def _store(self, values: "Values", start: int) -> None:
        if fits(values, self.top) and 0 <= start <= self.length - len(values):
            self.check_open()
            overwrite(self._written, start, values)
            self._share_out(start, start + len(values))
        else:
            self.set_channels(values, start)

    def _share_out(self, start: int, end: int) -> None:
        for place in range(len(self.spans)):
            self.spans[place].copy(self._written, start, end)

    def _read(self, channel: int) -> int:
        span, top = self.span_at[channel], self.top
        value, written = span.part[channel - span.first], int(self._written[channel])
        if written <= top and rescale(written, top, span.part.top) == value:
            return written
        return rescale(value, span.part.top, top)  # it was set on the member, or the depth changed

    def _check(self, value: object) -> int:
        self.check_open()
        return checks.integer("PWM value", value, 0, self.top)

    def _write(self, channels: "Sequence[int]", values: "list[int]") -> None:
        self._guard.run(self._scatter, channels, values)

    def _scatter(self, channels: "Sequence[int]", values: "list[int]") -> None:
        top = self.top
        for channel, value in zip(channels, values):
            self._written[channel] = value
            span = self.span_at[channel]
            span.put(channel - span.first, rescale(value, top, span.part.top))
