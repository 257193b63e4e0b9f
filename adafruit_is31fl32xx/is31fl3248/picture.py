"""A chain's picture, in the order of the wire."""

from array import array
from builtins import isinstance  # see core.picture
from struct import pack_into
from sys import implementation

from micropython import const

from ..core.copies import doublings
from ..core.deep_picture import DeepPicture
from ..core.picture import WHOLE, fits

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..bus.guard import Guard

_COPYABLE = (list, tuple)


class ChainPicture(DeepPicture):
    """The farthest chip goes first, and within it the highest channel. Values are left-aligned.

    A ``gap`` of 1 leaves a byte between chips, for a command.
    """

    is_indivisible = True

    def __init__(self, guard: "Guard", name: str, count: int, gap: int) -> None:
        size = (96 + gap) * count - gap
        super().__init__(guard, name, 48 * count, size)
        self._offsets = range(size - 2, -1, -2)
        if gap:
            offsets = (size - 2 - 2 * channel - channel // 48 for channel in range(48 * count))
            self._offsets = array("I", offsets)
            self._copies = doublings(self._spare, 2, 96) + doublings(self._spare, 97, size)
        self._layout = "x".join(["48H"] * count) if gap else "%dH" % self.length
        # CircuitPython passes arguments on a stack that has room for few.
        self._in_one = count <= 2 or implementation.name != "circuitpython"
        self._one_chip = [0] * 48
        self._backwards = self._one_chip if count == 1 else []

    def set_depth(self, bits: int) -> None:
        # 8 bits in the high byte are a word with its bytes swapped, which needs no shift.
        order = "<" if bits == 8 else ">"
        self._shift = 4 if bits == 12 else 0
        self._word, self._words, self._chip_format = (
            order + "H",
            order + self._layout,
            order + "48H",
        )
        super().set_depth(bits)

    def _pack(self, values: "Sequence[int]") -> bool:
        if self._in_one and not self._shift and isinstance(values, _COPYABLE):
            backwards = self._backwards
            backwards[WHOLE] = values
            backwards.reverse()
            pack_into(self._words, self._spare, 0, *backwards)
            return True
        if not fits(values, self.limit):  # a numpy integer could overflow in the shift
            return False
        for first in range(0, self.length, 48):
            self._pack_chip(values, first + 47)
        return True

    def _pack_chip(self, values: "Sequence[int]", last: int) -> None:
        words = self._one_chip
        for place in range(48):
            words[place] = values[last - place] << self._shift
        pack_into(self._chip_format, self._spare, self._offsets[last], *self._one_chip)
