"""Strips that are made of others: what `Group` and `Budget` share."""

from builtins import isinstance, len, list  # see picture
from sys import implementation

from micropython import const

from .. import checks
from .driver import Strip
from .picture import WHOLE
from .targets import adjust

if implementation.name == "circuitpython":  # where a bus needs none, but `adjust` runs user code
    from ..bus.guard import Guard
else:
    from ..bus import Guard

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable, Iterator, Sequence, TypeVar

    from .diagnostics import LEDFaults
    from .driver import Driver

    Result = TypeVar("Result")


def overwrite(picture: "list[int]", start: int, values: "Sequence[int]") -> None:
    """Put ``values`` into ``picture`` from ``start`` on, with no garbage."""
    at = len(values)
    if at == len(picture) and isinstance(values, list):  # which leaves the loop to C
        picture[WHOLE] = values
    else:
        while at:
            at -= 1
            picture[start + at] = values[at]


class Composite(Strip):
    """An operation reaches every member that it can, and then raises the first error."""

    def __init__(self, members: "Sequence[Strip]", auto_write: bool) -> None:
        self.auto_write = checks.boolean("auto_write", auto_write)
        #: The chips, in order.
        self.members = tuple(members)
        #: ``(member, error)`` for each member on which the last operation failed.
        self.failures: "list[tuple[Strip, Exception]]" = []
        self._guard = Guard()

    def __iter__(self) -> "Iterator[int]":
        return iter(self[:])

    @property
    def enabled(self) -> bool:
        """Whether any member is enabled. Setting it sets them all."""
        return any([member.enabled for member in self.members])

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._guard.run(type(self)._enable, self, checks.boolean("enabled", value))

    def adjust(self, change: "Callable[[Driver], None]") -> None:
        """Call ``change``, which makes settings, on each chip."""
        self._guard.run(type(self)._adjust, self, change)

    def refresh(self) -> None:
        """Send every member its settings and its picture again."""
        self._on_each(lambda member: member.refresh())

    def reset(self) -> None:
        """Bring every member back to the state of a new object."""
        self._on_each(lambda member: member.reset())

    def verify(self) -> bool:
        """Whether every member's readable registers match what was set."""
        return all(self._ask_each(lambda member: member.verify()))

    def check_leds(self) -> "LEDFaults":
        """Test one member after another. The indexes are those of the whole.

        ``short`` covers the members that can find shorts, and is None if none can.
        """
        results = self._ask_each(lambda member: member.check_leds())
        opened, shorted, first = [], [], 0
        for member, faults in zip(self.members, results):
            opened += [first + channel for channel in faults.open]
            shorted += [first + channel for channel in faults.short or ()]
            first += len(member)
        from .diagnostics import LEDFaults

        finds_shorts = any([faults.short is not None for faults in results])
        return LEDFaults(tuple(opened), tuple(shorted) if finds_shorts else None)

    def deinit(self) -> None:
        """Turn every member's LEDs off, and put it to sleep."""
        self._guard.run(Composite._deinit, self)

    def _enable(self, value: bool) -> None:
        self._visit(lambda member: setattr(member, "enabled", value))

    def _adjust(self, change: "Callable[[Driver], None]") -> None:
        self._visit(lambda member: adjust(member, change))

    def _deinit(self, _: None) -> None:
        self._start()
        for member in self.members:  # with no lambda, so that a full heap does not stop it
            try:
                member.deinit()
            except Exception as error:
                self._note(member, error)
        self._finish()

    def _on_each(self, action: "Callable[[Strip], None]") -> None:
        self._guard.run(Composite._visit, self, action)

    def _ask_each(self, question: "Callable[[Strip], Result]") -> "list[Result]":
        from .diagnostics import at_once

        return at_once(self._guard, self, self._visit, question)

    def _visit(self, action: "Callable[[Strip], Result]") -> "list[Result]":
        self.pwm_picture.check_open()
        self._start()
        results = []
        for member in self.members:
            try:
                results.append(action(member))
            except Exception as error:
                self._note(member, error)
        self._finish()
        return results

    def _start(self) -> None:
        if self.failures:
            self.failures = []

    def _note(self, member: "Strip", error: Exception) -> None:
        self.failures.append((member, error))
        if hasattr(error, "add_note"):  # CPython prints it under the traceback
            error.add_note("on member %d, %r" % (self.members.index(member), member))

    def _finish(self) -> None:
        if self.failures:
            raise self.failures[0][1]
