"""The Python ``PixelBuf``, made fast, and made to check a colour before it stores any of it.

Left alone it stops halfway through a bad pixel or slice, turns four values on an RGB strip into
black, and reads back lists where the native one gives tuples. The native one is used as it is,
because a subclass that overrides its indexing cannot call it.
"""

from builtins import int, isinstance, len, tuple  # see core.picture

from adafruit_pixelbuf import PixelBuf
from micropython import const

from .. import checks
from ..core.copies import doublings
from ..core.picture import WHOLE, fits
from ..core.quantities import number

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Iterable, Sequence, overload

    from ..hints import Color


class ColorBuffer(PixelBuf):
    """Keeps red, green, blue and maybe white in that order."""

    def __init__(self, size: int, *, byteorder: str, brightness: float, auto_write: bool) -> None:
        super().__init__(0, byteorder=byteorder, brightness=brightness, auto_write=auto_write)
        self._length = size
        self._step = step = len(byteorder)
        self._put = _put_rgbw if step == 4 else _put_rgb
        self._rgb_count = size if step == 3 else 0
        self._colors = bytearray(size * step)
        self._copies = doublings(self._colors, step, size * step)

    def __len__(self) -> int:
        return self._length

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, key: int) -> tuple[int, ...]: ...
        @overload
        def __getitem__(self, key: slice) -> tuple[tuple[int, ...], ...]: ...

    def __getitem__(self, key: "int | slice") -> "tuple[object, ...]":
        if isinstance(key, slice):
            return tuple(map(self.__getitem__, range(len(self))[key]))
        start = checks.index("index", key, len(self)) * self._step
        return tuple(self._colors[start : start + self._step])

    def __setitem__(self, key: "int | slice", value: "Color | Sequence[Color]") -> None:
        # The usual case is spelled out, as a call would add a fifth to the time.
        if isinstance(value, tuple) and len(value) == 3:
            red, green, blue = value
            if not (isinstance(red, int) and isinstance(green, int) and isinstance(blue, int)):
                red = green = blue = -1
        elif isinstance(value, int):
            red = value >> 16
            green = value >> 8 & 0xFF
            blue = value & 0xFF
        else:
            red = green = blue = -1
        if (red | green | blue) >> 8 or not isinstance(key, int) or not 0 <= key < self._rgb_count:
            self._put_other(key, value)
        else:
            colors = self._colors
            key *= 3
            colors[key] = red
            colors[key + 1] = green
            colors[key + 2] = blue
        if self.auto_write:
            self.show()

    def fill(self, color: "Color") -> None:
        """Set every pixel to ``color``."""
        if not self._put(self._colors, 0, color):
            self._put_with_care(0, color)
        for target, source in self._copies:
            target[WHOLE] = source
        if self.auto_write:
            self.show()

    def show(self) -> None:
        """Send the colours to the LEDs."""
        self._transmit(self._colors)

    def _put_other(self, key: "int | slice", value: object) -> None:
        if not (
            isinstance(key, int)
            and -self._length <= key < self._length
            and self._put(self._colors, key * self._step, value)
        ):
            self._put_with_care(key, value)

    def _put_with_care(self, key: "int | slice", value: object) -> None:
        for index, color in _checked_colors(key, value, len(self), self.byteorder):
            self._put(self._colors, index * self._step, color)


def _put_rgb(colors: bytearray, start: int, color: object) -> bool:
    """Store a plain int, or a tuple of three, if it is a colour."""
    if isinstance(color, tuple) and len(color) == 3:
        red, green, blue = color
        if not (isinstance(red, int) and isinstance(green, int) and isinstance(blue, int)):
            return False
    elif isinstance(color, int):
        red = color >> 16
        green = color >> 8 & 0xFF
        blue = color & 0xFF
    else:
        return False
    if (red | green | blue) >> 8:
        return False
    colors[start] = red
    colors[start + 1] = green
    colors[start + 2] = blue
    return True


def _put_rgbw(colors: bytearray, start: int, color: object) -> bool:
    """The same, or a tuple of four. A grey without a white goes to the white LED."""
    if isinstance(color, tuple) and len(color) == 4 and fits(color, 255):
        for at in range(4):
            colors[start + at] = color[at]
    elif not _put_rgb(colors, start, color):
        return False
    elif colors[start] == colors[start + 1] == colors[start + 2]:
        colors[start + 3] = colors[start]
        colors[start] = colors[start + 1] = colors[start + 2] = 0
    else:
        colors[start + 3] = 0
    return True


def _checked_colors(
    key: "int | slice", value: object, length: int, order: str
) -> "Iterable[tuple[int, int | tuple[int, ...]]]":
    """What ``pixels[key] = value`` means, in any form that either ``PixelBuf`` takes.

    That is pairs of an index and a plain int or tuple of ints.
    """
    if not isinstance(key, slice):
        return [(checks.index("index", key, length), _color(value, order))]
    indexes = range(length)[key]
    count = len(indexes)
    if not checks.is_sequence(value) or _is_one_color(value, count):
        return zip(indexes, [_color(value, order)] * count)
    items, bpp = list(value), len(order)
    if len(items) == count * bpp and not any(map(checks.is_sequence, items)):
        items = [items[first : first + bpp] for first in range(0, len(items), bpp)]
    if len(items) != count:
        raise ValueError("%d colors do not fit %d pixels" % (len(items), count))
    return zip(indexes, [_color(item, order) for item in items])


def _is_one_color(value: object, count: int) -> bool:
    """A tuple of three or four numbers is, unless it can only be a packed colour a pixel."""
    if (
        not isinstance(value, tuple)
        or len(value) not in (3, 4)
        or any(map(checks.is_sequence, value))
    ):
        return False
    return len(value) != count or not any([checks.is_int(item) and item > 255 for item in value])


def _color(value: object, order: str) -> "int | tuple[int, ...]":
    if not checks.is_sequence(value):
        # A float, because colorwheel() gives one on some boards.
        value = int(number("A color", value)) if isinstance(value, float) else value
        return checks.integer("A color", value, 0, 0xFFFFFF)
    value = tuple(value)
    if not 3 <= len(value) <= len(order):
        raise ValueError("A color in %s cannot have %d values" % (order, len(value)))
    return tuple(map(_level, value))


def _level(value: object) -> int:
    """NeoPixel code often scales colours into floats."""
    level = value if type(value) is int else number("A color value", value)
    if not 0 <= level < 256:
        raise ValueError("A color value must be 0 to 255, not %s" % value)
    return int(level)
