"""Reads a sketch, wires its chips and runs it."""

import ast
import codecs
import io
import re
import sys
import tokenize
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from importlib.util import decode_source
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any, cast

from ..bench import Bench
from .clock import Clock, Stop
from .environment import replace, virtual_board
from .wiring import SetupError, build_chip

#: With a limit on latches only, a sketch that makes none for this long has finished latching.
PATIENCE_SECONDS = 600

_WIRING_COMMENT = re.compile(r"#+\s*bench\s*:([^#]*)", re.IGNORECASE)
_LOOP_HOOK = "__bench_loop__"


class Sketch:
    """A sketch's file, read as Python reads it."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)
        self._source = _read(self.path)
        name = str(self.path.absolute())
        # Not ast.parse, whose frame would show in the traceback of a syntax error.
        self._tree = cast(ast.Module, compile(self._source, name, "exec", ast.PyCF_ONLY_AST))
        # `while True: pass` ends many a sketch. Time must pass in it, and a run must end in it.
        for node in ast.walk(self._tree):
            if isinstance(node, ast.While) and isinstance(node.test, ast.Constant):
                hook = ast.Expr(ast.Call(ast.Name(_LOOP_HOOK, ast.Load()), [], []))
                node.body.insert(0, ast.copy_location(hook, node.test))
        ast.fix_missing_locations(self._tree)
        self._code = compile(self._tree, name, "exec")

    def wire_up(self, chips: str | Iterable[str] | None = None) -> Bench:
        """A bench with these chips, or else with those of the ``# bench:`` comments."""
        bench = Bench(wall_clock=False)
        for spec in [chips] if isinstance(chips, str) else chips or ():
            build_chip(bench, spec)
        if not bench.chips:
            self._follow_comments(bench)
        if not bench.chips:
            raise SetupError(
                f"{self.path} does not say what is wired: give --chip 3218, "
                "or put a line such as '# bench: 3218' in the sketch"
            )
        return bench

    def _follow_comments(self, bench: Bench) -> None:
        for token in tokenize.generate_tokens(io.StringIO(self._source).readline):
            if token.type == tokenize.COMMENT and (found := _WIRING_COMMENT.match(token.string)):
                try:
                    build_chip(bench, found[1].strip())
                except SetupError as error:
                    raise SetupError(f"{self.path}, line {token.start[0]}: {error}") from None

    @property
    def missing_modules(self) -> tuple[str, ...]:
        """The other platform's PIO module: a library tells the platforms apart by it."""
        imported = set()
        for node in ast.walk(self._tree):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module or "")
        circuitpython, micropython = imported & {"board", "rp2pio"}, imported & {"machine", "rp2"}
        if bool(circuitpython) == bool(micropython):
            return ()
        return ("rp2",) if circuitpython else ("rp2pio",)

    def run(self, clock: Clock) -> None:
        """Run as ``python SKETCH`` would, inside `virtual_board`."""
        folder = self.path.resolve().parent
        main = ModuleType("__main__")
        vars(main).update({"__file__": self._code.co_filename, _LOOP_HOOK: clock.loop})
        with ExitStack() as stack:
            stack.callback(_forget_modules, folder, set(sys.modules))
            replace(stack, sys.modules, "__main__", main)
            replace(stack, vars(sys), "argv", [str(self.path)])
            replace(stack, vars(sys), "path", [str(folder), *sys.path])
            exec(self._code, vars(main))


def _read(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise SetupError(f"cannot read {path}: {error.strerror}") from None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data:
        raise SetupError(f"{path} is UTF-16 or not text, which Python cannot run: save it as UTF-8")
    try:
        return decode_source(data)
    except (SyntaxError, UnicodeDecodeError) as error:
        raise SetupError(f"cannot decode {path} ({error}): save it as UTF-8") from None


def _forget_modules(folder: Path, earlier: set[str]) -> None:
    """Unload the sketch's own modules, which may hold this bench's pins and buses."""
    for name in set(sys.modules) - earlier:
        top = name.partition(".")[0]
        file = Path(getattr(sys.modules[name], "__file__", None) or "")
        if top not in earlier and (file == folder / f"{top}.py" or folder / top in file.parents):
            del sys.modules[name]


def play(
    sketch: Sketch,
    clock: Clock,
    frames: int | None,
    seconds: float | None,
    on_frame: Callable[[Any], object] = lambda chip: None,
) -> int:
    """Run the sketch within the limits, and return the number of latches up to the stop."""
    bench, count = clock.bench, 0

    def set_end() -> None:
        if seconds is not None:
            clock.end_ns = round(seconds * 1e9)
        elif frames is not None:
            clock.end_ns = bench.now_ns + PATIENCE_SECONDS * 1_000_000_000

    def latched(chip: Any) -> None:
        nonlocal count
        if not clock.stopped:
            count += 1
            set_end()
            clock.tick()
            on_frame(chip)
            if count == frames:
                clock.stop()

    set_end()
    bench.on_latch.append(latched)
    try:
        with suppress(Stop):
            sketch.run(clock)
            if seconds is not None:  # the chips outlive the sketch, and may be blinking
                clock.sleep(round(seconds * 1e9))
    finally:
        clock.stop()
        bench.heal()
        bench.on_latch.remove(latched)
    return count


def check_limits(frames: int | None, seconds: float | None) -> None:
    if frames is not None and frames < 1:
        raise SetupError("frames must be 1 or more")
    if seconds is not None and not 0 < seconds < float("inf"):
        raise SetupError("seconds must be a number above 0")


def run_sketch(
    path: str | PathLike[str],
    *,
    chips: str | Iterable[str] | None = None,
    frames: int | None = None,
    seconds: float | None = None,
) -> Bench:
    """Run a sketch with no real waiting, and return its bench. Its errors pass through.

    A limit ends the sketch as Ctrl-C would, so the bench shows what its cleanup left.

    :param chips: SPECs, in place of the sketch's ``# bench:`` comments.
    :param frames: stop after this many latches, of all chips together.
    :param seconds: stop at this virtual time, and not before if the sketch ends.
    """
    check_limits(frames, seconds)
    sketch = Sketch(path)
    bench = sketch.wire_up(chips)
    with virtual_board(bench, without=sketch.missing_modules) as clock:
        play(sketch, clock, frames, seconds)
    return bench
