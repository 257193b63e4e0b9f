"""IS31FL3224: 24 channels of 8 bits and up to 16 V, on I2C, SPI, HSB or DSB."""

from .arguments import integer
from .fields import Choice, Colors, LowFlag
from .readback import ReadbackDriver
from .registers import Flag

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hints import I2C, SPI, Pin

#: The address of every chip at once, on I2C, HSB and DSB.
BROADCAST = 0x7F

_ALIGNMENTS = ("left", "right", "middle", "middle")
_OPEN_DRAIN = 0xB0  # write-only, and behind a lock of its own


class _OpenDrain(Choice):
    """AEh turns the mode on, and any other value off."""

    def _value(self, code: int) -> bool:
        return code == 0xAE

    def _code(self, checks: "Any", name: object, value: bool) -> int:
        return 0xAE if checks.boolean(name, value) else 0x00


def _address_for(cls: "Any", *, ad2: str, ad1: str, ad0: str) -> int:
    """The address for pins that are each ``"GND"``, ``"ISET"``, ``"OPEN"`` or ``"VCC"``."""
    from .straps import is31fl3224_address

    return is31fl3224_address(cls._FIRST_ADDRESS, ad2, ad1, ad0)


class IS31FL3224Base(ReadbackDriver):
    """What an IS31FL3224 has on every bus. Build one of its three subclasses."""

    #: False shuts the chip down, by software and by ``enable_pin``. It forgets nothing.
    enabled = Flag(0x90, 1)
    #: An output above this counts as shorted: 3600, 7400, 10700 or 12800 millivolts.
    short_threshold_mv = Choice(2, 0x90, 2, (3600, 7400, 10_700, 12_800))
    #: 32000, 16000, 8000, 4000, 2000, 1000 or 500 Hz.
    pwm_frequency = Choice(3, 0x90, 4, (32_000, 32_000, 16_000, 8000, 4000, 2000, 1000, 500))
    #: Whether the chip turns itself off when too hot.
    thermal_protection = LowFlag(0x90, 7)
    #: ``(r, g, b)`` of 0 to 255. One int sets all three.
    global_current = Colors(0x92, 0x94, 0x96)
    #: True darkens every output, and keeps the chip awake.
    blanked = Choice(2, 0x98, 1, (False, False, True, True))
    #: Sweep the oscillator, for lower EMI peaks.
    spread_spectrum = Flag(0x98, 3)
    #: 1980, 1200 or 820 microseconds.
    spread_period_us = Choice(2, 0x98, 4, (1980, 1200, 820))
    #: 5, 15, 24 or 34 percent either way.
    spread_range = Choice(2, 0x98, 6, (5, 15, 24, 34))
    #: Where red pulses sit in the PWM cycle: ``"left"``, ``"right"`` or ``"middle"``.
    red_alignment = Choice(2, 0x9A, 2, _ALIGNMENTS)
    #: The same for green. Three different alignments give the least supply noise.
    green_alignment = Choice(2, 0x9A, 4, _ALIGNMENTS)
    #: The same for blue.
    blue_alignment = Choice(2, 0x9A, 6, _ALIGNMENTS)
    #: Watch for open LEDs. True turns ``short_detection`` off.
    open_detection = Choice(2, 0x9C, 2, (False, False, True, False))
    #: Watch for shorted LEDs. True turns ``open_detection`` off.
    short_detection = Choice(2, 0x9C, 2, (False, False, False, True))
    #: How far the current drops when hot: to 100, 75, 55 or 30 percent.
    rolloff_percent = Choice(2, 0x9C, 4, (100, 75, 55, 30))
    #: Where it starts to drop: 140, 120, 100 or 90 degrees C.
    rolloff_temperature = Choice(2, 0x9C, 6, (140, 120, 100, 90))
    #: True makes each output a plain switch: **unregulated**, up to 100 mA a pin.
    open_drain = _OpenDrain(8, _OPEN_DRAIN, 0, ())

    _NAME = "IS31FL3224"
    _SETUP = bytes(0x90) + b"\x02\0\xfe\0\xfe\0\xfe\0\0\0\x90" + bytes(22)
    _SETTINGS = ((0x92, 11), (0x90, 1), (_OPEN_DRAIN, 1))
    _PWM = 0x02
    _UPDATE: "Any" = b"\x32\x00"
    _RESET = b"\xbe\x00"
    _step = 2
    _cycle = 1 / 500

    def __init__(
        self, bus: "Any", link: "Any", auto_write: bool, reset: bool, enable_pin: "Pin | None"
    ) -> None:
        self._link = link
        self._lay_out(26, range(1, 25), 25)
        super().__init__(bus, auto_write, reset, enable_pin)
        if link.step is None:
            link.find_step()

    @property
    def address_step(self) -> int:
        """How far a burst steps the register address: 1 or 2; 0 if there are no bursts."""
        return self._link.step

    def _send(self, frame: bytearray, shown: "bytearray | None", latch: bool) -> None:
        if self._link.step == 2:
            super()._send(frame, shown, latch)
        else:
            self._link.write_picture(frame, shown, latch)

    def _write(self, address: int, data: "bytes | bytearray") -> None:
        # An unlock may last for one write only.
        unlock = b"\xb2\xb6" if address == _OPEN_DRAIN else b"\x8e\xc6"
        if not (0x90 <= address <= 0x9C or address in (_OPEN_DRAIN, self._RESET[0])):
            unlock = b""
        for offset in range(0, len(data), 2):  # registers sit at even addresses
            self._link.write_pairs(unlock + bytes((address + offset, data[offset])))

    def _read(self, address: int, count: int) -> bytearray:
        data = bytearray(count)
        for offset in range(0, count, 2):
            data[offset] = self._bus.read(address + offset, 1)[0]
        return data

    def _diagnostics(self) -> "Any":
        from .is31fl3224_diagnostics import IS31FL3224Diagnostics

        return IS31FL3224Diagnostics(self)


