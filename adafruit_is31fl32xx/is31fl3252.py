"""IS31FL3252: 12 channels of up to 16 bits, on I2C."""

from .bus.i2c import I2CLink
from .fields import Choice, Colors
from .readback import ReadbackDriver
from .registers import Flag, PerChannel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .hints import I2C, Pin

_CHANNEL_BITS = b"\x38\x3f\x07"  # Tables 7 and 9
_OSCILLATORS = (32_000_000, 16_000_000, 8_000_000, 4_000_000, 2_000_000)
_FASTEST_PWM = {"8": 128_000, "10+4": 32_000, "12": 8000, "16": 500}  # Table 6


class IS31FL3252(ReadbackDriver):
    """An IS31FL3252. Its colour groups run green, red, blue.

    :param i2c: a ``busio`` or ``machine`` I2C bus
    :param address: 0x34 to 0x37; see `address_for`
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to SDB, as a ``DigitalInOut`` or ``machine.Pin``
    """

    #: False shuts the chip down, by software and by ``enable_pin``. It forgets nothing.
    enabled = Flag(0x00, 0)
    #: ``"10+4"``, ``"8"``, ``"12"`` or ``"16"`` bits. A change keeps each LED's brightness.
    pwm_mode = Choice(2, 0x00, 1, ("10+4", "8", "12", "16"))
    #: Save supply current by shutting an output's amplifier down while its PWM is off.
    output_shutdown = Flag(0x00, 4)
    #: Let the chip doze once every channel has been off for 100 ms.
    sleep_mode = Flag(0x00, 5)
    #: Run every second output half a PWM cycle late, for less ripple.
    phase_delay = Flag(0x00, 6)
    #: ``(r, g, b)`` of 0 to 255. One int sets all three.
    global_current = Colors(0x27, 0x26, 0x28)
    #: Look for open LEDs, once each time that it is set. True turns ``short_detection`` off.
    open_detection = Choice(2, 0x29, 0, (False, True, False, False))
    #: Look for shorted LEDs in the same way. True turns ``open_detection`` off.
    short_detection = Choice(2, 0x29, 0, (False, False, True, True))
    #: 32, 16, 8, 4 or 2 million Hz.
    oscillator_frequency = Choice(3, 0x29, 4, _OSCILLATORS)
    #: ``dc_mode[i]``: True keeps an output on, whatever its PWM value.
    dc_mode = PerChannel(0x2A, _CHANNEL_BITS)
    #: 500000, 125000, 1400 or 350 microseconds.
    spread_period_us = Choice(2, 0x2D, 0, (500_000, 125_000, 1400, 350))
    #: 5, 15, 24 or 34 percent either way.
    spread_range = Choice(2, 0x2D, 2, (5, 15, 24, 34))
    #: Sweep the oscillator, for lower EMI peaks.
    spread_spectrum = Flag(0x2D, 4)
    #: Keep the sweep in step with the PWM, against flicker.
    spread_sync = Flag(0x2D, 5)

    color_order = "GRB"
    _NAME = "IS31FL3252"
    _SETUP = b"\x01" + bytes(0x25) + b"\xff\xff\xff" + bytes(5)  # the current powers up 0
    _SETTINGS = ((0x26, 8), (0x00, 1))
    _PWM = 0x07
    _UPDATE = b"\x25\x00"
    _RESET = b"\x3f\xae"
    _RESULTS = (0x2E, _CHANNEL_BITS)
    _FORMAT = "<H"
    _DEPTH = 14

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x34,
        *,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        self._lay_out(25, range(1, 25, 2), 25)
        link = I2CLink(i2c, address, self._NAME, range(0x34, 0x38))
        super().__init__(link, auto_write, reset, enable_pin)

    @staticmethod
    def address_for(ad: str) -> int:
        """The address of a chip with AD tied to ``"GND"``, ``"SCL"``, ``"SDA"`` or ``"VCC"``."""
        from .straps import strapped

        return 0x34 + strapped(("ad", ad))

    @property
    def pwm_frequency(self) -> int:
        """Hz, as ``pwm_mode`` and ``oscillator_frequency`` make it."""
        hertz = _FASTEST_PWM[self.pwm_mode] // (_OSCILLATORS[0] // self.oscillator_frequency)
        return hertz if hertz > 100 else hertz // 10 * 10  # the table rounds to 60 and 30

    def write_register(self, address: int, value: int) -> None:
        """Write one byte, with any update it needs, and keep the RAM copy true."""
        if address == 0x00 and not self.enabled and value in range(1, 256, 2):
            super().write_register(address, value - 1)  # a new mode first, then the waking
        super().write_register(address, value)

    @property
    def _cycle(self) -> float:
        return 65536 / (self.oscillator_frequency or _OSCILLATORS[-1])

    def _send_settings(self) -> None:
        super()._send_settings()
        self._wait(1)  # the mode may be new to the chip

    def _resend(self, frame: bytearray) -> None:
        super()._resend(frame)
        if self._ram[0x29] & 0x03:
            # Detection looks once, and needs the picture in place.
            self.register_accessor.write_register(0x29, self._ram[0x29:0x2A])

    def _write(self, address: int, data: "bytes | bytearray") -> None:
        if address <= 0x29 < address + len(data) and data[0x29 - address] & 0x03:
            # Detection runs only as OSEN leaves 00. Else the other fault's results would stay.
            super()._write(0x29, bytes((data[0x29 - address] & ~0x03,)))
        super()._write(address, data)

    def _apply(self, address: int, count: int, before: bytearray) -> None:
        if before[0x00] & 1 or not self.enabled:
            super()._apply(address, count, before)
            return
        # The chip takes no update while asleep, so it wakes with no current until it has one.
        self._write(0x26, bytes(3))
        super()._apply(address, count, before)
        self._wait(1)
        self._bus.write(self._UPDATE, 0, 2)
        self._wait(1)
        self._write(0x26, self._ram[0x26:0x29])

    def _set_up_test(self) -> int:
        self.global_current = 0x0F
        self.sleep_mode = False
        self.dc_mode.fill(False)
        return min(0x0FFF, self.max_value)
