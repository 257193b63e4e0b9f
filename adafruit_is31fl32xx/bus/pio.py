"""The 3224's two daisy-chain buses as PIO programs, for any pins of an RP2040 or RP2350."""

from array import array

from ..arguments import choice, integer
from .state_machine import start

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..hints import Self

# Two cycles a bit. Side-set holds during a stall, so an empty FIFO leaves the clock low.
_HSB_PROGRAM = (
    0x6001,  # out pins, 1   side 0
    0xB042,  # nop           side 1
)

# Six cycles a half-bit on every path. A pull that finds the FIFO empty copies x, which no byte
# can equal, and that ends the frame: the line goes idle for the 8 bit times of the gap.
_DSB_PROGRAM = (
    0xE021,  #       set x, 1
    0xBF03,  #       mov pins, null [31]
    0xBF42,  #       nop [31]
    0xBF42,  #       nop [31]
    0x80A0,  #       pull block
    0x6041,  # bit:  out y, 1
    0xA502,  #       mov pins, y [5]
    0xA00A,  #       mov pins, ~y
    0x00EC,  #       jmp !osre more
    0x8080,  #       pull noblock
    0xA047,  #       mov y, osr
    0x00A5,  #       jmp x!=y bit
    #                .wrap
    0x0205,  # more: jmp bit [2]
)
_IDLE, _FIRST_HALF, _SECOND_HALF, _WRAP = 1, 6, 7, 11
_NOT = 0x0008  # inverts the source of a mov

_SLOWEST = 2000  # the clock divider ends at 65536


class _PioBus:
    _machine: "Any" = None
    _program: "array[int]"  # rp2pio knows a loaded program by its address, so it must stay alive

    def _write(self, frame: bytearray, first: int, end: int) -> None:
        if not self._machine:
            raise ValueError("The PIO bus was used after deinit()")
        self._machine.write(frame, start=first, end=end)

    def deinit(self) -> None:
        """Free the state machine and its pins."""
        if self._machine:
            self._machine.deinit()
            self._machine = None

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()


class PioHSB(_PioBus):
    """HSB on any two pins.

    :param clock: the pin wired to CLK: a ``board`` pin, or on MicroPython a ``machine.Pin``
    :param data: the pin wired to DATA
    :param baudrate: bits a second, up to 10,000,000; rounded down to a rate without jitter
    """

    write_only = "HSB has no line back"

    def __init__(self, clock: "Any", data: "Any", *, baudrate: int = 1_000_000) -> None:
        rate = 2 * integer("baudrate", baudrate, _SLOWEST, 10_000_000)
        if clock is None or clock == data:
            raise ValueError("clock and data must be two different pins")
        self._program = array("H", _HSB_PROGRAM)
        self._machine = start("HSB(spi)", self._program, rate, data=data, clock=clock, wrap=1)

    def write_frame(self, frame: bytearray, end: int) -> None:
        """Send ``frame[:end]``."""
        self._write(frame, 0, end)


class PioDSB(_PioBus):
    """DSB on any one pin, with half-bits of exactly equal length.

    :param data: the pin wired to DIN: a ``board`` pin, or on MicroPython a ``machine.Pin``
    :param invert: swap the symbols for 0 and 1
    :param idle_high: rest the line high between frames
    :param baudrate: data bits a second, up to 2,000,000; rounded down to a rate without jitter
    """

    write_only = "DSB has no line back"

    def __init__(
        self,
        data: "Any",
        invert: bool = False,
        idle_high: bool = False,
        *,
        baudrate: int = 1_000_000,
    ) -> None:
        rate = 12 * integer("baudrate", baudrate, _SLOWEST, 2_000_000)
        self._program = program = array("H", _DSB_PROGRAM)
        if choice("invert", invert, (False, True)):
            program[_FIRST_HALF] ^= _NOT
            program[_SECOND_HALF] ^= _NOT
        idle_high = choice("idle_high", idle_high, (False, True)) == 1
        if idle_high:
            program[_IDLE] ^= _NOT
        self._machine = start("DSB(spi)", program, rate, data=data, wrap=_WRAP, high=idle_high)

    def write_frame(self, frame: bytearray, end: int) -> None:
        """Send ``frame[:end]`` without its two gap bytes: the program makes the gaps."""
        self._write(frame, 1, end - 1)
