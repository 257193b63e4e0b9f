"""One call at a time on a bus, whatever interrupts it."""

from micropython import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable, TypeVar, overload

    First = TypeVar("First")
    Second = TypeVar("Second")
    Call = tuple[Callable[..., object], object, object]


class Guard:
    """Puts off a call that interrupts another, and makes it before that one returns or raises.

    A callback or a signal handler cannot wait, as the code that it interrupted is waiting for it.
    """

    #: The running call's second argument, as a frame with a try has no room for it.
    second: object = None

    def __init__(self) -> None:
        #: The calls that were put off, latest first, and then None for the one that is running.
        self.calls: "list[Call | None]" = []

    if TYPE_CHECKING:

        @overload
        def run(self, action: Callable[[First, None], object], first: First) -> None: ...
        @overload
        def run(
            self, action: Callable[[First, Second], object], first: First, second: Second
        ) -> None: ...

    def run(self, action: "Callable[..., object]", first: object, second: object = None) -> None:
        """Call ``action(first, second)``, now or later. ``*args`` would allocate."""
        if self.calls:
            self.calls.insert(0, (action, first, second))
        else:
            # A board runs callbacks only at jumps, and there is none from here into the try.
            self.second = second
            self._enter(action, first)
            self.second = None  # or the guard might keep a dropped bus alive

    def _enter(self, action: "Callable[..., object]", first: object) -> None:
        try:
            self.calls.append(None)
            action(first, self.second)
            self.calls.pop()
            if self.calls:  # inside the try, since Ctrl-C strikes at a jump
                self._catch_up()
        except:
            if self.calls and not self.calls[-1]:  # now, as a full stack has no room for a call
                self.calls.pop()
            self._catch_up()
            raise

    def _catch_up(self) -> None:
        calls = self.calls
        failure = None
        while calls:
            try:
                while calls:  # inside the try, since Ctrl-C strikes at a loop's jump
                    call = calls[-1]
                    calls[-1] = None
                    if call:
                        call[0](call[1], call[2])
                    calls.pop()
            except BaseException as error:
                failure = failure or error
        if failure:
            raise failure
