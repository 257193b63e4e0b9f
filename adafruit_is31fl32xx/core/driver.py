"""A chip as its user sees it. Every call that reaches the bus goes through the bus's guard."""

from builtins import int, isinstance  # see picture

from micropython import const

from .. import checks
from ..bus import keep_at_hand
from .sender import Sender

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any, Callable, NoReturn, Sequence, overload

    from ..hints import Canvas, Faults, Pin, Self, Unit, Values
    from .picture import Picture
    from .registers import Flag


class Strip:
    """A list of PWM values that can be shown: a chip, a `Group` or a `Budget`.

    It has ``len(leds)``, ``leds[i]``, ``leds[a:b]`` and iteration. Index 0 is the first output.
    Reading touches no bus. This is all that the helpers know of what they draw on.
    """

    #: Whether each change of the picture is shown at once, or waits for ``show()``.
    auto_write: bool
    #: The values themselves, for helpers. A change here always waits for ``show()``.
    pwm_picture: "Canvas"

    # Its own, which are faster to find here.
    _put: "Callable[[int, int], None]"
    _length: int

    if TYPE_CHECKING:

        @property
        def enabled(self) -> bool: ...
        @enabled.setter
        def enabled(self, value: bool) -> None: ...
        def show(self) -> None: ...
        def refresh(self) -> None: ...
        def reset(self) -> None: ...
        def verify(self) -> bool: ...
        def check_leds(self) -> Faults: ...
        def deinit(self) -> None: ...

    @property
    def max_value(self) -> int:
        """Full scale in the present PWM mode."""
        return self.pwm_picture.top

    def __len__(self) -> int:
        return self._length

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, key: int) -> int: ...
        @overload
        def __getitem__(self, key: slice) -> list[int]: ...

    def __getitem__(self, key: "int | slice") -> "int | list[int]":
        return self.pwm_picture[key]

    def __setitem__(self, key: "int | slice", value: "int | Values") -> None:
        if (
            isinstance(value, int)
            and isinstance(key, int)
            and (0 <= key < self._length or -self._length <= key < 0)
        ):
            self._put(key, value)
        else:
            self.pwm_picture[key] = value
        if self.auto_write:
            self.show()

    def fill(self, value: int) -> None:
        """Set every channel to ``value``."""
        self.pwm_picture.fill(value)
        if self.auto_write:
            self.show()

    def set_channels(self, values: "Values", start: int = 0) -> None:
        """Set the channels from ``start`` on, from a list, tuple, bytes, array or memoryview."""
        self.pwm_picture.store(values, start)
        if self.auto_write:
            self.show()

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()


class Driver(Strip):
    """What every chip has. Its class adds a descriptor for each field of its registers."""

    #: The colour groups of the outputs, repeating from index 0.
    color_order = "RGB"
    #: The datasheet's name for the output at index 0. The others count on from it.
    first_pin = "OUT1"

    #: False shuts the chip down, by software and by ``enable_pin``. It forgets nothing.
    enabled: "Flag"
    pwm_picture: "Picture"

    #: For helpers: each chip's own settings, if this object is a chain of them.
    units: "Sequence[Unit]" = ()
    #: The lowest PWM value that lights an LED.
    min_lit = 1
    #: For `current`: full-scale milliamps times ohms and the smallest resistor, or why not.
    full_scale: "tuple[float, int] | str"
    #: For `current`: the values of each argument of ``peak_share`` and ``set_current``.
    current_steps: "tuple[Sequence[int], ...]" = ()

    if TYPE_CHECKING:

        def current_share(self, channel: int, duty: float) -> float:
            """An output's average current as a share of full scale, awake and as it is set."""

        def peak_share(self, *step: Any) -> float:
            """The most that any output could get at this step, whatever is drawn or scaled."""

        def set_current(self, *step: Any) -> None:
            """Go to this step, without passing through more than it or the present one."""

    def __init__(
        self, sender: Sender, auto_write: bool, reset: bool, enable_pin: "Pin | None"
    ) -> None:
        self.auto_write = checks.boolean("auto_write", auto_write)
        reset = checks.boolean("reset", reset)
        self._sender = sender
        self._run = sender.link.guard.run
        self.pwm_picture = sender.picture
        self._put = sender.picture.put
        self._length = sender.picture.length
        #: The RAM copy of the registers, for any ``adafruit_register`` descriptor.
        self.register_accessor = sender.registers
        #: The chip's address on its bus, or None on a bus that has none.
        self.address = sender.link.address
        keep_at_hand(type(self), "__setitem__", "set_channels", "show")
        if NO_DESCRIPTORS:
            from .properties import convert

            convert(type(self))
        if enable_pin is not None:
            from ..bus.pins import output

            # Low until the chip is reset, in case an earlier run left a picture in it.
            sender.pin = output("enable_pin", enable_pin, not reset)
        try:
            if reset:
                self.reset()
            else:
                from .doubt import attach

                sender.link.guard.run(attach, sender)
        except (OSError, RuntimeError) as error:  # some USB bridges raise the second
            if sender.link.acknowledges and not sender.link.answered:
                from ..bus.addresses import explain

                # Only an I2CLink acknowledges.
                sender.link.guard.run(explain, sender.link, error)  # type: ignore[arg-type]
            raise

    def __repr__(self) -> str:
        return "<%s, %d channels>" % (self._sender.link, len(self))

    def show(self) -> None:
        """Send what changed since the last time, and latch it. No change sends nothing."""
        self._run(Sender.show, self._sender, True)

    def reset(self) -> None:
        """Go back to the state of a new object: dark, awake and set up."""
        self._run(type(self._sender).refresh, self._sender, True)

    def refresh(self) -> None:
        """Send every setting and the picture again, as after a brown-out."""
        self._run(Sender.refresh, self._sender, False)

    def deinit(self) -> None:
        """Turn the LEDs off and put the chip to sleep. The bus and pins stay yours."""
        self._run(Sender.close, self._sender)

    def write_register(self, address: int, value: int) -> None:
        """Write one byte, with any unlock or update it needs, and keep the RAM copy true."""
        self._sender.raw().write(address, (value,))

    if not TYPE_CHECKING:

        def verify(self, *args: int) -> "NoReturn":
            """Raises ``NotImplementedError``, as every read does, but on a `ReadbackDriver`."""
            raise NotImplementedError("%r cannot be read: it is write-only" % self)

        check_leds = read_register = verify
        status = open_leds = short_leds = property(verify)


class _Probe:
    def __get__(self, *args: object) -> None:
        return None


NO_DESCRIPTORS = type("", (), {"value": _Probe()})().value is not None
del _Probe
