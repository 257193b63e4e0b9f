"""The picture: a PWM value a channel, kept as the bytes that go on the wire. It knows no bus.

`put`, `store` and `fill` are the fast ways in, and leave no garbage. What is not plain and right
goes to `Channels`, which converts it or says what is wrong.
"""

from array import array
from builtins import int, isinstance, len  # as globals they save a board a failed lookup each
from struct import pack_into

from micropython import const

from .. import checks
from ..bus import keep_at_hand

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Iterable, Sequence, overload

    from ..bus.guard import Guard
    from ..hints import Values
    from .doubt import Doubt

_BYTES = (bytes, bytearray)
PLAIN = (list, tuple, array, memoryview) + _BYTES
#: What mixing numbers with anything else may raise.
MISFITS = (TypeError, ValueError, OverflowError)


class _Slice:
    def __getitem__(self, key: slice) -> slice:
        return key


#: ``buffer[WHOLE] = other`` copies in one step, and unlike ``[:]`` leaves no garbage.
WHOLE = _Slice()[:]  # MicroPython has no slice() to call
del _Slice


def fits(values: object, top: int) -> bool:
    """Whether ``values`` are a plain sequence of ints of 0 to ``top``, which is 2**n - 1."""
    try:
        return isinstance(values, PLAIN) and 0 <= _bits_of(values) <= top
    except MISFITS:
        return False


def _bits_of(values: "Iterable[int]") -> int:
    """The bits that any of them has, or -1 if one only acts as an int."""
    bits = 0
    for value in values:
        bits |= value
    return bits if isinstance(bits, int) else -1


class Channels:
    """A list's indexes and slices over a subclass's values. Every check precedes any change."""

    length: int
    name: object = "values"

    if TYPE_CHECKING:

        def _read(self, index: int) -> int: ...
        def _check(self, value: object) -> int: ...
        def _write(self, indexes: Sequence[int], values: list[int]) -> None: ...

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, key: int) -> int: ...
        @overload
        def __getitem__(self, key: slice) -> list[int]: ...

    def __getitem__(self, key: "int | slice") -> "int | list[int]":
        if isinstance(key, slice):
            return list(map(self._read, range(self.length)[key]))  # some ports lack slice.indices
        return self._read(checks.index("index", key, self.length))

    def __setitem__(self, key: "int | slice", value: "int | Values") -> None:
        if isinstance(key, slice):
            indexes: "Sequence[int]" = range(self.length)[key]
            values: "Sequence[object]" = checks.sequence(self.name, value)
        else:
            indexes, values = [checks.index("index", key, self.length)], [value]
        if len(values) != len(indexes):
            raise ValueError("%d values do not fit %d channels" % (len(values), len(indexes)))
        self._write(indexes, list(map(self._check, values)))

    def set_channels(self, values: "Values", start: int = 0) -> None:
        """Set the channels from ``start`` on."""
        values = checks.sequence(self.name, values)
        start = checks.integer("start", start, 0, self.length - 1, IndexError)
        self[start : start + len(values)] = values


class Picture(Channels):
    """8-bit values in channel order, for the chip called ``name``.

    A store that is one step of the interpreter is made at once, and any other under the guard.
    While a call is running they all go to the guard, which keeps them in order.
    """

    #: Whether the chip takes no less than all of it.
    is_indivisible = False
    #: Counts every chip's changes of depth, so that a group need not ask each at every store.
    depth_changes = 0

    def __init__(self, guard: "Guard", name: str, length: int) -> None:
        self.length = length
        self.wire = bytearray(length)
        #: Full scale.
        self.top = 255
        #: The same, but 0 during a change of depth and -1 after ``deinit()``: fast ways decline.
        self.limit = 255
        #: What cannot be known of the chip, if anything. It hears of every store.
        self.doubt: "Doubt | None" = None
        self._part = name
        self.guard = guard
        self._calls = guard.calls
        self._words = "%dB" % length
        keep_at_hand(self, "_copy", "store")

    def put(self, index: int, value: int) -> None:
        """Set a channel that exists."""
        if 0 <= value <= self.limit and not self._calls:
            self.wire[index] = value
            if self.doubt:
                self.doubt.notice(index, 1)
        else:
            self[index] = value

    def store(self, values: "Values", start: int) -> None:
        """Set the channels from ``start`` on."""
        is_bytes = isinstance(values, _BYTES) and self.limit > 0
        if self._calls or not (isinstance(start, int) and (is_bytes or fits(values, self.limit))):
            self.set_channels(values, start)
        elif start or len(values) != self.length or self.doubt:
            if 0 <= start <= self.length - len(values):
                self.guard.run(self._copy, values, start)
            else:
                self.set_channels(values, start)
        elif is_bytes:
            self.wire[WHOLE] = values
        else:
            pack_into(self._words, self.wire, 0, *values)

    def take(self, values: "Values", top: int) -> None:
        """Set every channel, from a helper that has worked out plain ints of 0 to ``top``."""
        self.store(values, 0)

    def fill(self, value: int) -> None:
        """Set every channel."""
        self.guard.run(type(self).paint, self, self._check(value))

    def paint(self, value: int) -> None:
        """`fill`, for a caller that holds the guard."""
        wire = self.wire
        for index in range(self.length):
            wire[index] = value
        if self.doubt:
            self.doubt.notice(0, self.length)

    def is_known(self) -> bool:
        """Whether no value only stands in for one that the chip does not give."""
        return not self.doubt or self.doubt.knows_picture()

    def check_open(self) -> None:
        """Refuse to go on after ``deinit()``."""
        if self.limit < 0:
            raise ValueError("%s was used after deinit()" % self._part)

    def _copy(self, values: "Sequence[int]", start: int) -> None:
        """Store values that are checked."""
        for index in range(len(values)):
            self.wire[start + index] = values[index]
        if self.doubt:
            self.doubt.notice(start, len(values))

    def _read(self, index: int) -> int:
        return self.wire[index]

    def _check(self, value: object) -> int:
        if isinstance(value, int) and 0 <= value <= self.limit:
            return value
        self.check_open()
        if isinstance(value, tuple):
            raise TypeError("PWM value must be an int, not tuple. For colors, use Pixels(chip)")
        return checks.integer("PWM value", value, 0, self.top)

    def _write(self, indexes: "Sequence[int]", values: "list[int]") -> None:
        if values and indexes[-1] - indexes[0] == len(values) - 1:
            self.guard.run(self._copy, values, indexes[0])
        else:
            self.guard.run(self._scatter, indexes, values)

    def _scatter(self, indexes: "Sequence[int]", values: "list[int]") -> None:
        for index, value in zip(indexes, values):
            self._copy((value,), index)
