"""The bench's wires as a Value Change Dump, for PulseView and sigrok-cli."""

from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from math import gcd
from os import PathLike

from ..bench import Bench
from ..wire import Wire

_TAIL_NS = 10_000  # a decoder needs to see the line rest after the last edge
_LEVELS = {0: "0", 1: "1", None: "z"}


@contextmanager
def record_vcd(bench: Bench, path: str | PathLike[str]) -> Iterator[None]:
    """Record every driven wire. The file is written when the block ends, however it ends."""
    from vcd import VCDWriter

    # The header lists the wires, and a sketch may take up a new one at any time: so keep
    # the changes, in 17 bytes each, and write them last.
    start_ns = bench.now_ns
    first = {wire: wire.level for wire in bench.wires.values() if wire.level is not None}
    times, wires, levels = array("q"), [], bytearray()

    def note(wire: Wire) -> None:
        times.append(bench.now_ns - start_ns)
        wires.append(wire)
        levels.append(ord(_LEVELS[wire.level]))

    with open(path, "w", encoding="ascii", errors="replace") as file:
        bench.on_wire.append(note)
        try:
            yield
        finally:
            bench.on_wire.remove(note)
            # sigrok makes a sample of every unit of time, so take the longest that loses nothing.
            common_ns = gcd(*times)
            unit_ns = next(unit for unit in (1000, 100, 10, 1) if common_ns % unit == 0)
            writer = VCDWriter(file, "1 us" if unit_ns == 1000 else f"{unit_ns} ns")
            signals = {
                wire: writer.register_var("bench", wire.name, "wire", 1, _LEVELS[first.get(wire)])
                for wire in dict.fromkeys([*first, *wires])
            }
            for time_ns, wire, level in zip(times, wires, levels):
                writer.change(signals[wire], time_ns // unit_ns, chr(level))
            writer.close((bench.now_ns - start_ns + _TAIL_NS) // unit_ns)
