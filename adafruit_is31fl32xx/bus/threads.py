"""A real lock around a Blinka bus, whose own ``try_lock`` is a flag that two threads can both win.

Only CPython imports this.
"""

from threading import Lock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# By id, as a bus need not be hashable. A later bus that gets the same id just reuses the lock.
_locks: "dict[int, Lock]" = {}


class ThreadSafe:
    """``bus``, with ``try_lock`` as one indivisible step."""

    def __init__(self, bus: "Any") -> None:
        self._bus = bus
        self._lock = _locks.setdefault(id(bus), Lock())

    def try_lock(self) -> bool:
        """Take the bus if it is free."""
        with self._lock:
            return self._bus.try_lock()

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._bus, name)
