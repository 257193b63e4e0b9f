"""What a frame and a sketch may cost on 32-bit MicroPython."""

from typing import NamedTuple

from . import sketches

GROUP = "3218 + 3252 + 3248"


class Budget(NamedTuple):
    """``subject`` is a call into `cases`, or a sketch."""

    name: str
    subject: str
    at_most: int
    #: For a budget that is missed: the figure that it must not grow past.
    held_to: int = 0

    def allows(self, figure: int) -> bool:
        return figure <= (self.held_to or self.at_most)


INSTRUCTIONS = (
    Budget("3218, `set_channels(bytes)`", "set_channels('3218')", 50_000, 60_000),
    Budget("3218, `set_channels(list)`", "set_channels('3218', 1, list)", 85_000),
    Budget("3218, 18 by index", "by_index('3218')", 250_000),
    Budget("3218, one channel", "one_channel('3218')", 100_000),
    Budget("3248, `set_channels(list)`", "set_channels('3248')", 105_000, 168_000),
    Budget("3248, 48 by index", "by_index('3248')", 580_000, 665_000),
    Budget("ten 3248s, `set_channels(list)`", "set_channels('3248', 10)", 500_000),
    Budget("ten 3248s, `fill`", "fill('3248', 10)", 130_000),
    Budget(f"`Group` of {GROUP}, by index", f"by_index('{GROUP}')", 1_500_000, 2_020_000),
    Budget("3248, one setting", "setting('3248')", 200_000),
    Budget("`Pixels` on a 3248, 16 by index", "pixels_by_index('3248')", 420_000),
    Budget("`Pixels` on a 3248, `fill`", "pixels_fill('3248')", 250_000),
    Budget("`Pixels` on a 3248, a new `brightness`", "pixels_brightness('3248')", 250_000, 288_000),
)

HEAP = (
    Budget("3218: draw, disable, close", sketches.plain("3218"), 12_500, 19_000),
    Budget("3218: everything", sketches.thorough("3218"), 15_500, 23_000),
    Budget("3248: everything", sketches.thorough("3248"), 27_000, 45_000),
    Budget("3218: `Pixels` and a setting", sketches.with_pixels("3218"), 25_000, 35_500),
)
