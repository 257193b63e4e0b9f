"""What to write to a lib folder and what to remove, given what it holds already."""

import subprocess
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from . import InstallError, modules
from .drive import UNFINISHED
from .modules import LIBRARY, Module

# Of two twins a board imports the first.
_SUFFIXES = (".py", ".mpy")


class Plan(NamedTuple):
    """``write`` has only the files that differ. ``kept`` are dependencies that were there."""

    write: dict[Path, bytes]
    remove: list[Path]
    kept: list[Path]


def plan(lib: Path, wanted: Iterable[str], compiler: str | None) -> Plan:
    """Install the modules ``wanted``, and update the chips and helpers that ``lib`` has.

    The library's own folder ends up with one version of everything. Other drivers may rely on a
    dependency that is there, so none of its files is ever replaced.
    """
    everything = modules.entry_points(modules.chips(), modules.HELPERS)
    present = [name for name in everything if _on_board(lib.joinpath(*name.split(".")))]
    files: dict[Path, bytes] = {}
    kept = []
    for module in modules.needed([*wanted, *present]):
        path = lib / module.path
        if not module.is_ours:
            if theirs := _on_board(path):
                kept.append(theirs)
                continue
            _check_fits(module, lib)
        if compiler:
            files[path.with_suffix(".mpy")] = _compiled(module, compiler)
        else:
            files[path] = module.source.read_bytes()
    remove = [
        path
        for path in sorted((lib / LIBRARY).rglob("*"))
        if path.suffix in (*_SUFFIXES, ".pyc", UNFINISHED) and path not in files
    ]
    write = {
        path: data for path, data in files.items() if not path.exists() or path.read_bytes() != data
    }
    return Plan(write, remove, kept)


def _on_board(path: Path) -> Path | None:
    return next(filter(Path.is_file, map(path.with_suffix, _SUFFIXES)), None)


def _check_fits(module: Module, lib: Path) -> None:
    """Refuse to add a file to another release of its package that lacks what the file imports."""
    package = module.path.parts[0]
    for base, name in module.imports():
        source = modules.find(base) if base.split(".")[0] == package else None
        theirs = source and _on_board(lib / source.path)
        # Names stand in a .mpy file as plain text too.
        if name and theirs and name.encode() not in theirs.read_bytes():
            raise InstallError(
                f"{lib / package} is too old: it has no {module.path.stem}. Other drivers may use "
                "it, so it is left alone. Update it, with circup for instance, and try again."
            )


def _compiled(module: Module, compiler: str) -> bytes:
    with TemporaryDirectory() as folder:
        output = Path(folder, "module.mpy")
        command = [compiler, "-s", str(module.path), "-o", str(output), str(module.source)]
        result = subprocess.run(command, capture_output=True, text=True)
        if result.returncode or not output.exists():
            raise InstallError(f"{compiler} could not compile {module.path}.\n{result.stderr}")
        return output.read_bytes()
