"""Writing to a chain of IS31FL3248: a command, then that register of every chip."""

from micropython import const

from .. import checks
from ..core.choices import choice
from ..core.modes import ModeSender
from .picture import ChainPicture
from .registers import FC0, ChainRegisters

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..bus.shift import ShiftLink
    from ..hints import Buffer, RawAccess
    from .diagnostics import ChainDiagnostics

_WRITE_PWM = const(0x60)


class ChainSender(ModeSender):
    """The commands are those of Table 1. The end of a transfer latches it."""

    ENABLE = (FC0 + 4, 0x01, 0x01)
    MODE = (FC0 + 3, 6, (16, 16, 12, 8))
    UPDATE = b""
    cycle = 1 / 122

    link: "ShiftLink"
    registers: ChainRegisters
    #: Whether the bus samples MISO late: see `ChainDiagnostics`.
    late = False
    #: Whether the chips may sample on the other edge, as an earlier run may have left them.
    edge_in_doubt = True

    def __init__(self, link: "ShiftLink", count: int, cascade: str) -> None:
        self.count = count = checks.integer("count", count, 1, 1000)
        self._gap = choice("cascade", cascade, ("shared", "per_chip"))
        # From the field tables, which Table 2 contradicts. SIOM makes a chip answer on DI.
        fc1 = (b"\x9a" if link.three_wire else b"\xba") + b"\x00\xb1\x03\x00\x00"
        self.SETUP = b"\xff\xff\xff\x0b\x00\x00" * count + fc1 * count + b"\xfc" * (48 * count)
        self.SETTINGS = ((12 * count, 48 * count), (0, 6 * count), (6 * count, 6 * count))
        super().__init__(link, ChainPicture(link.guard, link.name, count, self._gap))
        self.registers = ChainRegisters(self)
        self.packet[0] = _WRITE_PWM

    def framed(self, command: int, data: "Buffer" = b"") -> bytearray:
        """The transfer for ``data``, which has chip 0 and the low byte first."""
        size, frame = len(data) // self.count, bytearray()
        for chip in range(self.count, 0, -1):
            if self._gap or not frame:
                frame.append(command)
            frame.extend(bytes(reversed(data[(chip - 1) * size : chip * size])))
        return frame

    def query(self, command: int, polarity: "int | None" = None) -> bytearray:
        """A 48-bit register of every chip, chip 0 and low byte first."""
        return bytearray(reversed(self.link.query(self.framed(command), 6 * self.count, polarity)))

    def phase(self) -> int:
        """The SPI phase for the ``input_edge`` in RAM."""
        return self.registers.ram[6 * self.count + 2] >> 6 & 1  # in chip 0's FC1

    def write_picture(self, start: int, end: int, latch: bool) -> None:
        if self._gap:  # the picture has run over the commands between its chips
            for place in range(97, self.size, 97):
                self.packet[place] = _WRITE_PWM
        self.link.send(self.packet)

    def write(self, address: int, data: "Buffer") -> None:
        """Send ``data`` for the whole of the register that has this place in RAM."""
        self.link.write(self.framed((0x20, 0x22, 0x40)[min(address // 6 // self.count, 2)], data))

    def apply(self, start: int, end: int, before: "Buffer") -> None:
        phase = self.phase()
        self.edge_in_doubt = self.edge_in_doubt or phase == 1
        for address, count in self.SETTINGS:
            if start < address + count and address < end:
                super().apply(address, address + count, before)
        self.link.phase = phase  # only now, as FC1 is still sampled on the old edge

    def write_settings(self, runs: "Sequence[tuple[int, int]]") -> None:
        # A register goes whole if any of it is known. FC0 has both the current and the shutdown.
        due = [run for run in self.SETTINGS if any([0 <= at - run[0] < run[1] for at, _ in runs])]
        if self.SETTINGS[2] in due:
            self.take_control()
        super().write_settings(due)

    def take_control(self) -> None:
        """Write FC1 whichever edge the chips sample on, at 16 MHz, which suits every PWM mode."""
        size, link, phase = 6 * self.count, self.link, self.phase()
        data = bytearray(self.registers.ram[size : 2 * size])
        for place in range(1, size, 6):
            data[place] &= ~0x03
        link.phase = phase
        self.write(size, data)
        # A bit-banged bus may read the answer a bit early.
        if self.edge_in_doubt and self.query(0xA2)[0] not in (data[0], data[0] << 1 & 0xFF):
            # Wrong edge, or no MISO to tell by. A chip on the other edge sees no valid command.
            try:
                link.phase = 1 - phase
                self.write(size, data)
            except ValueError:  # an FT232H has no phase 1
                pass
            link.phase = phase
        self.edge_in_doubt = phase == 1  # a brown-out would undo that

    def reset(self) -> None:
        self.take_control()
        # Reset works only while awake, and waking must not show an old picture.
        awake = self.SETUP[: 6 * self.count]
        self.write(0, (awake[:4] + b"\x01\x00") * self.count)
        self.darken()
        self.write(0, awake)
        self.link.write(self.framed(0x0E))

    def raw(self) -> "RawAccess":
        from .raw import ChainBytes

        return ChainBytes(self.registers)

    def diagnostics(self) -> "ChainDiagnostics":
        from .diagnostics import ChainDiagnostics

        return ChainDiagnostics(self, range(self.count))
