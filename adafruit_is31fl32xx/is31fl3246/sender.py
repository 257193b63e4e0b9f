"""The IS31FL3246's facts. Each output's mode shares a register with the top of its PWM value."""

from time import sleep

from micropython import const

from ..layouts.held_current import HeldCurrentSender
from .modes import MODE_BITS, MODES

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Callable

    from ..core.diagnostics import Diagnostics
    from ..core.raw import RawRegisters
    from ..hints import Buffer


class Sender3246(HeldCurrentSender):
    """The picture is the fast PWM. The modes join it on its way to the wire."""

    # Awake, with the slow PWM and the global current at full.
    SETUP = b"\x01" + bytes(0x48) + b"\xff" * 36 + b"\x00\xff\xff\xff\x00"
    SETTINGS = ((0x49, 36), (0x6E, 4), (0x00, 1))
    MODE = (0x00, 1, (8, 10))
    PWM = 0x01
    UPDATE = b"\x6d\x00"
    COMMANDS = b"\x6d\x7f"
    LATCHED = range(0x49, 0x6D)  # the slow PWM
    CURRENT = (0x6E, 3)
    cycle = 1 / 32_000

    _drive: "Callable[[bool], object]" = bool

    @property
    def pin(self) -> "Callable[[bool], object]":
        """Drives SDB, and lets the chip settle."""
        return self._drive_and_settle

    @pin.setter
    def pin(self, drive: "Callable[[bool], object]") -> None:
        self._drive = drive
        self._settle()  # it comes driven, and perhaps high

    def _drive_and_settle(self, level: bool) -> None:
        self._drive(level)
        if level:
            self._settle()

    def _settle(self) -> None:
        if self._drive is not bool:
            sleep(0.002)  # 500 us are needed; see reset

    def write_picture(self, start: int, end: int, latch: bool) -> None:
        self._add_modes(start + 2 & ~1, end)
        super().write_picture(start, end, latch)

    def _add_modes(self, address: int, last: int) -> None:
        packet = self.packet
        ram = self.registers.ram
        bits = MODE_BITS
        while address <= last:
            packet[address] |= bits[ram[address]]
            address += 2

    def apply(self, start: int, end: int, before: "Buffer") -> None:
        if start in MODES:
            self.packet[1:] = self.shown
            self.link.hold(lambda latch: self.write_picture(start - 1, end - 1, latch), True)
        else:
            super().apply(start, end, before)

    def raw(self) -> "RawRegisters":
        from .raw import Registers3246

        return Registers3246(self)

    def diagnostics(self) -> "Diagnostics":
        from .diagnostics import Diagnostics3246

        return Diagnostics3246(self)
