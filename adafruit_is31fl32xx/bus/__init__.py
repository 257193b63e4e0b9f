"""Bytes onto wires. `Link` is what every bus has: one device's use of it, under its lock."""

from sys import implementation
from time import sleep

from micropython import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any, Callable, TypeVar

    from ..hints import Buffer
    from .guard import Guard

    Argument = TypeVar("Argument")
elif implementation.name == "cpython":
    from .threads import SignalGuard as Guard
elif implementation.name == "circuitpython":

    class Guard:
        """CircuitPython has neither callbacks nor threads, so nothing interrupts a transfer."""

        calls = ()

        def run(self, action: "Callable", first: object, second: object = None) -> None:
            """Call ``action(first, second)``."""
            action(first, second)

else:
    try:
        import _thread  # noqa: F401

        from .thread_guard import ThreadGuard as Guard
    except ImportError:
        from .guard import Guard

_guards: "dict[int, Guard]" = {}


def guard_of(bus: object) -> Guard:
    """The guard of this very object, which need not be hashable, and is not kept alive.

    A board cannot tell when a bus is gone, so all after its 16th share one, and the heap lasts.
    """
    key = id(bus)  # a later bus may have the same
    if len(_guards) >= 16 and key not in _guards and implementation.name != "cpython":
        key = 0
    return _guards.setdefault(key, Guard())


def keep_at_hand(obj: object, *args: str) -> None:
    """Copy these attributes from its class to ``obj``, for the path that draws a frame.

    MicroPython finds them sooner there, and need not allocate a bound method to pass one on.
    """
    for name in args:
        setattr(obj, name, getattr(obj, name))


class Link:
    """Takes the lock without ever hanging on it, and gives it back whatever happens.

    That is why ``I2CDevice`` and ``SPIDevice`` are not used: they wait for ever, and an error or
    Ctrl-C on the way in leaves the bus locked.
    """

    address: "int | None"
    #: The chip's part number.
    name: str
    #: Whether a chip that is not there makes a write fail.
    acknowledges: bool
    #: Whether the chip has been heard from.
    answered = False
    #: Why nothing can be read, if that is so.
    write_only = ""

    def __init__(self, bus: "Any", root: object) -> None:
        """``root`` is the object that all devices on the same wires have in common."""
        self.bus = bus
        self.guard = guard_of(root)
        keep_at_hand(self, "hold", "send")

    if TYPE_CHECKING:

        def send(self, buffer: Buffer, start: int = 0, end: int = 0) -> None:
            """Send ``buffer``, or ``buffer[start:end]``, as one transfer. The link must be held."""

        def read(self, address: int, count: int) -> bytearray:
            """Read ``count`` registers from ``address`` on, if the bus can."""

    def write(self, buffer: "Buffer") -> None:
        """Send ``buffer`` as one transfer."""
        self.hold(self.send, buffer)

    def hold(self, action: "Callable[[Argument], None]", value: "Argument") -> None:
        """Call ``action(value)`` with the bus locked."""
        self._tries = 2000  # a frame with a try has no room for it
        while True:
            try:
                if self.bus.try_lock():
                    action(value)
                    self.bus.unlock()
                    return
            except:  # Ctrl-C can come inside try_lock(), or just before unlock()
                self._release()
                raise
            self._tries -= 1
            if not self._tries:
                raise RuntimeError(
                    "The bus stays locked: is there a try_lock() with no unlock(),"
                    " or did this interrupt another driver?"
                )
            sleep(0.001)

    def _release(self) -> None:
        try:
            self.bus.unlock()
        except ValueError:  # some buses object if they were not locked after all
            pass
