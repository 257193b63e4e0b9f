"""IS31FL3265A: 18 channels of 8 bits and up to 40 V, on I2C, with hardware blink."""

from .bus.i2c import I2CLink
from .fields import Choice, Number
from .readback import ReadbackDriver
from .registers import Flag, PerChannel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hints import I2C, Pin

_CHANNEL_BITS = b"\x77\x77\x77"  # Tables 7, 10 and 13


class _Steps(Number):
    """``(code + first) / per_unit``, for a scale of ``(per_unit, first)``. It rounds to a step."""

    def _value(self, code: int) -> float:
        per_unit, first = self._scale
        return (code + first) / per_unit

    def _code(self, checks: "Any", name: object, value: float) -> int:
        per_unit, first = self._scale
        steps = checks.number(name, value) * per_unit
        # The ends are met to the nearest step, as no one types 10.6667 seconds.
        if not first / 2 <= steps <= 256 + first / 2:
            limits = (name, first / per_unit, 256 / per_unit, value)
            raise ValueError("%s must be %.3g to %.4g, not %s" % limits)
        return min(int(steps + 0.5) - first, 255)


class IS31FL3265A(ReadbackDriver):
    """An IS31FL3265A.

    :param i2c: a ``busio`` or ``machine`` I2C bus
    :param address: 0x40 to 0x4F; see `address_for`
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to SDB, as a ``DigitalInOut`` or ``machine.Pin``
    """

    #: False shuts the chip down, by software and by ``enable_pin``. It forgets nothing.
    enabled = Flag(0x00, 0)
    #: Share the blink clock on CLKIO: ``"off"``, ``"leader"`` or ``"follower"``. Followers first.
    sync = Choice(2, 0x00, 1, ("off", "off", "leader", "follower"))
    #: 25000 or 200 Hz.
    pwm_frequency = Choice(1, 0x00, 4, (25_000, 200))
    #: 1, or 8 for an eighth of the current, which is more accurate below 7.5 mA.
    current_divider = Choice(1, 0x00, 5, (1, 8))
    #: The lowest input that counts as high: 1400 or 2400 millivolts.
    logic_high_mv = Choice(1, 0x00, 6, (1400, 2400))
    #: 0 to 32.
    global_current = Number(6, 0x01, 0, 32)
    #: ``scaling[i]``: one output's current, 0 to 255.
    scaling = PerChannel(0x02, 8)
    #: Watch for open LEDs all the time.
    open_detection = Flag(0x14, 0)
    #: Pull INTB low for an open LED.
    open_report = Flag(0x14, 1)
    #: Where the current starts to drop: 140, 120, 100 or 90 degrees C.
    rolloff_temperature = Choice(2, 0x18, 0, (140, 120, 100, 90))
    #: How far it drops: to 100, 75, 55 or 30 percent.
    rolloff_percent = Choice(2, 0x18, 2, (100, 75, 55, 30))
    #: Keep ``status.thermal_rolloff``.
    rolloff_detection = Flag(0x18, 6)
    #: Keep ``status.thermal_shutdown``.
    thermal_shutdown_detection = Flag(0x18, 7)
    #: 1980, 1200, 820 or 660 microseconds.
    spread_period_us = Choice(2, 0x19, 0, (1980, 1200, 820, 660))
    #: 5, 15, 24 or 34 percent either way.
    spread_range = Choice(2, 0x19, 2, (5, 15, 24, 34))
    #: Sweep the oscillator, for lower EMI peaks.
    spread_spectrum = Flag(0x19, 4)
    #: ``dc_mode[i]``: True keeps an output on, whatever its PWM value.
    dc_mode = PerChannel(0x1A, _CHANNEL_BITS)
    #: Stagger the outputs, for less ripple.
    phase_delay = Flag(0x1D, 0)
    #: ``phase_select[n]``: 0 or 180 degrees for channels 2n and 2n + 1.
    phase_select = PerChannel(0x1D, b"\x70\x77", (0, 180))
    #: ``blink[i]``: True lets the chip blink an output by itself.
    blink = PerChannel(0x31, _CHANNEL_BITS)
    #: 1/24 to 10.67 seconds. The nearest step is used.
    blink_period = _Steps(8, 0x34, 0, (24, 1))
    #: The lit share of the period, 0 to 1. It starts at 0, which is dark.
    blink_duty = _Steps(8, 0x35, 0, (256, 0))

    _NAME = "IS31FL3265A"
    # Power-on values, but awake, with the current at 32 and the thermal flags on.
    _SETUP = b"\x01\x20" + b"\xff" * 18 + b"\x03\0\0\0\xc0" + bytes(0x1D)
    _SETTINGS = ((0x01, 19), (0x14, 1), (0x18, 7), (0x31, 5), (0x00, 1))
    _PWM = 0x1F
    _UPDATE = b"\x37\x00"
    _RESET = b"\x3f\xae"
    _FLAG_BITS = (0x18, 0x30)
    _RESULTS = (0x15, _CHANNEL_BITS)
    _cycle = 1 / 200

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x40,
        *,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        self._lay_out(19, range(1, 19), 19)
        link = I2CLink(i2c, address, self._NAME, range(0x40, 0x50))
        super().__init__(link, auto_write, reset, enable_pin)

    @staticmethod
    def address_for(*, addr2: str, addr1: str) -> int:
        """The address for pins each tied to ``"GND"``, ``"SCL"``, ``"SDA"`` or ``"VCC"``."""
        from .straps import strapped

        return 0x40 + strapped(("addr2", addr2), ("addr1", addr1))

    def _write(self, address: int, data: "bytes | bytearray") -> None:
        super()._write(address, data)
        if address <= 0x13 and address + len(data) > 0x02:
            super()._write(0x36, b"\x00")  # scaling has an update of its own

    def _apply(self, address: int, count: int, before: bytearray) -> None:
        super()._apply(address, count, before)
        if address >= 0x31:  # blink shares the picture's update
            self._bus.write(self._UPDATE, 0, 2)

    def _set_up_test(self) -> int:
        self.global_current = 0x0F
        self.dc_mode.fill(False)
        self.scaling.fill(255)
        self.blink.fill(False)
        return 255

    def _restore_defaults(self) -> None:
        super()._restore_defaults()
        self._unreported = b""  # open bits that status has read, and so cleared

    def _read(self, address: int, count: int) -> bytearray:
        data = super()._read(address, count)
        if (address, count) == (0x15, 3):
            for place, byte in enumerate(self._unreported):
                data[place] |= byte
            self._unreported = b""
        return data

    def _read_flags(self) -> "dict[str, bool]":
        # Reading clears the open bits, so they are kept until open_leds has told which they are.
        self._unreported = bytes(self._read(0x15, 3))
        byte, flags = self._read(0x18, 1)[0], {"open": any(self._unreported)}
        if self.thermal_shutdown_detection:
            flags["thermal_shutdown"] = bool(byte & 0x20)
        if self.rolloff_detection:
            flags["thermal_rolloff"] = bool(byte & 0x10)
        return flags
