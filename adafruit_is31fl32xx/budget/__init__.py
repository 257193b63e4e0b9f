"""A limit on what all the LEDs draw together."""

from builtins import len  # see core.picture

from micropython import const

from ..core.composite import Composite
from ..core.quantities import number
from ..core.resistors import one_a_member
from ..core.targets import adjust, checked_strip
from .load import FULL, ONE, Load, times
from .picture import WantedPicture

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable, Sequence

    from ..core.driver import Driver, Strip
    from ..hints import Ohms


class Budget(Composite):
    """A chip or a `Group` whose pictures are dimmed evenly, just enough, before they are sent.

    Use it wherever a chip's channels go. Values read back as written. It follows the chips'
    settings from its next `show` on, and bounds the average, not the peak within a PWM cycle.

    :param chip: any chip whose current formula is known, or a `Group` of them
    :param milliamps: the most that the LEDs may draw in all
    :param rset: the resistor on the ISET or R_EXT pin in ohms; for a `Group`, one or one a member
    :param auto_write: whether each change is shown at once, or waits for `show`
    """

    pwm_picture: WantedPicture

    def __init__(
        self, chip: "Strip", milliamps: float, rset: "Ohms", *, auto_write: bool = True
    ) -> None:
        self._milliamps = number("milliamps", milliamps)
        if self._milliamps <= 0:
            raise ValueError("milliamps must be above 0, not %s" % milliamps)
        members: "Sequence[Strip]" = (checked_strip(chip),)
        resistors: "Sequence[object]" = (rset,)
        if isinstance(chip, Composite) and not isinstance(chip, Budget):
            members, resistors = chip.members, one_a_member(chip.members, rset)
        super().__init__(members, auto_write)
        chip.pwm_picture.check_open()
        self.pwm_picture = WantedPicture(self._guard, chip.pwm_picture)
        self._put = self.pwm_picture.put
        self._length = len(chip)
        self._loads, first = [], 0
        for member, ohms in zip(members, resistors):
            self._loads.append(Load(member, first, ohms))
            first += len(member)
        self._strongest = 1.0  # the mA of a channel with a weight of ONE
        self._weigh()
        self._check_allowance()
        if self.auto_write and self._is_over() and not any([x.is_unknown for x in self._loads]):
            self.show()

    def __repr__(self) -> str:
        return "Budget(%s, %s mA)" % (", ".join(map(repr, self.members)), self._milliamps)

    @property
    def milliamps(self) -> float:
        """The budget."""
        return self._milliamps

    def show(self) -> None:
        """Dim the picture if need be, and send it. Members that will draw less go first."""
        self._guard.run(Budget._show, self)

    def refresh(self) -> None:
        """Show the picture, and send every member its settings and its picture again."""
        try:
            self.show()
        finally:
            super().refresh()

    def reset(self) -> None:
        """Go dark, and bring every member back to the state of a new object."""
        self.pwm_picture.fill(0)
        super().reset()

    def _enable(self, value: bool) -> None:
        self.pwm_picture.check_open()
        if value:
            self._weigh()
        if value and self._is_over():  # a setting was raised while the chips slept
            self._adjust(lambda chip: setattr(chip, "enabled", True))
        else:
            super()._enable(value)

    def _adjust(self, change: "Callable[[Driver], None]") -> None:
        """In the dark, as the picture may be too much for the new settings."""

        def darken_and_change(member: "Strip") -> None:
            self._loads[self.members.index(member)].show(self.pwm_picture.values, 0)
            adjust(member, change)

        self._weigh()
        try:
            self._visit(darken_and_change)
        finally:
            failures = self.failures
            self._show(None)
            self.failures = failures

    def _is_over(self) -> bool:
        return sum([load.held for load in self._loads]) > self._allowance

    def _show(self, _: None) -> None:
        self.pwm_picture.check_open()
        self._start()
        loads = self._loads
        for place in range(len(loads)):
            if loads[place].has_new_settings():
                self._weigh()
        factor = self._factor(self.pwm_picture.values)
        if len(loads) == 1:
            self._show_load(loads[0], factor)
        else:
            self._show_falling(factor)
            self._show_rising(factor)
        self._finish()
        self._check_allowance()

    def _factor(self, wanted: "Sequence[int]") -> int:
        """What to multiply the picture by, over `ONE`."""
        total = 0
        for place in range(len(self._loads)):
            total += self._loads[place].foresee(wanted)
        if total <= self._allowance:
            return ONE
        allowance = self._allowance - len(self._loads)  # each load's draw is rounded up again
        while total >> 16:
            total = total + 1 >> 1
            allowance >>= 1
        return allowance * ONE // total if allowance > 0 else 0

    def _show_falling(self, factor: int) -> None:
        """A member with an unknown picture may be about to draw more, so it goes dark first."""
        for place in range(len(self._loads)):
            load = self._loads[place]
            load.next = times(load.wanted, factor)
            if load.is_unknown:
                self._show_load(load, 0)
            elif load.next <= load.held:
                self._show_load(load, factor)

    def _show_rising(self, factor: int) -> None:
        """Each only if it fits, as a member that failed may still draw what it did."""
        room = self._allowance
        for place in range(len(self._loads)):
            room -= self._loads[place].held
        for place in range(len(self._loads)):
            load = self._loads[place]
            if 0 < load.next - load.held <= room:
                room -= load.next - load.held
                self._show_load(load, factor)

    def _show_load(self, load: Load, factor: int) -> None:
        try:
            load.show(self.pwm_picture.values, factor)
        except Exception as error:
            self._note(load.member, error)

    def _weigh(self) -> None:
        """Turn the chips' settings into whole-number weights, and the budget into their unit."""
        measures = [load.measure() for load in self._loads]
        strongest = max([max(slopes) for _, slopes in measures]) or 1.0
        self._fixed = sum([fixed for fixed, _ in measures])
        # Past the draw of a full picture, more budget makes no difference.
        channels = min((self._milliamps - self._fixed) / strongest, len(self) + 1)
        self._allowance = int(max(channels, 0) * FULL)
        for load, (_, slopes) in zip(self._loads, measures):
            weights = [-int(-slope / strongest * ONE // 1) for slope in slopes]  # rounded up
            load.weigh(weights, self.pwm_picture.top, self._strongest / strongest)
        self._strongest = strongest

    def _check_allowance(self) -> None:
        if self._fixed > self._milliamps:
            raise ValueError(
                "Outputs in dc_mode draw %.1f mA whatever the picture, above the budget of %s"
                % (self._fixed, self._milliamps)
            )
