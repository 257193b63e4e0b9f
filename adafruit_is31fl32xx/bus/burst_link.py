"""The 3224's registers over I2C or SPI, with the two writes that `DaisyLink` has.

They sit at even addresses, yet the datasheet has a burst step "by one". It may mean either.
"""

from ..arguments import integer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_UPDATE = 0x32


class BurstLink:
    """``step`` is how far a burst moves the address: 1 or 2; 0 to write singly, None if unknown."""

    def __init__(self, bus: "Any", step: "int | None") -> None:
        self.step = step if step is None else integer("address_step", step, 0, 2)
        self._bus = bus
        self._burst = bytearray(_UPDATE + 1)  # by register address

    def find_step(self) -> None:
        """Compare a burst with single reads of the same registers. Nothing is written."""
        self.step = 0
        if self._bus.write_only:
            return
        burst = self._bus.read(0x90, 11)
        by_one = by_two = True
        for place in range(6):
            single = self._bus.read(0x90 + 2 * place, 1)[0]
            by_one = by_one and burst[2 * place] == single
            by_two = by_two and burst[place] == single
        if by_one != by_two:
            self.step = 1 if by_one else 2

    def write_pairs(self, pairs: bytes) -> None:
        """Send register addresses, each followed by its value."""
        for start in range(0, len(pairs), 2):
            self._bus.write(pairs, start, start + 2)

    def write_picture(self, picture: bytearray, shown: "bytearray | None", latch: bool) -> None:
        """Send what differs from ``shown``, for a step of 0 or 1. A step of 2 needs no help."""
        burst, first, last = self._burst, 0, 0
        for address in range(2, _UPDATE, 2):
            burst[address - 1] = 0
            burst[address] = value = picture[address >> 1]
            if not shown or value != shown[address >> 1]:
                first, last = first or address, address
                if not self.step:
                    self._write(address, address)
        if self.step:
            if latch and last == _UPDATE - 2:
                last, latch = _UPDATE, False
            burst[_UPDATE - 1] = 0
            self._write(first, last)
        if latch:
            self._write(_UPDATE, _UPDATE)

    def _write(self, first: int, last: int) -> None:
        self._burst[first - 1] = first
        self._bus.write(self._burst, first - 1, last + 1)
