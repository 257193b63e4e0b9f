"""IS31FL3248: 48 channels of up to 16 bits a chip, alone or in a chain, on SPI or VSB.

Boards without long integers cannot hold 48 bits, so the registers are addressed by byte, low
byte first. In RAM every chip's FC0 and FC1 come first, and then every channel's scaling.
"""

from array import array
from builtins import int, type  # see driver
from struct import pack_into

from micropython import const

from .arguments import choice, integer
from .bus.shift import ShiftLink
from .fields import Choice, Colors, LowFlag, Number
from .readback import ReadbackDriver
from .registers import Flag, PerChannel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .hints import SPI, Buffer, Pin

# Table 1. FC0 and FC1 are written with 20h and 22h.
_WRITE_SL = const(0x40)
_READ_FC1 = const(0xA2)
_RESET_ALL = const(0x0E)

FC0 = const(0)
FC1 = const(6)
FC_SIZE = const(12)


class Settings:
    """Every field of FC0, FC1 and SL."""

    #: ``(r, g, b)`` of 0 to 255, for 9.6 to 100 % of the band. One int sets all three.
    global_current = Colors(FC0, FC0 + 1, FC0 + 2)
    #: 0 to 7, for 9.7 to 100 % of the current that the resistor sets. It starts at 3.
    current_band = Number(3, FC0 + 3, 0, 7)
    #: Restart the PWM cycle at each picture.
    timing_reset = Flag(FC0 + 3, 4)
    #: Hold a new picture or scaling until the PWM cycle ends.
    auto_update = Flag(FC0 + 3, 5)
    #: ``"16"``, ``"8+8"``, ``"8+4"`` or ``"8"`` bits. A change keeps each LED's brightness.
    pwm_mode = Choice(2, FC0 + 3, 6, ("16", "8+8", "8+4", "8"))
    #: False shuts the chips down, by software and by ``enable_pin``. They forget nothing.
    enabled = LowFlag(FC0 + 4, 0)

    #: An LED that drops less than this is shorted: 700 millivolts, or 0 to find none.
    short_threshold_mv = Choice(1, FC1, 0, (0, 700))
    #: An output below this is open: 90, 190, 350 or 490 millivolts.
    open_threshold_mv = Choice(2, FC1, 1, (90, 190, 350, 490))
    #: Watch for open LEDs all the time.
    open_detection = Flag(FC1, 3)
    #: Watch for shorted LEDs all the time. It needs ``short_threshold_mv = 700``.
    short_detection = Flag(FC1, 4)
    #: Whether reads come back on DI. The bus decides: it is True on a `ThreeWire` alone.
    three_wire = LowFlag(FC1, 5)
    #: Drive the PWM clock onto SYNC/GCLK.
    clock_output = Flag(FC1, 6)
    #: ``"leader"`` runs on its own clock, ``"follower"`` on the one at SYNC/GCLK.
    sync = Choice(1, FC1, 7, ("follower", "leader"))
    #: 16, 8, 4 or 2 million Hz. The last two need ``pwm_mode`` ``"8+4"`` or ``"8"``.
    oscillator_frequency = Choice(2, FC1 + 1, 0, (16_000_000, 8_000_000, 4_000_000, 2_000_000))
    #: Pull outputs up while they are off, against ghosting.
    deghost = Flag(FC1 + 1, 2)
    #: Sweep the oscillator, for lower EMI peaks. It needs 16 or 8 MHz.
    spread_spectrum = Flag(FC1 + 1, 3)
    #: 3, 9, 16 or 24 percent either way.
    spread_range = Choice(2, FC1 + 1, 4, (3, 9, 16, 24))
    #: 1980, 1200, 820 or 660 microseconds.
    spread_period_us = Choice(2, FC1 + 1, 6, (1980, 1200, 820, 660))
    #: Stagger the outputs' edges.
    output_delay = Flag(FC1 + 2, 0)
    #: Run half the outputs half a PWM cycle late, for less ripple.
    phase_delay = Flag(FC1 + 2, 1)
    #: Pull INTB low when ISET is shorted to ground.
    iset_short_report = Flag(FC1 + 2, 2)
    #: Pull INTB low at a thermal shutdown.
    thermal_shutdown_report = Flag(FC1 + 2, 3)
    #: Pull INTB low for an open LED.
    open_report = Flag(FC1 + 2, 4)
    #: Pull INTB low for a shorted LED.
    short_report = Flag(FC1 + 2, 5)
    #: The clock edge that samples DI: ``"rising"`` or ``"falling"``. The driver follows.
    input_edge = Choice(1, FC1 + 2, 6, ("rising", "falling"))
    #: The clock edge that changes DO: ``"falling"`` or ``"rising"``.
    output_edge = Choice(1, FC1 + 2, 7, ("falling", "rising"))
    #: How long DO waits after that edge: 0 to 3 nanoseconds.
    output_edge_delay_ns = Choice(2, FC1 + 3, 0, (0, 2, 1, 3))
    #: Cut an open output's current to a quarter.
    open_protection = Flag(FC1 + 3, 2)

    #: ``scaling[i]``: one output's current, 0 to 63 for 25.9 to 99 %.
    scaling = PerChannel(FC_SIZE, 6)

    @property
    def pwm_frequency(self) -> int:
        """Hz, as the mode and the oscillator make it. Dithering repeats at a lower rate too."""
        return self.oscillator_frequency >> (16 if self.pwm_mode == "16" else 8)


