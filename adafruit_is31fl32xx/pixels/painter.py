"""From 8-bit colours to PWM values at a chip's depth: gamma, brightness and white balance."""

from builtins import int, len  # see core.picture

from micropython import const

from ..bus import Guard
from ..core.curves import curve

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable, Sequence

    from ..core.driver import Strip
    from .floors import Floors

    Colors = Sequence[tuple[float, float]]
    Made = dict[float, Sequence[int]]

_ONE = const(1 << 21)  # a factor of 1, fine enough to be within a step at 16 bits
_FULL = [_ONE]  # the factors when every colour is alike, and none is dimmed
_AS_IS = range(256)  # the table that changes nothing


class Painter:
    """Turns a buffer of ``length`` levels into values, hands them to ``take``, and shows them.

    Gamma is a table, which is slow to build. The factors stay outside it, so they are cheap to
    change, and are whole numbers, since a float is an allocation on MicroPython.
    """

    def __init__(
        self, strip: "Strip", take: "Callable[[Sequence[int], int], None]", length: int
    ) -> None:
        self.brightness = 1.0
        #: The gamma and the balance of each colour of the buffer, or one pair for them all.
        self.colors: "Colors" = ()
        #: What keeps dim colours lit, if anything.
        self.floors: "Floors | None" = None
        self.is_closed = False
        self._picture = strip.pwm_picture
        self._send = strip.show
        self._take = take
        self._run = Guard().run
        self._values = [0] * length
        self._tables: "list[Sequence[int]]" = []
        # What the tables and the factors were made for.
        self._top = 0
        self._colors: "Colors" = ()
        self._brightness = -1.0

    def show(self, buffer: bytearray) -> None:
        """Convert ``buffer``, and show it."""
        self._run(_show, self, buffer)
        self._send()  # outside the guard, as a Pico's stack is small

    def _show(self, buffer: bytearray) -> None:
        if self._picture.limit != self._top or self.colors is not self._colors or self.is_closed:
            self._make_tables(self.colors)
        if self.brightness is not self._brightness:
            self._make_factors(self.brightness)
        values: "list[int] | bytearray" = self._values
        if self._factors != _FULL:
            for color in range(len(self._tables)):
                self._dim_color(buffer, color)
        elif self._tables[0] is _AS_IS and not self.floors:
            values = buffer
        else:
            _look_up(self._values, buffer, self._tables[0])
        if self.floors and self._brightness:
            self.floors.lift(self._values, buffer, self._colors)
        self._take(values, self._top)

    def _make_tables(self, colors: "Colors") -> None:
        if self.is_closed:
            raise ValueError("Pixels was used after deinit()")
        self._picture.check_open()
        top = self._picture.top
        made: "Made" = {1: _AS_IS} if top == 255 else {}
        for at in range(len(self._colors) if top == self._top else 0):
            made[self._colors[at][0]] = self._tables[at]
        self._colors = ()  # until all is made, as the heap may run out
        self._tables = _tables(colors, top, made)
        self._factors = [0] * len(colors)
        self._brightness, self._top, self._colors = -1.0, top, colors

    def _make_factors(self, brightness: float) -> None:
        self._brightness = -1.0  # until all are made
        for color in range(len(self._colors)):
            self._factors[color] = int(brightness * self._colors[color][1] * _ONE + 0.5)
        self._brightness = brightness

    def _dim_color(self, buffer: bytearray, at: int) -> None:
        _dim(self._values, buffer, self._tables[at], self._factors[at], at, len(self._tables))


_show = Painter._show


def _tables(colors: "Colors", top: int, made: "Made") -> "list[Sequence[int]]":
    """A table for each colour. None is built for a gamma that has one ``made``."""
    tables = []
    for at in range(len(colors)):
        gamma = colors[at][0]
        if gamma not in made:
            made[gamma] = curve(256, top, gamma)
        tables.append(made[gamma])
    return tables


def _look_up(values: "list[int]", buffer: bytearray, table: "Sequence[int]") -> None:
    at = len(buffer)
    while at:
        at -= 1
        values[at] = table[buffer[at]]


def _dim(
    values: "list[int]", buffer: bytearray, table: "Sequence[int]", factor: int, at: int, step: int
) -> None:
    """Every ``step``-th level from ``at`` on. A variable more would put its frame on the heap."""
    fraction = factor & 0xFF  # in two parts, so that no product reaches 2**30
    factor >>= 8
    at += len(buffer)
    while at >= step:
        at -= step
        value = table[buffer[at]]
        values[at] = value * factor + (value * fraction >> 8) + 0x1000 >> 13
