"""Colour LEDs as a NeoPixel-style strip."""

from array import array
from struct import pack_into

from adafruit_pixelbuf import PixelBuf

from . import checks
from .gamma import checked_gamma, curve

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence

    from .hints import Self

if hasattr(PixelBuf, "__setitem__"):
    from .checked_pixelbuf import CheckedPixelBuf as PixelBuf  # type: ignore[assignment]

_SLACK = 0.001  # a fade that adds up floats may end just past 0 or 1


class _Closed:
    """Takes the chip's place after ``deinit()``."""

    _limit = -1

    def _check_open(self) -> None:
        raise ValueError("Pixels was used after deinit()")


class Pixels(PixelBuf):
    """An ``adafruit_pixelbuf.PixelBuf`` on a chip: NeoPixel code and animations run on it.

    :param chip: any chip, or a `Group`
    :param pixel_order: the colours of a pixel's channels, such as ``"RGB"`` or ``"GRBW"``.
        By default each chip's own colour groups.
    :param channel_map: the channels in strip order, three or four a pixel. By default all.
    :param brightness: 0 to 1
    :param gamma: 1 is linear; about 2.2 looks even
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    """

    _level: float
    _gamma: float

    def __init__(
        self,
        chip: "Any",
        *,
        pixel_order: "str | None" = None,
        channel_map: "Sequence[int] | None" = None,
        brightness: float = 1.0,
        gamma: float = 1.0,
        auto_write: bool = True,
    ) -> None:
        members = getattr(checks.chip(chip), "members", (chip,))
        if pixel_order is None:
            pixel_order = members[0].color_order
            if any([member.color_order != pixel_order for member in members]):
                pixel_order = "RGB"
                channel_map = _in_rgb_order(members) if channel_map is None else channel_map
        if not isinstance(pixel_order, str):
            raise TypeError('pixel_order must be a string such as "RGB", not %r' % (pixel_order,))
        if "".join(sorted(pixel_order)) not in ("BGR", "BGRW"):
            raise ValueError("pixel_order must be R, G, B and maybe W, not %r" % pixel_order)
        count = len(chip) - len(chip) % len(pixel_order)
        channels = None
        if channel_map is not None:
            channels = _checked_map(channel_map, len(chip), len(pixel_order))
            count = len(channels)
        auto_write = checks.boolean("auto_write", auto_write)

        # The base class scales in 8 bits, so it stays at full brightness and we do the scaling.
        super().__init__(
            count // len(pixel_order), byteorder=pixel_order, brightness=1.0, auto_write=False
        )
        self._chip: "Any" = chip
        self._channels: "Any" = channels
        self._values = array("H", (0 for _ in range(count)))
        # The format of a block copy, where colour values can be the chip's bytes as they are.
        self._block: "Any" = (
            not channels and getattr(chip, "_whole_picture", False) and "%ds" % count
        )
        self.gamma = gamma
        self.brightness = brightness
        self.auto_write = auto_write

    @property
    def n(self) -> int:
        """The number of pixels."""
        return len(self)

    @property
    def brightness(self) -> float:
        """0 to 1, applied at the chip's depth."""
        return self._level

    @brightness.setter
    def brightness(self, value: float) -> None:
        value = checks.number("brightness", value)
        if not -_SLACK <= value <= 1 + _SLACK:
            raise ValueError("brightness must be 0 to 1, not %s" % value)
        self._change_curve("_level", min(max(value, 0.0), 1.0))

    @property
    def gamma(self) -> float:
        """The exponent of the curve from colour values to PWM values."""
        return self._gamma

    @gamma.setter
    def gamma(self, value: float) -> None:
        self._change_curve("_gamma", checked_gamma(value))

    def deinit(self) -> None:
        """Turn the pixels off. The chip goes on."""
        if self._chip._limit > 0:
            self.fill(0)
            self.show()
        self._chip = _Closed()

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def _change_curve(self, name: str, value: float) -> None:
        if self.auto_write:
            self._chip._check_open()
        setattr(self, name, value)
        self._curve_top = 0
        if self.auto_write:
            self.show()

    def _transmit(self, buffer: bytearray) -> None:
        chip = self._chip
        if chip._limit != self._curve_top:
            self._build_curve()
        if not self._curve:
            pack_into(self._block, chip._frame, 1, buffer)
        elif self._channels:
            self._scatter(buffer)
        else:
            self._convert(buffer)
            chip._store(self._values, 0)
        chip.show()

    def _build_curve(self) -> None:
        self._chip._check_open()
        top = self._chip.max_value
        as_they_are = self._block and self._level == 1 == self._gamma
        self._curve: "Any" = None if as_they_are else curve(256, top * self._level, self._gamma)
        self._curve_top = top

    def _convert(self, buffer: bytearray) -> None:
        values, table, place = self._values, self._curve, 0
        for level in buffer:
            values[place] = table[level]
            place += 1

    def _scatter(self, buffer: bytearray) -> None:
        chip, values, table = self._chip, self._values, self._curve
        place = 0
        if len(values) < chip._length:
            for channel in self._channels:
                chip._put(channel, table[buffer[place]])
                place += 1
            return
        for channel in self._channels:  # the map has every channel, so they can go in one store
            values[channel] = table[buffer[place]]
            place += 1
        chip._store(values, 0)


def _in_rgb_order(members: "Sequence[Any]") -> "list[int]":
    """A channel map that evens out chips whose colour groups differ."""
    channels: "list[int]" = []
    for member in members:
        for _ in range(len(member) // 3):
            first = len(channels)
            channels.extend([first + member.color_order.index(color) for color in "RGB"])
    return channels


def _checked_map(channel_map: "Any", length: int, per_pixel: int) -> "array[int]":
    channels = array("H")
    used = bytearray(length)
    for channel in checks.sequence("channel_map", channel_map):
        channel = checks.integer("A channel in channel_map", channel, 0, length - 1)
        if used[channel]:
            raise ValueError("channel_map lists channel %d twice" % channel)
        used[channel] = True
        channels.append(channel)
    if not channels or len(channels) % per_pixel:
        raise ValueError(
            "channel_map needs %d channels a pixel, and has %d" % (per_pixel, len(channels))
        )
    return channels
