"""Runs unchanged CircuitPython and MicroPython sketches on a bench. Needs CPython."""

from .environment import virtual_board
from .sketch import run_sketch
from .vcd import record_vcd
from .wiring import SetupError, build_chip

__all__ = ["SetupError", "build_chip", "record_vcd", "run_sketch", "virtual_board"]
