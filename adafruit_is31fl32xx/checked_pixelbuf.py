"""The Python ``PixelBuf``, made to check a colour before it stores any of it.

Left alone it stops halfway through a bad pixel or slice, turns four values on an RGB strip into
black, and reads back lists where the native one gives tuples. The native one is used as it is,
because a subclass that overrides its indexing cannot call it.
"""

from adafruit_pixelbuf import PixelBuf

from . import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class CheckedPixelBuf(PixelBuf):
    """Takes every form of colour and slice that either version does."""

    _chip: "Any"

    def __getitem__(self, index: "Any") -> "Any":
        if isinstance(index, slice):
            return tuple([tuple(color) for color in super().__getitem__(index)])
        return tuple(super().__getitem__(checks.index("index", index, len(self))))

    def __setitem__(self, index: "Any", value: "Any") -> None:
        self._chip._check_open()
        if isinstance(index, slice):
            value = self._colors(value, len(range(*index.indices(len(self)))))
        else:
            index, value = checks.index("index", index, len(self)), self._color(value)
        super().__setitem__(index, value)

    def fill(self, color: "Any") -> None:
        """Set every pixel to ``color``."""
        self._chip._check_open()
        super().fill(self._color(color))

    def _color(self, value: "Any") -> "Any":
        if type(value) is not tuple and not checks.is_sequence(value):
            # A float, because colorwheel() gives one on some boards.
            value = int(value) if isinstance(value, float) else value
            return checks.integer("A color", value, 0, 0xFFFFFF)
        value = tuple(value)
        if not 3 <= len(value) <= self.bpp:
            raise ValueError("A color in %s cannot have %d values" % (self.byteorder, len(value)))
        for level in value:
            if type(level) is not int or not 0 <= level <= 255:
                return tuple(map(_level, value))
        return value

    def _colors(self, value: "Any", count: int) -> "list[Any]":
        if not checks.is_sequence(value):
            return [self._color(value)] * count
        items, bpp = list(value), self.bpp
        if not any(map(checks.is_sequence, items)):
            packed = len(items) == count and any(
                [type(item) is int and item > 255 for item in items]
            )
            if isinstance(value, tuple) and len(items) in (3, 4) and not packed:
                return [self._color(value)] * count
            if len(items) == count * bpp:
                items = [items[first : first + bpp] for first in range(0, len(items), bpp)]
        if len(items) != count:
            raise ValueError("%d colors do not fit %d pixels" % (len(items), count))
        return list(map(self._color, items))


def _level(value: "Any") -> int:
    """NeoPixel code often scales colours into floats."""
    level = checks.number("A color value", value)
    if not 0 <= level < 256:
        raise ValueError("A color value must be 0 to 255, not %s" % value)
    return int(level)
