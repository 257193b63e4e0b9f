"""A state machine of MicroPython's ``rp2``, with the two methods of rp2pio's that we use."""

import time

import machine

from .state_machine import divider

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any, Callable

    # asm_pio puts these into the globals of the function that it assembles.
    word: Callable[[int], Any]
    wrap: Callable[[], None]

_SIDE_SET = 0x1000
_MOST_MACHINES = 12  # on an RP2350; an RP2040 has 8
_LAST_BYTE_CYCLES = 200  # a byte and the gap after it, in the slower program


def _assemble(rp2: "Any", program: "array[int]", clocked: bool, last: int, high: bool) -> "Any":
    """Go through asm_pio, as the layout of what it returns differs between releases."""
    side_set = _SIDE_SET if clocked else 0

    def source() -> None:
        for place, instruction in enumerate(program):
            emitted = word(instruction & ~side_set)  # noqa: F821
            if side_set:
                emitted.side(1 if instruction & side_set else 0)
            if place == last:
                wrap()  # noqa: F821

    return rp2.asm_pio(
        out_init=rp2.PIO.OUT_HIGH if high else rp2.PIO.OUT_LOW,
        sideset_init=rp2.PIO.OUT_LOW if clocked else None,
        out_shiftdir=rp2.PIO.SHIFT_LEFT,
        autopull=clocked,
        pull_thresh=8,
        fifo_join=rp2.PIO.JOIN_TX,
    )(source)


class RP2Machine:
    """Takes the first state machine that is not running and has room for the program."""

    def __init__(
        self,
        rp2: "Any",
        program: "array[int]",
        rate: int,
        data: "Any",
        clock: "Any",
        last: int,
        high: bool,
    ) -> None:
        rate = machine.freq() // divider(machine.freq(), rate)  # rp2 rounds the divider down
        # A bad pin must fail here, before the program takes up memory.
        data, clock = machine.Pin(data), None if clock is None else machine.Pin(clock)
        self._program = _assemble(rp2, program, clock is not None, last, high)
        self._drain_us = _LAST_BYTE_CYCLES * 1_000_000 // rate + 1
        for number in range(_MOST_MACHINES):
            try:
                self._machine = rp2.StateMachine(number)
            except ValueError:  # this chip has fewer, or the wireless driver holds it
                continue
            if self._machine.active():
                continue
            try:
                self._machine.init(self._program, freq=rate, out_base=data, sideset_base=clock)
            except OSError:  # this block's program memory is full
                continue
            self._block = rp2.PIO(number // 4)
            self._machine.active(1)
            return
        raise RuntimeError("No PIO state machine is free")

    def write(self, frame: bytearray, *, start: int, end: int) -> None:
        """Send ``frame[start:end]``, and wait until it is out."""
        try:
            self._machine.put(memoryview(frame)[start:end], 24)
        finally:
            # The next frame must not follow without a gap, not even after an interrupt.
            while self._machine.tx_fifo():
                pass
            time.sleep_us(self._drain_us)  # type: ignore[attr-defined]

    def deinit(self) -> None:
        """Stop the state machine, and free its program memory."""
        self._machine.active(0)
        self._block.remove_program(self._program)
