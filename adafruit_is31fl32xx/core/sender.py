"""When to send what, and recovery. A chip's subclass has its table of facts, and its quirks.

Everything here runs under the guard. A failure of any kind leaves the chip ``stale``, and the next
use of the bus then sends everything, so no operation needs a recovery of its own.
"""

from builtins import len  # see picture

from micropython import const

from ..bus import keep_at_hand
from .picture import WHOLE
from .registers import Registers

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable, Sequence

    from ..bus import Link
    from ..hints import Buffer, Edits, RawAccess
    from .picture import Picture

# A kind of stale, so that all is sent again if Ctrl-C or another call comes before the latch.
_UNLATCHED = const(2)


class Sender:
    """Keeps one chip in step with a `Picture` and a copy of its `Registers`."""

    #: The registers of a new object, by address.
    SETUP: bytes
    #: Runs of ``(address, count)`` in an order that is safe for waking: ENABLE's run is the last.
    SETTINGS: "Sequence[tuple[int, int]]"
    #: The address and mask of the shutdown bit, and the bits there whose writing would wake the
    #: chip after a brown-out: all of them, if it powers up asleep.
    ENABLE = (0x00, 0x01, 0xFF)
    #: The address of the first PWM register.
    PWM = 0
    #: The write that latches the picture. Empty if sending it does.
    UPDATE: bytes
    #: The settings that wait for that write too.
    LATCHED: "Sequence[int]"
    #: The write that resets the chip.
    RESET: bytes
    #: For a chip that cannot be read: a write that finds it and disturbs nothing.
    HELLO: bytes
    #: Its update and reset registers, if ``write_register`` is to refuse those it does not know.
    COMMANDS: "Sequence[int]" = b""

    #: Drives the enable pin, if there is one.
    pin: "Callable[[bool], object]" = bool

    if TYPE_CHECKING:

        def needs(self, offset: int) -> Sequence[int]:
            """The settings without which that byte of the picture lights nothing."""

    def __init__(self, link: "Link", picture: "Picture", tail: int = 0) -> None:
        """``tail`` bytes lead from the picture's end through the update, if a burst may."""
        self.link = link
        self.picture = picture
        self.registers = Registers(self)
        self.stale: int = False
        #: What must go through before the settings are safe to send.
        self.first_aid: "Callable[[], None] | None" = None
        #: The picture that the chip has, and the one on its way there.
        self.shown = bytearray(picture.wire)
        self.outgoing = bytearray(picture.wire)
        #: That one again, with room for a register address before it.
        self.packet = bytearray(1 + len(picture.wire) + tail)
        #: The bytes of a picture.
        self.size = len(picture.wire)
        self._payload = memoryview(self.packet)[1 : 1 + self.size]
        self.tail = tail
        keep_at_hand(self, "deliver", "_send_changes", "write_picture", "UPDATE", "PWM")

    def awake(self, ram: "Buffer") -> bool:
        """Whether the shutdown bit in ``ram`` is as in a new object."""
        address, mask, _ = self.ENABLE
        return not (ram[address] ^ self.SETUP[address]) & mask

    def offset_of(self, address: int) -> int:
        """Where a PWM register is in the picture. Any other is outside it."""
        return address - self.PWM

    def show(self, latch: bool) -> None:
        """Deliver the waiting picture."""
        if self.stale:
            self.resend(self.picture.wire)
        else:
            try:
                self.deliver(self.picture.wire, latch)
            except:
                self.stale = True
                raise

    def is_shown(self) -> bool:
        """Whether the chip is sure to show the picture."""
        return not self.stale and self.shown == self.picture.wire and self.picture.is_known()

    def can_load(self) -> bool:
        """Whether there is a change, and the chip could hold it back until `latch`."""
        if self.stale or not self.UPDATE:
            return False
        return self.shown != self.picture.wire and self.picture.is_known()

    def load(self, _: None) -> None:
        """The first half of `show`, so that several chips can latch together."""
        try:
            self.show(False)
            self.stale = _UNLATCHED
        except:
            self.stale = True
            raise

    def latch(self, _: None) -> None:
        """The second half."""
        if self.stale == _UNLATCHED:
            self.stale = True
            self.link.write(self.UPDATE)
            self.stale = False
        else:  # another call came in between
            self.show(True)

    def deliver(self, wire: bytearray, latch: bool) -> None:
        """Send ``wire`` from its first change to its last, or all of it to a stale chip."""
        outgoing = self.outgoing
        outgoing[WHOLE] = wire  # one step, so that no store is half in it
        self._payload[WHOLE] = outgoing
        doubt = self.picture.doubt
        if not (doubt and doubt.deliver(self, wire is not self.shown, latch)):
            if self.stale or outgoing != self.shown:
                self.link.hold(self._send_changes, latch)
        self.shown[WHOLE] = outgoing

    def _send_changes(self, latch: bool) -> None:
        wire = self.outgoing
        shown = self.shown
        start = 0
        last = self.size - 1
        if self.UPDATE and not self.stale:
            while wire[start] == shown[start]:
                start += 1
            while wire[last] == shown[last]:
                last -= 1
        self.write_picture(start, last + 1, latch)

    def write_picture(self, start: int, end: int, latch: bool) -> None:
        """Send those bytes of the packet's picture in one burst. The link is held."""
        packet = self.packet
        packet[start] = self.PWM + start
        if latch and self.tail and end == self.size:
            self.link.send(packet, start, len(packet))
        else:
            self.link.send(packet, start, end + 1)
            if latch:
                self.link.send(self.UPDATE)

    def change(self, edits: "Edits") -> None:
        """Make a change to the settings."""
        self.picture.check_open()
        ram, masks = self.registers.edited(edits)
        address, _, waking = self.ENABLE
        if masks.get(address, 0) & waking and self.awake(ram):
            self.resend(self.shown, True)  # a chip may have lost its registers unseen
        elif self.stale:
            self.resend(self.shown)
        self.commit(ram, masks)

    def commit(self, ram: bytearray, masks: "dict[int, int]") -> None:
        """Send the registers that ``masks`` lists. ``ram`` is the new copy only if they arrive."""
        before, doubt = self.registers.ram, self.picture.doubt
        try:
            self.registers.ram = ram
            if doubt:
                doubt.apply(self, masks, before)
            else:
                self.apply(min(masks), max(masks) + 1, before)
            if not self.awake(ram):
                self.pin(False)
        except:
            self.registers.ram = before
            self.stale = True
            raise

    def apply(self, start: int, end: int, before: "Buffer") -> None:
        """Make the registers that have just changed in RAM take effect."""
        self.write(start, self.registers.ram[start:end])
        if start in self.LATCHED:
            self.link.write(self.UPDATE)

    def write(self, address: int, data: "Buffer") -> None:
        """Send ``data`` to the registers from ``address`` on."""
        self.link.write(bytes((address,)) + data)

    def resend(self, wire: bytearray, awake: bool = False) -> None:
        """Send every setting and ``wire``, in an order that lights nothing on the way.

        The enable pin then follows the settings, or is raised for a chip that will be ``awake``.
        """
        self.picture.check_open()
        self.stale = True
        if self.first_aid:
            self.first_aid()
            self.first_aid = None
        ram, doubt = self.registers.ram, self.picture.doubt
        runs = doubt.settings(self.SETTINGS) if doubt else self.SETTINGS
        self.write_settings(runs if self.awake(ram) else list(reversed(runs)))
        self.pin(awake or self.awake(ram))
        self.deliver(wire, True)
        self.stale = False

    def write_settings(self, settings: "Sequence[tuple[int, int]]") -> None:
        """Send these runs of the RAM copy."""
        for address, count in settings:
            self.write(address, self.registers.ram[address : address + count])

    def refresh(self, reset: bool) -> None:
        """Make the chip match the object, after a ``reset`` of both if that is asked for."""
        picture = self.picture
        picture.check_open()
        self.stale = True
        picture.doubt = None
        if reset:
            self.first_aid = self.reset  # until then, full current would flash the old picture
            self.registers.ram = self.SETUP
            picture.paint(0)
            self.shown[:] = picture.wire
        self.resend(picture.wire)

    def reset(self) -> None:
        """Bring the chip to its power-on values, from any state, with no flash."""
        self.write(self.RESET[0], self.RESET[1:])

    def close(self, _: object) -> None:
        """Go dark, which takes no memory, and then to sleep."""
        if self.picture.limit > 0:
            try:
                self.picture.paint(0)
                self.show(True)
                address, mask, _ = self.ENABLE
                self.change([(address, mask, ~self.SETUP[address])])
            finally:
                self.pin(False)  # dark even if the bus is dead
            self.picture.limit = -1
            self.stale = True

    def raw(self) -> "RawAccess":
        """Registers by number."""
        from .raw import RawRegisters

        return RawRegisters(self)
