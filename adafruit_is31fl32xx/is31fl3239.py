"""IS31FL3239: 24 channels of up to 16 bits, on I2C."""

from micropython import const

from .layouts.deep_scaled import SCALING, ScaledDriver, ScaledSender

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from .hints import Buffer

_RUNS = ((2, 4), (8, 4), (14, 8), (24, 4), (30, 4))  # the first slot and the count
_SLOTS = bytes([first + place for first, count in _RUNS for place in range(count)])
# For each byte of the picture: its register, and the byte at which its run ends.
_REGISTERS = bytes([1 + 2 * slot + high for slot in _SLOTS for high in (0, 1)])
_RUN_ENDS = b"\x08" * 8 + b"\x10" * 8 + b"\x20" * 16 + b"\x28" * 8 + b"\x30" * 8


class _Sender(ScaledSender):
    """No driver is known to send a burst across a gap, so each run is a transfer."""

    def scaling_runs(self, slots: "Sequence[int]") -> "list[tuple[int, int]]":
        return [(SCALING[first], count) for first, count in _RUNS]

    def write_picture(self, start: int, end: int, latch: bool) -> None:
        packet = self.packet
        while start < end:
            last = min(end, _RUN_ENDS[start])
            while last > start and packet[last] == self.shown[last - 1] and not self.stale:
                last -= 1
            if last > start:
                packet[start] = _REGISTERS[start]
                self.link.send(packet, start, last + 1)
            start = _RUN_ENDS[start]
        if latch:
            self.link.send(self.UPDATE)

    def write(self, address: int, data: "Buffer") -> None:
        if address not in SCALING:
            super().write(address, data)
            return
        for first, count in self.SETTINGS:
            start, end = max(first, address), min(first + count, address + len(data))
            if start < end:
                super().write(start, data[start - address : end - address])

    def offset_of(self, address: int) -> int:
        return _REGISTERS.find(bytes((address,))) if address < 0x100 else -1


class IS31FL3239(ScaledDriver):
    """An IS31FL3239. Its fault bits are unknown, so ``check_leds()`` is refused."""

    PART = "IS31FL3239"
    SLOTS = _SLOTS
    _SENDER = _Sender
