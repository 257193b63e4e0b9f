"""Timed fades that do not block."""

from builtins import any, len  # see core.picture
from time import sleep

from adafruit_ticks import ticks_ms
from micropython import const

from .. import checks
from ..core.curves import checked_gamma, curve
from ..core.depth import rescale
from ..core.quantities import number
from ..core.targets import checked_strip
from .ramp import POINTS, Ramp, position_of

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from ..core.driver import Strip

_LONGEST = 259_200  # seconds: three days, within the half period of the ticks
_PAUSE = 0.005  # between the steps of wait() and run()


class Fader:
    """Fades any number of channels at once, evenly to the eye and at the chip's full depth.

    :param chip: any chip, a `Group` or a `Budget`. Its ``auto_write`` plays no part.
    :param gamma: the curve that a fade follows; 1 is linear
    """

    def __init__(self, chip: "Strip", *, gamma: float = 2.2) -> None:
        self._chip = checked_strip(chip)
        self._table = curve(POINTS, 0xFFFF, checked_gamma(gamma))
        self._picture = chip.pwm_picture
        self._ramps: "list[Ramp | None]" = [None] * len(chip)
        self._has_work = False

    def to(
        self,
        index_or_slice: "int | slice | Sequence[int]",
        value: "int | Sequence[int]",
        seconds: float,
    ) -> None:
        """Start a fade from the present value. It takes over from any fade on those channels.

        :param index_or_slice: a channel, a slice, or a range or list of channels, as MicroPython
            cannot call ``slice()``
        :param value: where the fade ends: a PWM value, or for several channels also one each
        :param seconds: how long it takes, up to three days
        """
        key, picture = index_or_slice, self._picture
        picture.check_open()
        top = picture.top
        indexes = range(picture.length)[key] if isinstance(key, slice) else key
        is_several = checks.is_sequence(indexes)
        channels = [
            checks.index("index", index, picture.length)
            for index in checks.sequence("index", indexes if is_several else (indexes,))
        ]
        values: "Sequence[object]" = [value] * len(channels)
        if is_several and checks.is_sequence(value):
            values = checks.sequence("value", value)
        if len(values) != len(channels):
            raise ValueError("%d values do not fit %d channels" % (len(values), len(channels)))
        targets = [checks.integer("PWM value", each, 0, top) for each in values]
        seconds = number("seconds", seconds)
        if not 0 <= seconds <= _LONGEST:
            raise ValueError("seconds must be 0 to %d, not %s" % (_LONGEST, seconds))
        now = ticks_ms()
        for channel, target in zip(channels, targets):
            present = picture[channel]
            start = self._present_position(channel, present, now)
            last = rescale(target, top, 0xFFFF)
            ramp = Ramp(self._table, start, last, now, int(seconds * 1000 + 0.5))
            ramp.written = present
            self._ramps[channel] = ramp
            self._has_work = True

    def update(self) -> bool:
        """Step every fade and show once. True if any fade is left."""
        if not self._has_work:
            return False
        now = ticks_ms()
        divisor = 0x10000 // (self._picture.top + 1)
        for channel in range(len(self._ramps)):
            self._step(channel, now, divisor)
        self._chip.show()
        # Only now, so that a last step that failed is shown by the next call. In two steps, so
        # that a fade which a callback starts in between is not lost.
        self._has_work = False
        if any(self._ramps):
            self._has_work = True
        return self._has_work

    def wait(self) -> None:
        """Block until no fade is left."""
        while self.update():
            sleep(_PAUSE)

    async def run(self) -> None:
        """The same under ``asyncio``, which lets other tasks run between the steps."""
        import asyncio

        while self.update():
            await asyncio.sleep(_PAUSE)

    def _present_position(self, channel: int, value: int, now: int) -> int:
        """A running fade is further on than ``value``, which is rounded and of the last update."""
        ramp = self._ramps[channel]
        if ramp is None or ramp.written != value:
            return position_of(self._table, rescale(value, self._picture.top, 0xFFFF))
        position = ramp.position(now)
        return position_of(self._table, ramp.last) if position < 0 else position

    def _step(self, channel: int, now: int, divisor: int) -> None:
        ramp = self._ramps[channel]
        if ramp is not None:
            position = ramp.position(now)
            ramp.written = (ramp.last if position < 0 else ramp.value(position)) // divisor
            self._picture.put(channel, ramp.written)
            if position < 0 and self._ramps[channel] is ramp:  # a callback may have started another
                self._ramps[channel] = None
