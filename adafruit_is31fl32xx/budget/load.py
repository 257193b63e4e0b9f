"""What one member of a `Budget` draws from the supply.

A draw is a whole number, since a float is an allocation on MicroPython, and is never too low.
Its unit is one step in 16 bits of the budget's strongest channel.
"""

from builtins import len, max, sum  # see core.picture

from micropython import const

from ..core.depth import bits_short
from ..core.resistors import full_scale, with_resistors

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..core.driver import Strip

#: A factor or a weight of 1. Times a 16-bit value, it stays below 2**30.
ONE = const(1 << 14)
#: The draw of the strongest channel at full duty.
FULL = const(1 << 16)


class Load:
    """The channels of a ``member``, which start at ``first`` among the budget's."""

    def __init__(self, member: "Strip", first: int, rset: object) -> None:
        self.member = member
        #: The most that the member's LEDs can be drawing.
        self.held = 0
        #: Whether that is only so because its picture is unknown.
        self.is_unknown = False
        #: What they would draw with the wanted picture, and with that picture dimmed.
        self.wanted = self.next = 0
        self._first = first
        self._chips = [
            (chip, full_scale(chip, ohms)) for chip, ohms in with_resistors(member, rset)
        ]
        self._registers = [chip.register_accessor for chip, _ in self._chips]
        self._settings: "Sequence[object]" = [None] * len(self._chips)
        self._values = [0] * len(member)  # on the member's own scale

    def has_new_settings(self) -> bool:
        """Whether `measure` is due. Every change replaces a chip's RAM copy."""
        for place in range(len(self._registers)):
            if self._registers[place].ram is not self._settings[place]:
                return True
        return False

    def measure(self) -> "tuple[float, list[float]]":
        """The mA that flow whatever the picture, and those that each channel adds at full duty.

        A sleeping chip counts as awake, because what it is sent appears when it wakes.
        """
        self._measured = [registers.ram for registers in self._registers]
        fixed, slopes = 0.0, []
        for chip, most in self._chips:
            for channel in range(len(chip)):
                dark = most * chip.current_share(channel, 0)
                fixed += dark
                slopes.append(most * chip.current_share(channel, 1) - dark)
        return fixed, slopes

    def weigh(self, weights: "list[int]", top: int, old_unit: float) -> None:
        """Take what came of `measure`: a weight a channel, for wanted values of 0 to ``top``.

        ``old_unit`` is the unit of draws until now, in the new one.
        """
        picture = self.member.pwm_picture
        self._weights = weights
        self._is_even = min(weights) == max(weights)
        self._top = picture.top
        self._widen = bits_short(top, FULL - 1)  # from a wanted value to 16 bits
        self._shift = 14 + bits_short(picture.top, top)  # from a dimmed one to the member's scale
        is_shown = all([each.sender.is_shown() for each in self._registers])
        if is_shown or self.has_new_settings():
            self.is_unknown = not is_shown
            values = picture[:] if is_shown else [picture.top] * len(weights)
            self.held = _draw(values, weights, 0, 14 - bits_short(picture.top, FULL - 1))
        else:  # it has failed, and still draws no more than it might before
            self.held = -int(-self.held * old_unit // 1)
        self._settings = self._measured  # only now, so that a refusal is met again

    def foresee(self, wanted: "Sequence[int]") -> int:
        """Work out and return `wanted`, from the budget's whole picture."""
        if self._is_even and len(wanted) == len(self._weights):  # which leaves the loop to C
            self.wanted = times(sum(wanted) << self._widen, self._weights[0])
        else:
            self.wanted = _draw(wanted, self._weights, self._first, 14 - self._widen)
        return self.wanted

    def show(self, wanted: "Sequence[int]", factor: int) -> None:
        """Show its part of ``wanted``, dimmed. If that fails, either picture may be lit."""
        _dim(self._values, wanted, self._first, factor, self._shift)
        draw = times(self.wanted, factor)
        self.held = max(self.held, draw)
        self.member.pwm_picture.take(self._values, self._top)
        self.member.show()
        self.held = draw
        self.is_unknown = False


def times(draw: int, factor: int) -> int:
    """``draw * factor / ONE``, rounded up, with no product that reaches 2**30."""
    return (draw >> 14) * factor + ((draw & ONE - 1) * factor + ONE - 1 >> 14)


def _draw(values: "Sequence[int]", weights: "list[int]", first: int, shift: int) -> int:
    total = at = len(weights)  # one a channel, for what the shift drops
    while at:
        at -= 1
        total += values[first + at] * weights[at] >> shift
    return total


def _dim(values: "list[int]", wanted: "Sequence[int]", first: int, factor: int, shift: int) -> None:
    at = len(values)
    while at:
        at -= 1
        values[at] = wanted[first + at] * factor >> shift
