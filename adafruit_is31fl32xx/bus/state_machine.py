"""Start a PIO program that sends bytes, through CircuitPython's rp2pio or MicroPython's rp2."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any


def start(
    alternative: str,
    program: "array[int]",
    rate: int,
    *,
    data: "Any",
    wrap: int,
    clock: "Any" = None,
    high: bool = False,
) -> "Any":
    """Run ``program`` at up to ``rate`` cycles a second, taking a byte a FIFO word, high bit first.

    ``data`` is its out pin, which starts at ``high``. A program with a ``clock`` side-sets that
    pin and uses autopull. The result has rp2pio's ``write`` and ``deinit``.
    """
    if data is None:
        raise TypeError("data must be a pin, not None")
    for pin in (data, clock):
        if hasattr(pin, "switch_to_output"):
            raise TypeError("PIO takes the pin itself, such as board.GP2, not a DigitalInOut")
    try:
        import rp2pio
    except ImportError:
        try:
            import rp2
        except ImportError:
            raise NotImplementedError(
                "This board has no PIO: use %s from adafruit_is31fl32xx.bus.daisy" % alternative
            )
        from .rp2_machine import RP2Machine

        return RP2Machine(rp2, program, rate, data, clock, wrap, high)
    system_clock = _system_clock(rate)
    return rp2pio.StateMachine(
        program,
        frequency=-(-system_clock // divider(system_clock, rate)),  # rp2pio rounds the divider up
        first_out_pin=data,
        initial_out_pin_state=int(high),
        first_sideset_pin=clock,
        auto_pull=clock is not None,
        pull_threshold=8,
        out_shift_right=False,
        wrap=wrap,
        user_interruptible=False,  # else the next frame could follow with no gap
    )


def divider(system_clock: int, rate: int) -> int:
    """The whole divider that comes closest below ``rate``: a fraction makes some cycles short."""
    return -(-system_clock // rate)


def _system_clock(default: int) -> int:
    try:
        import microcontroller

        return microcontroller.cpu.frequency
    except (ImportError, AttributeError, NotImplementedError):
        return default
