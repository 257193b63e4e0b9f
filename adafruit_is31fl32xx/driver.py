"""What all chips share: the picture, the RAM copy of the registers, and recovery from faults.

A small board pays for every line here, so anything rare is imported when first needed.
The functions that draw a frame keep few locals: MicroPython takes a call's state from the heap,
which is slow, once it needs more than 11 words.
"""

from array import array
from builtins import int, len, type  # as globals they save a board a failed lookup each
from struct import pack_into, unpack_from

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence

    from .hints import Pin, Self, Values

_BYTES = (bytes, bytearray)
_FIRST = 0  # for "is", which 0.0 and False do not pass
_SEQUENCES = (list, tuple, array, memoryview)


def _or_all(values: "Any") -> "Any":
    bits = 0
    for value in values:
        bits |= value
    return bits


def bits_used(values: "Any") -> int:
    """The OR of a plain sequence of plain ints, which checks range and type at once; else -1."""
    if type(values) in _BYTES:
        return 255
    try:
        bits = type(values) in _SEQUENCES and _or_all(values)
    except Exception:  # the slow path says what is wrong
        return -1
    return bits if type(bits) is int else -1


class Driver:
    """A chip as a list of PWM values: ``len(chip)``, ``chip[i]``, ``chip[a:b]`` and iteration.

    Index 0 is the first output. Reading touches no bus.
    """

    #: The colour groups of the outputs, repeating from index 0.
    color_order = "RGB"

    #: False shuts the chip down, by software and by ``enable_pin``. It forgets nothing.
    enabled: "Any"

    # Each chip's table of facts:
    _NAME: str
    _SETUP: bytes  # the registers of a new object, by address
    _SETTINGS: "Sequence[tuple[int, int]]"  # (address, count), in a safe order for writing
    _PWM: int  # what leads the picture: the address of the first PWM register, or a command
    _UPDATE: "Any"  # the write that latches the picture; None if sending it does
    _RESET: bytes  # the write that resets the chip
    _FORMAT = "B"  # of one channel in the frame
    _DEPTH = 8  # at power-on
    _attach: "Any"  # method: take over a running chip without disturbing it

    _step = 1  # register addresses per byte of the frame
    _pin: "Any" = None
    _slept_on: bytes  # the picture when the pin last went low
    _limit: int  # max_value, but -1 after deinit(), so that every fast path declines

    def __init__(self, bus: "Any", auto_write: bool, reset: bool, enable_pin: "Pin | None") -> None:
        if type(auto_write) is not bool or type(reset) is not bool:
            from .checks import boolean

            auto_write, reset = boolean("auto_write", auto_write), boolean("reset", reset)
        if enable_pin is not None:
            from .bus.pins import output

            # Low until the chip is reset, in case an earlier run left a picture in it.
            self._pin = output("enable_pin", enable_pin, not reset)
        #: Whether each change of the picture is shown at once, or waits for `show`.
        self.auto_write = auto_write
        self._bus = bus
        self._restore_defaults()
        self._stale = False  # a transfer failed, so the chip may hold anything
        try:
            if reset:
                self.reset()
            else:
                self._attach()
        except (OSError, RuntimeError) as error:  # some USB bridges raise the second
            if not bus.acknowledges or bus.answered:
                raise
            from .bus.addresses import no_answer

            raise no_answer(error, *bus.wanted)

    def _lay_out(self, size: int, offsets: "Sequence[int]", end: int) -> None:
        """Keep the picture as it goes on the wire, after its register address or command.

        Channel i is at ``offsets[i]``. The bytes from ``end`` on lead to the update register.
        """
        self._format = self._FORMAT  # a board finds it faster here than on the class
        self._frame = bytearray(size)
        self._frame[0] = self._PWM
        self._shown = bytearray(self._frame)
        self._burst = bytearray(size if self._UPDATE else 0)
        self._offsets = offsets
        self._length = len(offsets)
        self._end = end
        # Formats for block copies: unlike slices, they allocate nothing on any interpreter.
        self._whole_frame = "%ds" % size
        self._whole_picture = end - 1 == len(offsets) and "%ds" % len(offsets)

    @property
    def max_value(self) -> int:
        """Full scale in the present PWM mode."""
        return (1 << self._bits) - 1

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: "int | slice") -> "Any":
        if type(index) is int and 0 <= index < self._length:
            word = unpack_from(self._format, self._frame, self._offsets[index])[0]
            return word >> self._shift & self._limit
        return self._careful()[index]

    def __setitem__(self, index: "int | slice", value: "int | Values") -> None:
        if type(value) is int and type(index) is int and value | index >= 0:
            if value <= self._limit and index < self._length:
                if self._whole_picture:
                    self._frame[index + 1] = value
                else:
                    pack_into(self._format, self._frame, self._offsets[index], value << self._shift)
                if self.auto_write:
                    self.show()
                return
        elif type(index) is int and -self._length <= index < 0:
            self[index + self._length] = value
            return
        self._careful()[index] = value

    def fill(self, value: int) -> None:
        """Set every channel to ``value``."""
        if type(value) is int and 0 <= value <= self._limit:
            self._fill(self._frame, value)
            if self.auto_write:
                self.show()
        else:
            self._careful().fill(value)

    def set_channels(self, values: "Values", start: int = 0) -> None:
        """Set the channels from ``start`` on, from a list, tuple, bytes, array or memoryview."""
        if (
            type(values) in _BYTES
            and self._whole_picture
            and len(values) == self._length
            and self._limit > 0
            and start is _FIRST
        ):
            pack_into(self._whole_picture, self._frame, 1, values)
        elif (
            0 <= bits_used(values) <= self._limit
            and type(start) is int
            and 0 <= start <= self._length - len(values)
        ):
            self._store(values, start)
        else:
            self._careful().set_channels(values, start)
            return
        if self.auto_write:
            self.show()

    def _careful(self) -> "Any":
        """The slow path: it takes slices and numpy values, and explains bad input."""
        from .channels import Picture

        return Picture(self)

    def _fill(self, frame: bytearray, value: int) -> None:
        pack, layout, word = pack_into, self._format, value << self._shift
        for offset in self._offsets:
            pack(layout, frame, offset, word)

    def _put(self, index: int, value: int) -> None:
        pack_into(self._format, self._frame, self._offsets[index], value << self._shift)

    def _store(self, values: "Any", start: int) -> None:
        pack, layout, frame = pack_into, self._format, self._frame  # a fourth would make a tuple
        offsets, shift = self._offsets, self._shift
        for value in values:
            pack(layout, frame, offsets[start], value << shift)
            start += 1

    def show(self) -> None:
        """Send what changed since the last time, and latch it. No change sends nothing."""
        frame = self._frame
        if self._stale:
            self._resend(frame)
        elif frame != self._shown:
            try:
                self._send(frame, self._shown, True)
                pack_into(self._whole_frame, self._shown, 0, frame)
            except BaseException:
                self._stale = True
                raise

    def _send(self, frame: bytearray, shown: "bytearray | None", latch: bool) -> None:
        """One burst from the first change to the last; the whole picture if ``shown`` is None."""
        start, end = 0, self._end
        if shown:
            while frame[start + 1] == shown[start + 1]:
                start += 1
            while frame[end - 1] == shown[end - 1]:
                end -= 1
        if latch and end == self._end < len(frame):
            end, latch = len(frame), False
        if start:
            # The burst needs its register address in the place of the channel before it.
            pack_into(self._whole_frame, self._burst, 0, frame)
            frame = self._burst
            frame[start] = self._PWM + start * self._step
        self._bus.write(frame, start, end)
        if latch:
            self._bus.write(self._UPDATE, 0, 2)

    def reset(self) -> None:
        """Go back to the state of a new object: dark, awake and set up."""
        self._check_open()
        self._stale = True
        self._restore_defaults()
        self._reset_chip()
        self._resend(self._frame)

    def refresh(self) -> None:
        """Send every setting and the picture again, as after a brown-out."""
        self._resend(self._frame)

    def write_register(self, address: int, value: int) -> None:
        """Write one byte, with any unlock or update it needs, and keep the RAM copy true."""
        from .raw import write_register

        write_register(self, address, value)

    def deinit(self) -> None:
        """Turn the LEDs off and put the chip to sleep. The bus and pins stay yours."""
        if self._limit > 0:
            self._fill(self._frame, 0)
            try:
                self.show()
                self.enabled = False
            finally:
                if self._pin:
                    self._pin.value = False  # dark even if the bus is dead
            self._limit = -1
            self._stale = True

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    @property
    def register_accessor(self) -> "Any":
        """The RAM copy of the registers, for any ``adafruit_register`` descriptor."""
        from .register_copy import RegisterCopy

        return RegisterCopy(self)

    def _byte(self, address: int) -> int:
        return self._ram[address]

    def _check_open(self) -> None:
        if self._limit < 0:
            raise ValueError("%s was used after deinit()" % self._NAME)

    def _resend(self, frame: bytearray) -> None:
        self._check_open()
        self._stale = True
        if self._pin:
            self._pin.value = self.enabled
        self._send_settings()
        self._send(frame, None, True)
        self._shown[:] = frame
        self._stale = False

    def _send_settings(self) -> None:
        for address, count in self._SETTINGS:
            self._write(address, self._ram[address : address + count])

    def _write(self, address: int, data: "bytes | bytearray") -> None:
        self._bus.write(bytes((address,)) + data, 0, 1 + len(data))

    def _apply(self, address: int, count: int, before: bytearray) -> None:
        """Make registers that have just changed in RAM take effect."""
        self._write(address, self._ram[address : address + count])

    def _restore_defaults(self) -> None:
        self._ram = bytearray(self._SETUP)
        self._bits = self._DEPTH
        self._shift = 0  # of a value within its format
        self._limit = self.max_value
        self._fill(self._frame, 0)
        self._fill(self._shown, 0)

    def _reset_chip(self) -> None:
        self._write(self._RESET[0], self._RESET[1:])
