"""The guard of CPython, which has threads and signals. No board imports this."""

from __future__ import annotations

from collections.abc import Callable
from threading import RLock, get_ident, main_thread

from .guard import Guard

# The guard that each thread has been waiting a while for.
_awaited: dict[int, SignalGuard] = {}


class SignalGuard(Guard):
    """Another thread waits its turn, and so gets its own results and errors.

    A signal's handler can run between any two steps, so the arguments stay in local variables.
    The lock also makes up for Blinka's ``try_lock``, a flag that two threads can both win.
    """

    def __init__(self) -> None:
        super().__init__()
        self.lock = RLock()
        self._owner = 0

    def run(self, action: Callable[..., object], first: object, second: object = None) -> None:
        """As `Guard.run`, once no other thread is inside."""
        try:
            if self.lock.acquire(False) or self._wait((action, first, second)):
                self._run(action, first, second)
        finally:
            try:
                self.lock.release()
            except RuntimeError:  # it was never taken
                pass

    def _run(self, action: Callable[..., object], first: object, second: object) -> None:
        if self.calls:
            self.calls.insert(0, (action, first, second))
            return
        self._owner = get_ident()
        self._enter(lambda *_: action(first, second), None)

    def _wait(self, call: tuple[Callable[..., object], object, object]) -> bool:
        """Take the lock, or else leave ``call`` to an owner that cannot go on until we do.

        That is a group's thread, waiting for the bus on which a signal has interrupted us.
        """
        try:
            while not self.lock.acquire(timeout=0.02):
                _awaited[get_ident()] = self
                if get_ident() == main_thread().ident and self._leave_to_owner(call):
                    return False
            return True
        finally:
            _awaited.pop(get_ident(), None)

    def _leave_to_owner(self, call: tuple[Callable[..., object], object, object]) -> bool:
        awaited = _awaited.get(self._owner)
        if not awaited or not awaited.lock.acquire(False):
            return False
        try:
            is_stuck = _awaited.get(self._owner) is awaited and bool(self.calls)
            if is_stuck:
                self.calls.insert(0, call)
            return is_stuck
        finally:
            awaited.lock.release()
