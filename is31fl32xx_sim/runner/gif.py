"""An animated GIF of the LEDs, in the bench's own timing."""

from collections.abc import Sequence
from functools import cache
from math import exp, hypot
from typing import BinaryIO

from PIL import Image, ImageDraw, ImageFont

from ..bench import Bench
from .clock import TICK_NS
from .picture import BOARD, LED_COLOURS, TEXT, Row, blend, led_colour, mixed_colour, snapshot

_MAX_LEDS_DRAWN = 200_000  # at about 2 kB each, as Pillow holds every picture while it saves
_MAX_DURATION_MS = 655_350  # the format's limit for one picture
_PALETTE_SAMPLES = 12

# Sizes in pixels.
_CELL = 30
_LENS_RADIUS = 7
_GROUP_GAP = 10
_MARGIN = 16
_LABEL_HEIGHT = 20
_BAR_HEIGHT = 6
_ROW_GAP = 10
_LEDS_PER_LINE = 24


class GifRecorder:
    """Call `sample` whenever time has passed, then `save`."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._ticks = bench.now_ns // TICK_NS
        self._pictures: list[tuple[Row, ...]] = []
        self._durations_ms: list[int] = []
        self.max_pictures = _MAX_LEDS_DRAWN // sum(map(len, bench.chips)) + 1
        self.cut_short = False

    def sample(self) -> None:
        """Let the present picture stand for the ticks that have ended since the last call."""
        ticks = self._bench.now_ns // TICK_NS
        if ticks > self._ticks and not self.cut_short:
            self._add(snapshot(self._bench.chips), (ticks - self._ticks) * TICK_NS // 1_000_000)
            self._ticks = ticks

    def finish(self) -> None:
        """Take the last picture. If it has had no time yet, it lasts as long as the one before."""
        self.sample()
        picture = snapshot(self._bench.chips)
        if not self.cut_short and [picture] != self._pictures[-1:]:
            self._add(picture, self._durations_ms[-1] if self._pictures else 1000)

    def _add(self, picture: tuple[Row, ...], duration_ms: int) -> None:
        if [picture] == self._pictures[-1:]:
            self._durations_ms[-1] += duration_ms
        elif len(self._pictures) == self.max_pictures:
            self.cut_short = True
        else:
            self._pictures.append(picture)
            self._durations_ms.append(duration_ms)

    def save(self, file: BinaryIO) -> None:
        # One palette for all: what does not change then costs nothing and does not shimmer.
        palette = _palette(self._pictures[:: len(self._pictures) // _PALETTE_SAMPLES + 1])
        frames = (
            _draw(picture).quantize(palette=palette, dither=Image.Dither.NONE)
            for picture in self._pictures
        )
        durations = [min(duration, _MAX_DURATION_MS) for duration in self._durations_ms]
        next(frames).save(
            file, "GIF", save_all=True, append_images=frames, duration=durations, loop=0
        )


def _palette(pictures: Sequence[Sequence[Row]]) -> Image.Image:
    images = [_draw(picture) for picture in pictures]
    width, height = images[0].size
    sheet = Image.new("RGB", (width, height * len(images)))
    for index, image in enumerate(images):
        sheet.paste(image, (0, height * index))
    return sheet.quantize(255, Image.Quantize.MAXCOVERAGE)


def _draw(rows: Sequence[Row]) -> Image.Image:
    images = [_draw_row(row) for row in rows]
    width = max(image.width for image in images) + 2 * _MARGIN
    height = sum(image.height + _ROW_GAP for image in images) - _ROW_GAP + 2 * _MARGIN
    board = Image.new("RGB", (width, height), BOARD)
    top = _MARGIN
    for image in images:
        board.paste(image, (_MARGIN, top))
        top += image.height + _ROW_GAP
    return board


def _draw_row(row: Row) -> Image.Image:
    size = len(row.pattern)
    gap = _GROUP_GAP if 1 < size <= _LEDS_PER_LINE else 0
    per_line = _LEDS_PER_LINE // size * size or _LEDS_PER_LINE
    line_height = _CELL + 2 * _BAR_HEIGHT * row.has_pixels
    columns = min(per_line, len(row.levels))
    width = columns * _CELL + (columns - 1) // size * gap
    height = _LABEL_HEIGHT + -(-len(row.levels) // per_line) * line_height
    image = Image.new("RGB", (width, height), BOARD)
    pen = ImageDraw.Draw(image)
    inset = _CELL // 2 - _LENS_RADIUS
    pen.text((inset, 0), row.label, TEXT, _font())
    for index, level in enumerate(row.levels):
        line, column = divmod(index, per_line)
        left, top = column * _CELL + column // size * gap, _LABEL_HEIGHT + line * line_height
        image.paste(_led(row.pattern[index % size], level), (left, top))
        if row.has_pixels and index % size == 0:
            top += _CELL + 2
            bar = (left + inset, top, left + size * _CELL - inset, top + _BAR_HEIGHT - 1)
            pen.rounded_rectangle(bar, 2, mixed_colour(row.groups()[index // size]))
    return image


@cache
def _font() -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(13)


@cache
def _led(letter: str, level: int) -> Image.Image:
    """A lens with a hot centre, in a halo that dies out within its cell."""
    share, middle = level / 255, (_CELL - 1) / 2
    image = Image.new("RGB", (_CELL, _CELL))
    for x in range(_CELL):
        for y in range(_CELL):
            distance = hypot(x - middle, y - middle)
            fall = max(0, 1 - distance / (_CELL / 2)) / (1 - _LENS_RADIUS / (_CELL / 2))
            halo = blend(BOARD, LED_COLOURS[letter], 0.7 * share**1.5 * min(1, fall) ** 2)
            heat = 0.85 * share**3 * exp(-((distance / 4) ** 2))
            lens = blend(led_colour(letter, level), (255, 255, 255), heat)
            image.putpixel((x, y), blend(halo, lens, min(1, max(0, _LENS_RADIUS + 0.5 - distance))))
    return image
