"""Which modules a board needs, worked out from their imports. None of them is run."""

import ast
import re
from collections.abc import Iterable, Iterator
from importlib.util import find_spec, resolve_name
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from . import InstallError

LIBRARY = "adafruit_is31fl32xx"
HELPERS = ("pixels", "group", "pwm", "current", "gamma")

# A sketch imports these itself, so no import leads from the chip to them.
_BUSES = {"3224": ("bus.daisy", "bus.pio"), "3248": ("bus.three_wire",)}
_CPYTHON_ONLY = f"{LIBRARY}.bus.threads"


class Module(NamedTuple):
    """A module of the library or of a dependency, as installed on this computer."""

    name: str
    source: Path

    @property
    def path(self) -> PurePosixPath:
        """Its place in a lib folder."""
        folders = self.name.split(".")
        if self.source.name != "__init__.py":
            folders.pop()
        return PurePosixPath(*folders, self.source.name)

    @property
    def is_ours(self) -> bool:
        return self.path.parts[0] == LIBRARY

    def imports(self) -> Iterator[tuple[str, str | None]]:
        """``(module, name)`` for each import that can run, also those inside functions."""
        package = ".".join(self.path.parent.parts)
        for node in running_nodes(ast.parse(self.source.read_bytes())):
            if isinstance(node, ast.Import):
                yield from ((alias.name, None) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from ((module, alias.name) for alias in node.names)


def running_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """``ast.walk`` without what is under ``if TYPE_CHECKING``."""
    yield node
    children: Iterable[ast.AST] = ast.iter_child_nodes(node)
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        children = node.orelse
    for child in children:
        yield from running_nodes(child)


def find(name: str) -> Module | None:
    """The module of that name; None if the name is of something inside a module."""
    top, *rest = name.split(".")
    spec = find_spec(top)
    if not spec or not spec.origin:
        raise InstallError(f"{top} is not installed in this Python, so it cannot be copied.")
    origin = Path(spec.origin)
    if not rest:
        return Module(name, origin)
    if spec.submodule_search_locations:
        base = origin.parent.joinpath(*rest)
        for source in (base / "__init__.py", base.with_suffix(".py")):
            if source.is_file():
                return Module(name, source)
    return None


def chips() -> list[str]:
    """The part numbers that have a driver."""
    names = [source.name for source in needed([LIBRARY])[0].source.parent.iterdir()]
    return sorted(found[1] for name in names if (found := re.fullmatch(r"is31fl([^_]+)\.py", name)))


def entry_points(parts: Iterable[str], helpers: Iterable[str]) -> list[str]:
    """The modules that a sketch for these chips and helpers may import."""
    names = list(helpers)
    for part in parts:
        names += [f"is31fl{part}", *_BUSES.get(part, ())]
    return [f"{LIBRARY}.{name}" for name in names]


def needed(names: Iterable[str]) -> list[Module]:
    """These modules, their packages, and every Adafruit module that they may come to import."""
    found: dict[str, Module] = {}
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        if name in found or name == _CPYTHON_ONLY or not name.startswith("adafruit_"):
            continue
        if module := find(name):
            found[name] = module
            waiting += [f"{base}.{member}" if member else base for base, member in module.imports()]
        waiting.append(name.rpartition(".")[0])
    return sorted(found.values())