class IS31FL3248Base(ReadbackDriver, Settings):
    """A chain of one or more IS31FL3248, as one list. Build one of its two subclasses.

    A setting applies to every chip, and reads back as that of chip 0.
    """

    _NAME = "IS31FL3248"
    _PWM = 0x60
    _UPDATE = None  # the end of a transfer latches it
    _LEFT_ALIGNED = True
    _FORMAT = ">H"
    _DEPTH = 16
    _cycle = 1 / 122
    _late: bool  # once set, see ChainDiagnostics

    def __init__(
        self,
        link: ShiftLink,
        count: int,
        cascade: str,
        auto_write: bool,
        reset: bool,
        enable_pin: "Pin | None",
    ) -> None:
        count = integer("count", count, 1, 1000)
        self._per_chip = choice("cascade", cascade, ("shared", "per_chip"))
        self._span = range(count)
        # FC0 and FC1 from the field tables, which Table 2 contradicts.
        setup = bytearray(b"\xff\xff\xff\x0b\x00\x00\xba\x00\xb1\x03\x00\x00")
        if link.three_wire:
            setup[FC1] &= ~0x20  # SIOM: answer on DI
        self._SETUP = bytes(setup) * count + b"\xfc" * (48 * count)
        # An earlier run may have left the chips sampling on the falling edge.
        self._edge_in_doubt = True

        # The farthest chip goes first, and within it the highest channel.
        stride = 96 + self._per_chip
        size = stride * count + 1 - self._per_chip
        offsets: "Any" = range(size - 2, 0, -2)
        if self._per_chip:
            offsets = array("I")
            for channel in range(48 * count):
                offsets.append(size - 2 - 2 * channel - channel // 48)
        self._lay_out(size, offsets, size)
        self._frame[:] = self._shown[:] = self._framed(self._PWM, bytes(96 * count), 96)
        super().__init__(link, auto_write, reset, enable_pin)

    @property
    def chips(self) -> "Any":
        """Each chip's own settings and status. Chip 0 is nearest the controller."""
        from .is31fl3248_chip import Chips

        return Chips(self)

    @property
    def register_accessor(self) -> "Any":
        """The RAM copy of the registers, for any ``adafruit_register`` descriptor."""
        from .is31fl3248_registers import ChainRegisters

        return ChainRegisters(self, self._span)

    def write_register(self, address: int, value: int) -> None:
        """Write one byte of every chip: FC0 is 0 to 5 and FC1 is 6 to 11, low byte first."""
        self.register_accessor.write_byte(address, value)

    def clear_flags(self) -> None:
        """Clear the flags of `status` on every chip, and let INTB go. The chain must be enabled."""
        self._diagnostics().clear_flags()

    def _diagnostics(self) -> "Any":
        from .is31fl3248_diagnostics import ChainDiagnostics

        return ChainDiagnostics(self, self._span)

    def __setitem__(self, index: "int | slice", value: "Any") -> None:
        # A short cut for the 16-bit modes: with 48 channels a chip, each lookup saved adds up.
        if type(value) is int and type(index) is int and not (value | index) >> 16:
            if self._limit == 0xFFFF and index < self._length:
                pack_into(">H", self._frame, self._offsets[index], value)
                if self.auto_write:
                    self.show()
                return
        super().__setitem__(index, value)

    def _store(self, values: "Any", start: int) -> None:
        if start % 6 or len(values) % 6:
            super()._store(values, start)
            return
        # Six channels a call takes half the time. Six divides 48, so they are on one chip.
        frame, offsets, shift = self._frame, self._offsets, self._shift
        for i in range(0, len(values), 6):
            pack_into(
                ">6H",
                frame,
                offsets[start + i + 5],
                values[i + 5] << shift,
                values[i + 4] << shift,
                values[i + 3] << shift,
                values[i + 2] << shift,
                values[i + 1] << shift,
                values[i] << shift,
            )

    def _framed(self, command: int, data: "Buffer", size: int) -> bytearray:
        """The transfer for ``data``, which has ``size`` bytes a chip, chip 0 and low byte first."""
        frame = bytearray()
        for place in reversed(self._span):
            if self._per_chip or not frame:
                frame.append(command)
            frame.extend(bytes(reversed(data[place * size : place * size + size])))
        return frame

    def _query(self, command: int, polarity: "int | None" = None) -> bytearray:
        """A 48-bit register of every chip, chip 0 and low byte first."""
        answer = self._bus.read(self._framed(command, b"", 0), 6 * len(self._span), polarity)
        return bytearray(reversed(answer))

    def _gather(self, register: int) -> bytearray:
        """FC0 or FC1 of every chip, from RAM."""
        data = bytearray()
        for start in range(register, FC_SIZE * len(self._span), FC_SIZE):
            data.extend(self._ram[start : start + 6])
        return data

    def _write(self, address: int, data: "Buffer") -> None:
        self._bus.write(self._framed(0x20 if address == FC0 else 0x22, data, 6))

    def _send(self, frame: bytearray, shown: "bytearray | None", latch: bool) -> None:
        self._bus.write(frame)

    def _send_scaling(self) -> None:
        self._bus.write(self._framed(_WRITE_SL, self._ram[FC_SIZE * len(self._span) :], 48))

    def _phase(self) -> int:
        return 1 if self.input_edge == "falling" else 0

    def _take_control(self) -> None:
        """Write FC1 whichever edge the chips sample on, at 16 MHz, which suits every PWM mode."""
        data, bus, phase = self._gather(FC1), self._bus, self._phase()
        for place in range(1, len(data), 6):
            data[place] &= ~0x03
        bus.phase = phase
        self._write(FC1, data)
        # A bit-banged bus may read the answer a bit early.
        if self._edge_in_doubt and self._query(_READ_FC1)[0] not in (data[0], data[0] << 1 & 0xFF):
            # Wrong edge, or no MISO to tell by. A chip on the other edge sees no valid command.
            try:
                bus.phase = 1 - phase
                self._write(FC1, data)
            except ValueError:  # an FT232H has no phase 1
                pass
            bus.phase = phase
        self._edge_in_doubt = phase == 1  # a brown-out would undo that

    def _send_settings(self) -> None:
        self._take_control()
        self._send_scaling()
        self._write(FC0, self._gather(FC0))
        self._write(FC1, self._gather(FC1))

    def _reset_chip(self) -> None:
        self._take_control()
        # Reset works only while awake, and waking must not show an old picture.
        awake = self._gather(FC0)
        asleep = bytearray(awake)
        for place in range(4, len(asleep), 6):
            asleep[place] |= 0x01
        self._write(FC0, asleep)
        self._bus.write(self._frame)
        self._write(FC0, awake)
        self._bus.write(self._framed(_RESET_ALL, b"", 0))


class IS31FL3248_SPI(IS31FL3248Base):
    """IS31FL3248s on SPI, which other devices may share. Writing needs no MISO.

    :param spi: a ``busio``, ``bitbangio``, ``adafruit_bitbangio`` or ``machine`` SPI bus
    :param cs: the pin wired to every chip's CS, as a ``DigitalInOut`` or ``machine.Pin``
    :param count: how many chips there are, DO to DI
    :param cascade: ``"shared"`` sends one command for the chain, ``"per_chip"`` one for each chip
    :param baudrate: bits a second, up to 33,000,000
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to BLANK
    """

    def __init__(
        self,
        spi: "SPI",
        cs: "Pin",
        count: int = 1,
        *,
        cascade: str = "shared",
        baudrate: int = 1_000_000,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        link = ShiftLink(spi, cs, integer("baudrate", baudrate, 1, 33_000_000), True)
        super().__init__(link, count, cascade, auto_write, reset, enable_pin)


class IS31FL3248_VSB(IS31FL3248Base):
    """IS31FL3248s on VSB. LAT rests low, so the chips hear every clock: do not share the bus.

    :param spi: any SPI bus, or a `ThreeWire`
    :param latch: the pin wired to every chip's LAT, as a ``DigitalInOut`` or ``machine.Pin``

    The other parameters are those of `IS31FL3248_SPI`.
    """

    def __init__(
        self,
        spi: "SPI",
        latch: "Pin",
        count: int = 1,
        *,
        cascade: str = "shared",
        baudrate: int = 1_000_000,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        link = ShiftLink(spi, latch, integer("baudrate", baudrate, 1, 33_000_000), False)
        super().__init__(link, count, cascade, auto_write, reset, enable_pin)
