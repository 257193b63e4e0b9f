"""List behaviour for anything with one value a channel, with every check made before any change."""

from . import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator, Sequence


class Channels:
    """A list of fixed length: indexes, slices, iteration, `fill` and `set_channels`."""

    _length: int
    _name: object = "values"

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> "Iterator[Any]":
        return iter(self[:])

    def __repr__(self) -> str:
        return repr(self[:])

    def __eq__(self, other: object) -> bool:
        return self[:] == (other[:] if isinstance(other, Channels) else other)

    def __getitem__(self, key: "int | slice") -> "Any":
        if isinstance(key, slice):
            return [self._get(channel) for channel in range(*key.indices(self._length))]
        return self._get(checks.index("index", key, self._length))

    def __setitem__(self, key: "int | slice", value: "Any") -> None:
        if isinstance(key, slice):
            self._assign(range(*key.indices(self._length)), checks.sequence(self._name, value))
        else:
            self._assign((checks.index("index", key, self._length),), (value,))

    def fill(self, value: "Any") -> None:
        """Set every channel to ``value``."""
        self._assign(range(self._length), [value] * self._length)

    def set_channels(self, values: "Any", start: int = 0) -> None:
        """Set the channels from ``start`` on."""
        values, start = checks.sequence(self._name, values), checks.whole("start", start)
        if not 0 <= start < self._length:
            raise IndexError("start must be 0 to %d, not %d" % (self._length - 1, start))
        self._assign(range(start, min(start + len(values), self._length)), values)

    def _assign(self, channels: "Sequence[int]", values: "Sequence[Any]") -> None:
        if len(values) != len(channels):
            raise ValueError("%d values do not fit %d channels" % (len(values), len(channels)))
        self._write(channels, [self._encode(value) for value in values])

    def _get(self, channel: int) -> "Any":
        raise NotImplementedError

    def _encode(self, value: "Any") -> int:
        raise NotImplementedError

    def _write(self, channels: "Sequence[int]", codes: "Sequence[int]") -> None:
        raise NotImplementedError


class Picture(Channels):
    """The PWM values of a chip or a group, for whatever its own fast paths decline."""

    def __init__(self, owner: "Any") -> None:
        self._owner = owner
        self._length = len(owner)

    def _get(self, channel: int) -> int:
        return self._owner[channel]

    def _encode(self, value: "Any") -> int:
        if isinstance(value, tuple):
            raise TypeError("PWM value must be an int, not tuple. For colors, use Pixels(chip)")
        return checks.integer("PWM value", value, 0, self._owner.max_value)

    def _write(self, channels: "Sequence[int]", codes: "Sequence[int]") -> None:
        owner = self._owner
        owner._check_open()
        for channel, code in zip(channels, codes):
            owner._put(channel, code)
        if owner.auto_write:
            owner.show()
