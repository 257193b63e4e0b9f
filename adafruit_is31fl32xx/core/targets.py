"""What a helper is given to work on."""

from micropython import const

from .. import checks
from .driver import Driver, Strip

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable, Sequence

    class Compound(Strip):
        """Any strip that is no `Driver`: see `Composite`, which imports this."""

        members: Sequence[Strip]

        def adjust(self, change: Callable[[Driver], None]) -> None: ...


def checked_strip(chip: object) -> "Driver | Compound":
    """``chip``, if it is one of our chips or is made of them."""
    if not isinstance(chip, Strip):
        raise checks.wrong_type("chip", "an IS31FL32xx chip or a Group", chip)
    return chip  # type: ignore[return-value]


def chips_of(strip: Strip) -> "list[Driver]":
    """The chips behind a chip, a `Group` or a `Budget`, in the order of their channels."""
    strip = checked_strip(strip)
    if isinstance(strip, Driver):
        return [strip]
    return [chip for member in strip.members for chip in chips_of(member)]


def adjust(strip: Strip, change: "Callable[[Driver], None]") -> None:
    """Call ``change`` on a chip, or on each chip of a `Group` or a `Budget`."""
    strip = checked_strip(strip)
    if isinstance(strip, Driver):
        change(strip)
    else:
        strip.adjust(change)
