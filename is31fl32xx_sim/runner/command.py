"""The command line: options, what watches the run, and how it ends."""

import argparse
import io
import os
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path
from time import perf_counter
from time import sleep as real_sleep
from typing import Any

from ..bench import Bench
from .clock import Clock, Stop, caused_by
from .environment import virtual_board
from .sketch import Sketch, check_limits, play
from .terminal import LiveView, latch_line
from .vcd import record_vcd
from .wiring import SetupError

_PACKAGE = Path(__file__).parent.parent
_MAX_LAG_SECONDS = 0.1

_SPEC_HELP = """\
SPEC is a part number, then key=value words:
  3218
  3252 address=0x35 sdb=D6
  3224 bus=dsb data=GP2 invert=true
  3248 bus=vsb cs=D5 count=3 cascade=per_chip
  3265a open=3,7 short=5 colours=RYG
The keys are the keywords of the Virtual classes; open and short, which break
LEDs; and colours, a repeating pattern of R G B W O Y to draw them in.
Without --chip, each '# bench: SPEC' comment in the sketch wires one chip.
Piped, or with NO_COLOR set, the output is one line of numbers for each latch."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m is31fl32xx_sim",
        description="Run a CircuitPython or MicroPython sketch on virtual IS31FL32xx chips.",
        epilog=_SPEC_HELP,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("sketch", metavar="SKETCH.py")
    add("--chip", metavar="SPEC", action="append", help="a chip and its wiring; may be repeated")
    add("--frames", metavar="N", type=int, help="stop after N latches, with no real waiting")
    add("--seconds", metavar="S", type=float, help="stop after S seconds of virtual time")
    add("--gif", metavar="FILE", type=Path, help="record the LEDs as an animation")
    add("--vcd", metavar="FILE", type=Path, help="record the wires, for PulseView or sigrok-cli")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Returns 0, or 1 for an error in the sketch, or 2 for one in the set-up."""
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):  # on a board, print() takes any text
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            _run(options)
        finally:
            _flush()
    except SetupError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except (KeyboardInterrupt, BrokenPipeError):
        pass
    except Exception as error:
        # Ctrl-C can land inside a transfer, and the sketch's cleanup then fail on that account.
        if not caused_by(error, KeyboardInterrupt):
            _print_traceback(error)
            return 1
    return 0


def _run(options: argparse.Namespace) -> None:
    check_limits(options.frames, options.seconds)
    sketch = Sketch(options.sketch)
    bench = sketch.wire_up(options.chip)
    bench.log = None  # an endless sketch must not fill the memory
    _check_recording(sketch, "--gif", options.gif, "PIL", "pillow")
    _check_recording(sketch, "--vcd", options.vcd, "vcd", "pyvcd")
    live = sys.stdout.isatty() and not os.getenv("NO_COLOR") and os.getenv("TERM") != "dumb"
    with ExitStack() as stack:
        clock = stack.enter_context(virtual_board(bench, without=sketch.missing_modules))
        if options.frames is None and (live or options.seconds is None):
            clock.on_tick.append(_pacer(bench))
        if options.vcd:
            stack.enter_context(record_vcd(bench, options.vcd))
        if options.gif:
            _record_gif(stack, clock, options.gif)
        on_frame = _show_live(stack, clock) if live else _show_numbers(clock)
        count = play(sketch, clock, options.frames, options.seconds, on_frame)
    if not count:
        driven = [name for name, wire in bench.wires.items() if wire.level is not None]
        _note("no chip latched" + (f"; the wires in use are: {' '.join(driven)}" if driven else ""))


def _note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)


def _check_recording(
    sketch: Sketch, option: str, path: Path | None, module: str, package: str
) -> None:
    if path is None:
        return
    if find_spec(module) is None:
        raise SetupError(
            f"{option} needs {package}, from the 'record' extra: "
            f"{sys.executable} -m pip install {package}"
        )
    if path.exists() and path.samefile(sketch.path):
        raise SetupError(f"{option} would overwrite the sketch")
    try:
        path.open("ab").close()
    except OSError as error:
        raise SetupError(f"cannot write {path}: {error.strerror}") from None


def _pacer(bench: Bench) -> Callable[[], None]:
    """Holds virtual time back to real time."""
    origin = perf_counter()

    def wait() -> None:
        nonlocal origin
        ahead = origin + bench.now_ns / 1e9 - perf_counter()
        if ahead > 0:
            real_sleep(ahead)
        elif ahead < -_MAX_LAG_SECONDS:  # do not race to make up for a slow stretch
            origin -= ahead

    return wait


def _record_gif(stack: ExitStack, clock: Clock, path: Path) -> None:
    from .gif import GifRecorder

    recorder = GifRecorder(clock.bench)

    def save() -> None:
        clock.stop()
        with path.open("wb") as file:
            recorder.save(file)
        if recorder.cut_short:
            _note(f"{path} holds only the first {recorder.max_pictures} pictures")

    clock.on_tick.append(recorder.sample)
    clock.on_stop.append(recorder.finish)
    stack.callback(save)


def _show_live(stack: ExitStack, clock: Clock) -> Callable[[Any], None]:
    view = LiveView(clock.bench.chips, sys.stdout)
    stack.enter_context(view.showing())
    clock.on_tick.append(view.update)
    clock.on_stop.append(lambda: view.update(force=True))
    return lambda chip: None  # a latch is a tick too


def _show_numbers(clock: Clock) -> Callable[[Any], None]:
    stream = sys.stdout

    def show(chip: Any) -> None:
        # This runs inside a bus call, where the sketch would take an OSError for a bus fault.
        try:
            print(latch_line(clock.bench.now_ns, chip), file=stream, flush=True)
        except BrokenPipeError:
            clock.stop()

    return show


def _flush() -> None:
    try:
        sys.stdout.flush()
    except BrokenPipeError:
        # Or the interpreter would complain of the same thing as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _print_traceback(error: Exception) -> None:
    """Print what a board would: the bench stands in for native code, which has no frames."""
    if isinstance(error.__context__, Stop):
        error.__suppress_context__ = True
    report = traceback.TracebackException.from_exception(error)
    pending = [report]
    while pending:
        part = pending.pop()
        part.stack[:] = [
            frame for frame in part.stack if _PACKAGE not in Path(frame.filename).parents
        ]
        pending += filter(None, (part.__cause__, part.__context__))
    print("".join(report.format()), end="", file=sys.stderr)