class IS31FL3224_I2C(IS31FL3224Base):
    """An IS31FL3224 with MODE1 high and MODE0 low.

    :param i2c: a ``busio`` or ``machine`` I2C bus
    :param address: 0x40 to 0x7E, see `address_for`; or `BROADCAST`
    :param address_step: 1, 2, or 0 for no bursts. None finds out by reading back.
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to SDB, as a ``DigitalInOut`` or ``machine.Pin``
    """

    address_for: "Any" = classmethod(_address_for)
    _FIRST_ADDRESS = 0x40

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x40,
        *,
        address_step: "int | None" = None,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        from .bus.burst_link import BurstLink
        from .bus.i2c import I2CLink

        bus = I2CLink(i2c, address, self._NAME, range(0x40, BROADCAST))
        if address == BROADCAST:
            bus.write_only = "every chip would answer a broadcast"
        super().__init__(bus, BurstLink(bus, address_step), auto_write, reset, enable_pin)


class IS31FL3224_SPI(IS31FL3224Base):
    """An IS31FL3224 with MODE1 and MODE0 high. Writing needs no MISO.

    :param spi: a ``busio``, ``bitbangio``, ``adafruit_bitbangio`` or ``machine`` SPI bus
    :param cs: the pin wired to CS, as a ``DigitalInOut`` or ``machine.Pin``
    :param baudrate: bits a second, up to 12,000,000
    :param address_step: 1, 2, or 0 for no bursts. None finds out by reading back.
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to SDB
    """

    def __init__(
        self,
        spi: "SPI",
        cs: "Pin",
        *,
        baudrate: int = 1_000_000,
        address_step: "int | None" = None,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        from .bus.burst_link import BurstLink
        from .bus.register_spi import RegisterSPI

        bus = RegisterSPI(spi, cs, integer("baudrate", baudrate, 1, 12_000_000), 0x30)
        super().__init__(bus, BurstLink(bus, address_step), auto_write, reset, enable_pin)


class IS31FL3224_Daisy(IS31FL3224Base):
    """An IS31FL3224 on HSB (MODE1 and MODE0 low) or DSB (MODE0 high). Bit 0 of a value is dropped.

    :param bus: an `HSB`, `DSB`, `PioHSB` or `PioDSB`, which up to 64 chips can share
    :param address: 0 to 63, see `address_for`; or `BROADCAST`
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to SDB, as a ``DigitalInOut`` or ``machine.Pin``
    """

    address_for: "Any" = classmethod(_address_for)
    _FIRST_ADDRESS = 0
    _UPDATE = None  # the end of a frame latches it
    _DATA_BITS = 0xFE

    def __init__(
        self,
        bus: "Any",
        address: int = 0,
        *,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        from .bus.daisy_link import DaisyLink

        byte = 0x01 if address == BROADCAST else integer("address", address, 0, 63) << 1
        link = DaisyLink(bus, byte)
        super().__init__(link, link, auto_write, reset, enable_pin)
