"""A stand-in for CircuitPython's built-in ``PixelBuf``, which cannot run on a host.

It has the differences that a subclass can observe, as read from the C source: indexing that
``super()`` and ``hasattr`` cannot reach, no private attributes, tuples read back, and a
brightness of its own that never calls an overriding property.
"""

from types import SimpleNamespace
from weakref import WeakKeyDictionary

_state = WeakKeyDictionary()  # the C struct


class _Native(type):
    def __getattribute__(cls, name):
        if name in ("__getitem__", "__setitem__"):
            raise AttributeError(name)
        return super().__getattribute__(name)


class PixelBuf(metaclass=_Native):
    def __init_subclass__(cls):
        assert not {"__getitem__", "__setitem__"} & vars(cls).keys(), "super() has no indexing"

    def __init__(self, size, *, byteorder="BGR", brightness=1.0, auto_write=False):
        black = (0,) * len(byteorder)
        _state[self] = SimpleNamespace(
            order=byteorder, brightness=brightness, auto_write=auto_write, colors=[black] * size
        )

    bpp = property(lambda self: len(_state[self].order))
    byteorder = property(lambda self: _state[self].order)
    brightness = property(lambda self: _state[self].brightness)
    auto_write = property(
        lambda self: _state[self].auto_write,
        lambda self, value: setattr(_state[self], "auto_write", bool(value)),
    )

    def __len__(self):
        return len(_state[self].colors)

    def __getitem__(self, index):
        return tuple(_state[self].colors[index])

    def __setitem__(self, index, value):
        colors, bpp = _state[self].colors, self.bpp
        if isinstance(index, slice):
            count = len(colors[index])
            if len(value) not in (count, count * bpp):
                raise ValueError("Unmatched number of items on RHS")
            if len(value) != count:
                value = [tuple(value[at : at + bpp]) for at in range(0, len(value), bpp)]
            colors[index] = [_parse(color, bpp) for color in value]
        else:
            colors[index] = _parse(value, bpp)
        if _state[self].auto_write:
            PixelBuf.show(self)

    def fill(self, color):
        self[:] = [color] * len(self)

    def show(self):
        state = _state[self]
        scale = int(state.brightness * 256)
        levels = [color["RGBW".index(name)] for color in state.colors for name in state.order]
        self._transmit(bytearray(level * scale // 256 for level in levels))


def _parse(color, bpp):
    if isinstance(color, (int, float)):
        color = (int(color) >> 16, int(color) >> 8, int(color))
    if not isinstance(color, (tuple, list)):
        raise TypeError("object is not a tuple or list")
    if len(color) not in (3, 4):
        raise ValueError("color length must be 3-4")
    levels = tuple(int(level) & 0xFF for level in color)
    if bpp == 4 and len(levels) == 3 and len(set(levels)) == 1:
        return (0, 0, 0, levels[0])
    return (*levels, 0)[:bpp]
