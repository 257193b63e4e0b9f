"""What chips that can be read add. The work is in `diagnostics`, which loads on first use."""

from time import sleep

from .driver import Driver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .diagnostics import LEDFaults, Status


class ReadbackDriver(Driver):
    """A chip that answers. On a bus that cannot read, these raise ``NotImplementedError``."""

    _cycle: "Any"  # the longest that a PWM cycle may take, in seconds
    _testing = False  # the chip may hold the picture of check_leds()

    def verify(self) -> bool:
        """Whether the chip's readable registers match what was set. If not, call `refresh`."""
        return self._diagnostics().verify()

    def check_leds(self) -> "LEDFaults":
        """Run the datasheet's open and short test, which lights every LED for a moment.

        Everything is put back afterwards, on an error too, and a waiting picture is shown.
        """
        return self._diagnostics().check_leds()

    @property
    def status(self) -> "Status":
        """The chip's fault flags, read now."""
        return self._diagnostics().status()

    @property
    def open_leds(self) -> "tuple[int, ...] | None":
        """The channels that the chip reports open, or None unless open detection is on.

        The chip judges truly only at a low current and a high PWM value. `check_leds` sees to both.
        """
        return self._diagnostics().results("open")

    @property
    def short_leds(self) -> "tuple[int, ...] | None":
        """The channels that the chip reports shorted, in the same way."""
        return self._diagnostics().results("short")

    def read_register(self, address: int) -> int:
        """Read one byte from the chip itself."""
        return self._diagnostics().read_register(address)

    def _diagnostics(self) -> "Any":
        from .diagnostics import Diagnostics

        return Diagnostics(self)

    def _attach(self) -> None:
        self._diagnostics().attach()

    def _read(self, address: int, count: int) -> bytearray:
        return self._bus.read(address, count)

    def _wait(self, cycles: int) -> None:
        # The oscillator may run slow, and CircuitPython sleeps in whole milliseconds.
        sleep(cycles * self._cycle * 1.25 + 0.001)

    def _resend(self, frame: bytearray) -> None:
        if self._testing:
            self._stale = True
            self._diagnostics().end_test()
        super()._resend(frame)
