"""IS31FL3218 and SN3218: 18 channels of 8 bits, on I2C. The chip cannot be read."""

from .bus.i2c import I2CLink
from .driver import Driver
from .registers import Flag, PerChannel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from .hints import I2C, Pin


class IS31FL3218(Driver):
    """An IS31FL3218 or SN3218.

    :param i2c: a ``busio`` or ``machine`` I2C bus
    :param address: the chip's pins offer no other
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to SDB, as a ``DigitalInOut`` or ``machine.Pin``
    """

    #: False shuts the chip down, by software and by ``enable_pin``. It forgets nothing.
    enabled = Flag(0x00, 0)
    #: ``output_enabled[i]``: False darkens one output and keeps its PWM value.
    output_enabled = PerChannel(0x13, b"\x3f\x3f\x3f")

    _NAME = "IS31FL3218"
    _SETUP = b"\x01" + bytes(18) + b"\x3f\x3f\x3f"
    _SETTINGS = ((0x00, 1), (0x13, 3))
    _PWM = 0x01
    _UPDATE = b"\x16\x00"
    _RESET = b"\x17\x00"

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x54,
        *,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        # One burst runs through the enables to the update. A byte more would hit reset.
        self._lay_out(0x17, range(0x01, 0x13), 0x13)
        link = I2CLink(i2c, address, self._NAME, range(0x54, 0x55))
        super().__init__(link, auto_write, reset, enable_pin)

    def _carry_enables(self) -> None:
        """A frame's burst runs through the enables, so it must hold the present ones."""
        self._frame[0x13:0x16] = self._shown[0x13:0x16] = self._ram[0x13:]

    def _send_settings(self) -> None:
        self._carry_enables()
        super()._send_settings()

    _attach = _send_settings  # without an update, so nothing that is lit changes

    def _apply(self, address: int, count: int, before: bytearray) -> None:
        if address:
            self._carry_enables()
            self._write(0x13, self._frame[0x13:])
        else:
            super()._apply(address, count, before)

    def _no_reads(self, *address: int) -> "NoReturn":
        """Raises ``NotImplementedError``: the chip is write-only."""
        raise NotImplementedError("IS31FL3218 cannot be read: it is write-only")

    verify = check_leds = read_register = _no_reads
    status = open_leds = short_leds = property(_no_reads)
