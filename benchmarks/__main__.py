"""Print the tables of docs/performance.md. Exits with 1 if a budget is missed."""

import platform
import sys
import tempfile
import timeit
from pathlib import Path

from . import cases, wasm

PEERS = ("sn3218", "adafruit_is31fl3741", "adafruit_tlc59711", "adafruit_tlc5947")
CHIPS = ("3218", "3252", "3265A", "3224 I2C", "3224 SPI", "3224 HSB", "3224 DSB", "3248")
GROUP = "3218 + 3252 + 3248"

# Our frame and its case, the other frame and its case, and the largest ratio allowed.
BUDGETS = (
    (
        ("3218, `set_channels(bytes)`", "set_channels('3218')"),
        ("one bare 23-byte `I2CDevice` write", "bare_write()"),
        3,
    ),
    (
        ("3218, `set_channels(bytes)`", "set_channels('3218')"),
        ("`sn3218`, `output()`, with gamma", "sn3218_output()"),
        1,
    ),
    (
        ("3218, 18 times `chip[i] = v`", "by_index('3218')"),
        ("`adafruit_is31fl3741`, buffered", "is31fl3741_by_index()"),
        1,
    ),
    (
        ("3248, `set_channels(list)`", "set_channels('3248')"),
        ("`adafruit_tlc59711`, 48 times `set_channel`", "tlc59711_set_channel()"),
        0.45,
    ),
    (
        ("3248, 48 times `chip[i] = v`", "by_index('3248')"),
        ("`adafruit_tlc5947`, two chips", "tlc5947_by_index()"),
        0.75,
    ),
    (("ten 3248s", "set_channels('3248', 10)"), ("one 3248", "set_channels('3248')"), 10),
)
PIXELS = (
    ("3218, plain wiring", "pixels('3218')"),
    ("3218, with gamma", "pixels('3218', 2.2)"),
    ("3218, with gamma and `channel_map`", "pixels('3218', 2.2, True)"),
    ("3248", "pixels('3248')"),
    (f"`Group` of {GROUP}", f"pixels('{GROUP}')"),
)


class Meter:
    """Measures each case once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._counts: dict[str, int] = {}
        self._cells: dict[str, str] = {}

    def instructions(self, case: str) -> int:
        if case not in self._counts:
            self._counts[case] = wasm.instructions(self._folder, case)
        return self._counts[case]

    def cell(self, case: str) -> str:
        if case not in self._cells:
            frame = eval(case, vars(cases))
            best = min(timeit.repeat(lambda: (frame(0), frame(1)), number=50, repeat=200)) / 100
            count = round(self.instructions(case), -2)
            self._cells[case] = f"{count:,} ({best * 1e6:.1f}\N{NO-BREAK SPACE}µs)"
        return self._cells[case]


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def report(folder: Path) -> bool:
    """Print every table, and tell whether all budgets hold."""
    meter, held = Meter(folder), True
    print(
        "Instructions on 32-bit MicroPython (and time on CPython "
        f"{platform.python_version()}, {platform.machine()}) for a frame that ends in show()."
    )
    heading("frame", "ours", "against", "theirs", "ratio", "budget")
    for (name, ours), (other, theirs), budget in BUDGETS:
        ratio = meter.instructions(ours) / meter.instructions(theirs)
        held &= ratio <= budget
        row(name, meter.cell(ours), other, meter.cell(theirs), f"{ratio:.2f}", budget)

    heading("chip", "`set_channels`", "`fill`", "`chip[i] = v` for all")
    for chip in (*CHIPS, GROUP):
        ways = ("set_channels", "fill", "by_index")
        name = f"`Group` of {chip}" if chip == GROUP else chip
        row(name, *[meter.cell(f"{way}('{chip}')") for way in ways])

    heading("`Pixels` on", "`show()`")
    for name, case in PIXELS:
        row(name, meter.cell(case))

    heading("chip", "heap, bytes", "budget", ".mpy, bytes", "heap after a setting and a slice")
    for chip in CHIPS:
        heap, size = wasm.footprint(folder, chip)
        used = wasm.footprint(folder, chip, "leds.enabled = True\nleds[:2] = 1, 2")[0]
        budget = (10 if chip == "3218" else 22) * 1024
        held &= heap <= budget
        row(chip, f"{heap:,}", f"{budget:,}", f"{size:,}", f"{used:,}")
    return held


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        if not report(wasm.stage(Path(scratch), *PEERS)):
            sys.exit("\nA budget is missed.")
