"""What chips that can be read add. The work is in `diagnostics`, which loads on first use."""

from time import sleep

from micropython import const

from .driver import Driver
from .sender import Sender

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..hints import Buffer, RawAccess
    from .diagnostics import Diagnostics, LEDFaults, Status


class ReadbackSender(Sender):
    """What such a chip needs even if it is never read. The rest is in its `Diagnostics`."""

    HELLO = b""
    LATCHED: "Sequence[int]" = ()
    #: The address and mask of flags that share a register with settings.
    FLAGS = (-1, 0)
    #: The address and mask of the bits that start a detection, if it takes a step up from 0.
    ARMED_BY = (0, 0)

    if TYPE_CHECKING:

        @property
        def cycle(self) -> float:
            """The longest that a PWM cycle may take, in seconds."""

        def diagnostics(self) -> Diagnostics:
            """Everything that reads the chip."""

    def needs(self, offset: int) -> "Sequence[int]":
        return ()

    def follow_mode(self, ram: "Buffer") -> None:
        """Take the picture's bytes to be in the PWM mode of ``ram``."""

    def apply(self, start: int, end: int, before: "Buffer") -> None:
        address, mask = self.ARMED_BY
        if start <= address < end and before[address] & mask and self.registers.ram[address] & mask:
            # It starts anew only from off, or the last results would stay.
            self.write(address, bytes((self.registers.ram[address] & ~mask,)))
        super().apply(start, end, before)

    def resend(self, wire: bytearray, awake: bool = False) -> None:
        super().resend(wire, awake)
        address, mask = self.ARMED_BY
        if self.registers.ram[address] & mask:
            # Detection looks at the conditions as it starts, so it needs the picture in place.
            self.stale = True
            self.apply(address, address + 1, self.registers.ram)
            self.stale = False

    def darken(self) -> None:
        """Latch a dark picture, whatever the chip holds, and leave what is in RAM alone."""
        size = len(self.shown)
        self.packet[1 : 1 + size] = bytes(size)
        self.link.hold(lambda latch: self.write_picture(0, size, latch), True)
        self.wait(1)

    def wait(self, cycles: int) -> None:
        """Let PWM cycles pass."""
        # The oscillator may run slow, and CircuitPython sleeps in whole milliseconds.
        sleep(cycles * self.cycle * 1.25 + 0.001)

    def raw(self) -> "RawAccess":
        from .readback_raw import ReadableRegisters

        return ReadableRegisters(self)


class ReadbackDriver(Driver):
    """A chip that answers. On a bus that cannot read, these raise ``NotImplementedError``."""

    #: The settings that the chip does not read back.
    write_only_settings: "tuple[str, ...]" = ()

    _sender: ReadbackSender

    def verify(self) -> bool:
        """Whether the chip's readable registers match what was set. If not, call `refresh`."""
        return self._sender.diagnostics().verify()

    def check_leds(self) -> "LEDFaults":
        """Run the datasheet's open and short test, which lights every LED for a moment.

        Everything is put back afterwards, on an error too, and a waiting picture is shown.
        """
        return self._sender.diagnostics().check_leds()

    @property
    def status(self) -> "Status":
        """The chip's fault flags, read now."""
        return self._sender.diagnostics().status()

    @property
    def open_leds(self) -> "Sequence[int] | None":
        """The channels that the chip reports open, or None unless open detection is on.

        The report is reliable only at a low current and a high PWM value. `check_leds` sets both.
        """
        return self._sender.diagnostics().results("open")

    @property
    def short_leds(self) -> "Sequence[int] | None":
        """The channels that the chip reports shorted, in the same way."""
        return self._sender.diagnostics().results("short")

    def read_register(self, address: int) -> int:
        """Read one byte from the chip itself."""
        return self._sender.diagnostics().read_register(address)
