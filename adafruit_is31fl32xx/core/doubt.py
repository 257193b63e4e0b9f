"""What an object cannot know of its chip, and so must neither trust nor overwrite.

That is whatever ``reset=False`` could not read, and whatever a broadcast may have changed.
What the program sets is always sent. The rest is left alone, in recovery and on waking too.
"""

from micropython import const

from ..bus import keep_at_hand

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Iterable, Sequence

    from ..hints import Buffer
    from .picture import Picture
    from .sender import Sender

_KNOWN, _UNKNOWN, _SET = 0, 1, 2  # a byte of the picture; one that is set waits for show()


def attach(sender: "Sender", _: None) -> None:
    """Take over a running chip without disturbing it. All that the bus cannot read is unknown."""
    doubt = Doubt(sender.picture)
    doubt.forget(addresses_in(sender.SETTINGS))
    doubt.forget_picture(0, len(sender.shown))
    if sender.HELLO:
        sender.write(sender.HELLO[0], sender.HELLO[1:])
        doubt.learn(sender.HELLO[:1])
    else:
        sender.diagnostics().attach(doubt)  # type: ignore[attr-defined]


def addresses_in(runs: "Iterable[tuple[int, int]]") -> "list[int]":
    """Every address of these runs of ``(address, count)``."""
    return [first + place for first, count in runs for place in range(count)]


class Doubt:
    """The unknown settings and bytes of one picture, which it joins. It starts with none."""

    def __init__(self, picture: "Picture") -> None:
        picture.doubt = self
        self._length = picture.length
        self._states = bytearray(len(picture.wire))
        self._all_known = bytes(self._states)
        self._settings: "set[int]" = set()
        keep_at_hand(self, "_write_run")

    def forget(self, addresses: "Iterable[int]") -> None:
        """These settings may be anything on the chip."""
        self._settings.update(addresses)

    def learn(self, addresses: "Iterable[int]") -> None:
        """These settings were read, or sent."""
        for address in addresses:
            self._settings.discard(address)

    def forget_picture(self, start: int, end: int) -> None:
        """These bytes of the picture may be anything on the chip."""
        for offset in range(start, end):
            self._states[offset] = self._states[offset] or _UNKNOWN

    def learn_picture(self, start: int, end: int) -> None:
        """These bytes were read, or sent."""
        for offset in range(start, end):
            self._states[offset] = _KNOWN

    def adopt(self, sender: "Sender", settings: bytearray, picture: "bytearray | None") -> None:
        """Take what is unknown from these readings of the chip. No picture may be waiting."""
        ram = bytearray(sender.registers.ram)
        for address in self._settings:
            ram[address] = settings[address]
        sender.registers.ram = ram
        for offset, byte in enumerate(picture or b""):
            if self._states[offset]:
                sender.picture.wire[offset] = sender.shown[offset] = byte
                self._states[offset] = _KNOWN

    def knows_picture(self) -> bool:
        """Whether no byte of the picture is in doubt."""
        return self._states == self._all_known

    def knows_settings(self) -> bool:
        """Whether no setting is in doubt."""
        return not self._settings

    def notice(self, start: int, count: int) -> None:
        """The program has set these channels, perhaps to what they seemed to be already."""
        states = self._states
        if states != self._all_known:
            width = len(states) // self._length
            start = int(start) % self._length * width
            for offset in range(start, start + count * width):
                if states[offset]:
                    states[offset] = _SET

    def settings(self, runs: "Sequence[tuple[int, int]]") -> "Sequence[tuple[int, int]]":
        """These runs, without the unknown settings."""
        known: "list[tuple[int, int]]" = []
        for first, count in runs:
            start = first
            for address in range(first, first + count + 1):
                if address in self._settings or address == first + count:
                    if address > start:
                        known.append((start, address - start))
                    start = address + 1
        return known

    def apply(self, sender: "Sender", edited: "Iterable[int]", before: "Buffer") -> None:
        """Make these settings take effect, in writes of which none crosses an unknown one."""
        spans: "list[tuple[int, int]]" = []
        for address in sorted(edited):
            start = address
            if spans and not self._settings.intersection(range(spans[-1][1], address)):
                start = spans.pop()[0]
            spans.append((start, address + 1))
        for start, end in spans:
            sender.apply(start, end, before)
        self.learn(edited)

    def deliver(self, sender: "Sender", is_waiting: bool, latch: bool) -> bool:
        """Send the outgoing picture around what is unknown. False if nothing is."""
        states = self._states
        if self.knows_picture():
            return False
        was_stale = sender.stale
        sender.stale = True  # so that no chip skips a byte as unchanged
        start = 0
        sent = wakes = False
        for offset in range(len(states) + 1):
            if offset < len(states):
                changed = sender.outgoing[offset] != sender.shown[offset]
                if states[offset] == _KNOWN:
                    if changed or was_stale:
                        continue
                elif is_waiting and (changed or states[offset] == _SET):
                    wakes |= self._send_needs(sender, offset)
                    continue
            if offset > start:
                self._start = start
                self._end = offset
                sender.link.hold(self._write_run, sender)
                self.learn_picture(start, offset)
                sent = True
                if sender.picture.is_indivisible:
                    self.learn_picture(0, len(states))
                    break
            start = offset + 1
        if sent and latch and sender.UPDATE:
            sender.link.write(sender.UPDATE)
        if wakes:  # last, or the picture that the chip slept on would flash
            address = sender.ENABLE[0]
            sender.write(address, sender.registers.ram[address : address + 1])
        sender.stale = was_stale
        return True

    def _write_run(self, sender: "Sender") -> None:
        sender.write_picture(self._start, self._end, False)

    def _send_needs(self, sender: "Sender", offset: int) -> bool:
        """Send what that byte needs but the waking, and say whether that is due."""
        wakes = False
        for address in sender.needs(offset):
            if address in self._settings:
                if address == sender.ENABLE[0]:
                    wakes = True
                else:
                    sender.write(address, sender.registers.ram[address : address + 1])
                self._settings.discard(address)
        return wakes
