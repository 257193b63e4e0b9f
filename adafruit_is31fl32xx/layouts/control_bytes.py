"""Write-only chips with a PWM byte and a control byte a slot, which one update applies together."""

from micropython import const

from ..core.choices import choice
from ..core.picture import Picture
from ..core.registers import Flag
from ..core.sender import Sender

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence, overload

    from ..bus import Link
    from ..hints import HasRegisters, Self


class Frequency(Flag):
    """Bit 0 as one of two frequencies. A `Choice` would load all of `fields` for this one bit."""

    def __init__(self, address: int, hertz: "tuple[int, int]") -> None:
        super().__init__(address, 0)
        self._hertz = hertz

    if TYPE_CHECKING:

        @overload  # type: ignore[override]
        def __get__(self: Self, obj: None, kind: type | None = None) -> Self: ...
        @overload
        def __get__(self, obj: HasRegisters, kind: type | None = None) -> int: ...

    def __get__(self, obj: "HasRegisters | None", kind: "type | None" = None) -> object:
        return self if obj is None else self._hertz[super().__get__(obj)]

    def __set__(self, obj: "HasRegisters", value: int) -> None:
        self.kind = type(obj)
        super().__set__(obj, bool(choice(self, value, self._hertz)))


class ControlSender(Sender):
    """``setup`` ends at the chip's last setting; ``commands`` are its update and its reset."""

    HELLO = b"\x00\x01"

    def __init__(self, link: "Link", slots: range, setup: bytes, commands: bytes) -> None:
        update, reset = commands
        blanking = 2 * update  # the controls follow the update, and are as many as the PWMs
        self.SETUP = setup
        self.COMMANDS = commands
        self.PWM = 0x01 + slots[0]
        self.UPDATE = bytes((update, 0))
        self.RESET = bytes((reset, 0))
        self.LATCHED = range(update + self.PWM, update + self.PWM + len(slots))
        self.SETTINGS = ((self.LATCHED[0], len(slots)), (blanking, len(setup) - blanking), (0, 1))
        reaches_update = self.PWM + len(slots) == update
        super().__init__(link, Picture(link.guard, link.name, len(slots)), int(reaches_update))

    def needs(self, offset: int) -> "Sequence[int]":
        return (self.LATCHED[offset],)
