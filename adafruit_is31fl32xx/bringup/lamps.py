"""Lighting one LED at a time, and naming it."""

from time import sleep

from micropython import const

from ..core.picture import Channels
from ..core.quantities import number
from ..core.targets import chips_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable, Sequence

    from ..core.diagnostics import LEDFaults
    from ..core.driver import Driver, Strip
    from ..hints import Say

# With these, where a chip has them, its LEDs follow their PWM values. What darkens comes first.
_PLAIN = (
    ("dc_mode", False),
    ("display_mode", "picture"),
    ("rgb_mode", False),
    ("slow_pwm_enabled", False),
    ("blink", False),
    ("blanked", False),
    ("output_enabled", True),
    ("enabled", True),
)


def dim(chip: "Driver") -> int:
    """A PWM value that is easy to see, and to look at."""
    return chip.max_value // 16 + 1


def pin_name(chip: "Driver", channel: int) -> str:
    """The datasheet's name for an output, and along a chain its chip's place too."""
    count = len(chip.units) or 1
    place, channel = divmod(channel, len(chip) // count)
    name = "%s%d" % (chip.first_pin[:-1], int(chip.first_pin[-1]) + channel)
    return "chip %d %s" % (place, name) if count > 1 else name


class _Loan:
    """One chip, and how it was found."""

    def __init__(self, chip: "Driver") -> None:
        chip.pwm_picture.check_open()
        self._chip = chip
        self._picture = chip[:]
        self._ram = chip.register_accessor.ram
        self._settings: "list[tuple[str, object]]" = []

    def borrow(self) -> None:
        chip = self._chip
        chip.pwm_picture.fill(0)
        chip.show()
        for name, plain in _PLAIN:
            before: object = getattr(chip, name, plain)
            wanted: object = plain
            if isinstance(before, Channels):
                wanted, before = [plain] * before.length, before[:]
            if before != wanted:
                self._settings.append((name, before))
                setattr(chip, name, wanted)

    def return_settings(self) -> None:
        try:
            for name, before in reversed(self._settings):
                setattr(self._chip, name, before)
        except BaseException:  # they go with the next transfer, ahead of the picture
            registers = self._chip.register_accessor
            registers.ram = self._ram
            registers.sender.stale = True
            raise

    def return_picture(self) -> None:
        self._chip.pwm_picture.store(self._picture, 0)
        self._chip.show()


class Lamps:
    """The outputs of some chips, end to end. ``with`` borrows them, and puts everything back."""

    def __init__(self, chips: "Sequence[Driver]") -> None:
        self.chips = chips
        #: Those that `check` has found to have no test of their LEDs.
        self.unchecked: "list[Driver]" = []
        #: If this is a list, a chip whose bus fails is noted here and skipped from then on.
        self.failures: "list[tuple[Driver, OSError]] | None" = None
        self._loans: "list[_Loan]" = []

    def __len__(self) -> int:
        return sum(map(len, self.chips))

    def locate(self, index: int) -> "tuple[Driver, int]":
        """The chip that has this output, and its own index for it."""
        channel = index
        for chip in self.chips:
            if 0 <= channel < len(chip):
                return chip, channel
            channel -= len(chip)
        raise IndexError("index must be 0 to %d, not %d" % (len(self) - 1, index))

    def name(self, index: int) -> str:
        """Such as ``OUT4 (index 3)``."""
        chip, channel = self.locate(index)
        where = " of %r" % chip if len(self.chips) > 1 else ""
        return "%s (index %d)%s" % (pin_name(chip, channel), index, where)

    def light(self, index: int, is_lit: bool) -> None:
        """Turn one output dimly on, or off."""
        chip, channel = self.locate(index)
        chip.pwm_picture.put(channel, dim(chip) if is_lit else 0)
        self._attempt(chip, chip.show)

    def has_failed(self, chip: "Driver") -> bool:
        """Whether ``chip`` is among the `failures`."""
        return any([chip is failed for failed, _ in self.failures or ()])

    def __enter__(self) -> "Lamps":
        try:
            for chip in self.chips:
                self._loans.append(_Loan(chip))
                self._attempt(chip, self._loans[-1].borrow)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *args: object) -> None:
        failure: "BaseException | None" = self.failures[0][1] if self.failures else None
        loans, self._loans = self._loans, []
        for step in (_Loan.return_settings, _Loan.return_picture):  # or a picture would flash
            for loan in loans:
                try:
                    step(loan)
                except BaseException as error:  # the rest may still go through
                    failure = failure or error
        if failure:
            raise failure

    def _attempt(self, chip: "Driver", action: "Callable[[], None]") -> None:
        try:
            action()
        except OSError as error:
            if self.failures is None:
                raise
            self.failures.append((chip, error))


def lamps_of(strip: "Strip") -> Lamps:
    """Those of a chip, a `Group` or a `Budget`."""
    return Lamps(chips_of(strip))


def walk(lamps: Lamps, seconds: float, say: "Say") -> None:
    """Light each output in turn, and say which. One chip that fails does not stop the others."""
    if not 0 <= number("seconds", seconds) <= 3600:
        raise ValueError("seconds must be 0 to 3600, not %s" % seconds)
    lamps.failures = [] if len(lamps.chips) > 1 else None
    with lamps:
        for index in range(len(lamps)):
            if not lamps.has_failed(lamps.locate(index)[0]):
                say(lamps.name(index))
                lamps.light(index, True)
                sleep(seconds)
                lamps.light(index, False)
        for chip in filter(lamps.has_failed, lamps.chips):
            say("%r does not answer." % chip)


def check(lamps: Lamps, say: "Say", unused: "Sequence[int]" = ()) -> "LEDFaults | None":
    """``check_leds()`` on each chip that can, or None. Outputs that are ``unused`` may be open."""
    opened: "list[int]" = []
    shorted: "list[int] | None" = None
    faults, first = None, 0
    for chip in lamps.chips:
        try:
            faults = chip.check_leds()
        except NotImplementedError as reason:
            lamps.unchecked.append(chip)
            say("Only your eyes can judge these LEDs. %s" % reason)
        else:
            opened += [first + at for at in faults.open if first + at not in unused]
            if faults.short is not None:
                shorted = (shorted or []) + [first + at for at in faults.short]
        first += len(chip)
    if faults is None:
        return None
    for index in opened:
        say("%s is open: its LED is missing, reversed or badly soldered." % lamps.name(index))
    for index in shorted or ():
        say("%s is shorted." % lamps.name(index))
    if not opened and not shorted:
        say("check_leds() finds no open%s LED." % ("" if shorted is None else " or shorted"))
    from ..core.diagnostics import LEDFaults

    return LEDFaults(tuple(opened), None if shorted is None else tuple(shorted))
