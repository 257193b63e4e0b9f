"""Copy the IS31FL32xx library and its dependencies to a CIRCUITPY drive or a lib folder."""

import argparse
import os
import shutil
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from . import InstallError, drive, modules
from .plan import plan

_DETAILS = """Chips and helpers that are there already stay, and are updated. A dependency that
is there already is left as it is. Nothing else in FOLDER is touched."""


def _part_number(text: str) -> str:
    return text.lower().removeprefix("is31fl").removeprefix("sn")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("is31fl32xx-install", description=__doc__, epilog=_DETAILS)
    parser.usage = "%(prog)s FOLDER [--chip PART ...] [--helper NAME ...] [--mpy]"
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="a mounted drive, or a lib folder")
    add(
        "--chip",
        action="extend",
        nargs="+",
        type=_part_number,
        choices=modules.chips(),
        metavar="PART",
        help="copy only what these chips need, and no helpers: %(choices)s",
    )
    add(
        "--helper",
        action="extend",
        nargs="+",
        choices=modules.HELPERS,
        metavar="NAME",
        help="with --chip, copy these helpers too: %(choices)s",
    )
    add("--mpy", action="store_true", help="compile to .mpy, which takes less flash and RAM")
    add(
        "--mpy-cross",
        metavar="PROGRAM",
        help="--mpy with this compiler. The default is MicroPython's; CircuitPython has its own.",
    )
    return parser


def _compiler(program: str | None) -> str:
    folders = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    found = shutil.which(program or "mpy-cross", path=folders)
    if not found and program:
        raise InstallError(f"{program} is not a program that can be run.")
    if not found:
        raise InstallError("--mpy needs mpy-cross. For MicroPython: pip install mpy-cross")
    return found


def _install(options: argparse.Namespace) -> None:
    lib = drive.lib_folder(options.folder)
    compiler = _compiler(options.mpy_cross) if options.mpy or options.mpy_cross else None
    if options.chip:
        wanted = modules.entry_points(options.chip, options.helper or ())
    else:
        wanted = modules.entry_points(modules.chips(), modules.HELPERS)
    write, remove, kept = plan(lib, wanted, compiler)
    # The first byte of a .mpy file says whose it is.
    if compiler and drive.runs_circuitpython(lib.parent):
        if any(data.startswith(b"M") for data in write.values()):
            raise InstallError(
                "CircuitPython cannot load MicroPython's .mpy files. Leave out --mpy, or name "
                "the mpy-cross of your CircuitPython version with --mpy-cross."
            )
    drive.update(lib, write, remove)
    for verb, paths in (("Kept", kept), ("Removed", remove)):
        for path in paths:
            print(verb, path.relative_to(lib).as_posix())
    if write:
        size = -(-sum(map(len, write.values())) // 1024)
        print(f"Copied {len(write)} file{'s' * (len(write) > 1)} ({size} KiB) to {lib}")
    else:
        print(f"{lib} is up to date")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    try:
        _install(_parser().parse_args(arguments))
    except (InstallError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted. Run this again to finish.", file=sys.stderr)
        return 130
    return 0
