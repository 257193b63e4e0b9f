"""A group member's ``show()`` in two steps, so that all can be loaded before any is latched."""

from micropython import const

from ..core.driver import Driver

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any

    from ..core.driver import Strip

_UNLOADED, _LOADED, _DONE = 0, 1, 2
# A kind of stale, so that all is sent again if Ctrl-C or another call comes before the latch.
_UNLATCHED = 2


class MemberShow:
    """Call `load`, `show_unloaded` and `latch` in turn."""

    def __init__(self, member: "Strip") -> None:
        self._member = member
        self._sender: "Any" = isinstance(member, Driver) and member.register_accessor.sender
        self._state = _DONE

    def give_up(self) -> None:
        """Skip the rest of the steps, after an error."""
        self._state = _DONE

    def load(self) -> None:
        """Send the change unlatched, if there is one and the chip can hold it back."""
        sender = self._sender
        self._state = _UNLOADED
        if sender and sender.UPDATE and not sender.stale and sender.picture.wire != sender.shown:
            if not sender.picture.doubt or sender.picture.doubt.knows_picture():
                self._state = _LOADED
                sender.link.guard.run(MemberShow._load, self)

    def show_unloaded(self) -> None:
        """Show a member that `load` passed over."""
        if self._state == _UNLOADED:
            self._member.show()

    def latch(self) -> None:
        """Latch what `load` sent."""
        if self._state == _LOADED:
            self._sender.link.guard.run(MemberShow._latch, self)

    def _load(self, _: None) -> None:
        try:
            self._sender.show(False)
            self._sender.stale = _UNLATCHED
        except:
            self._sender.stale = True
            raise

    def _latch(self, _: None) -> None:
        sender = self._sender
        if sender.stale == _UNLATCHED:
            sender.stale = True
            sender.link.write(sender.UPDATE)
            sender.stale = False
        else:  # another call came in between
            sender.show(True)
