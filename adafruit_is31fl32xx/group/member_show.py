"""A group member's ``show()`` in two steps, so that all can be loaded before any is latched."""

from micropython import const

from ..core.driver import Driver
from ..core.sender import Sender

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..core.driver import Strip


class MemberShow:
    """Call `load`, `show_unloaded` and `latch` in turn."""

    def __init__(self, member: "Strip") -> None:
        self._member = member
        self._sender = member.register_accessor.sender if isinstance(member, Driver) else None
        self._is_due = False
        self._loaded: "Sender | None" = None

    def give_up(self) -> None:
        """Skip the rest of the steps, after an error."""
        self._is_due = False
        self._loaded = None

    def load(self) -> None:
        """Send the change unlatched, if there is one and the chip can hold it back."""
        sender = self._sender
        self._is_due = True
        self._loaded = None
        if sender and sender.can_load():
            self._is_due = False
            self._loaded = sender
            sender.link.guard.run(Sender.load, sender)

    def show_unloaded(self) -> None:
        """Show a member that `load` passed over."""
        if self._is_due:
            self._member.show()

    def latch(self) -> None:
        """Latch what `load` sent."""
        if self._loaded:
            self._loaded.link.guard.run(Sender.latch, self._loaded)
