"""Reading a chain of IS31FL3248, or one chip of it."""

from . import checks
from .diagnostics import Diagnostics
from .is31fl3248 import FC0, FC1, FC_SIZE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_READ = {FC0: 0xA0, FC1: 0xA2, "open": 0xB0, "short": 0xC0, "flags": 0xDE}  # Table 1
_CLEAR_FLAGS = 0x02
_FLAGS = ("iset_short", "thermal_shutdown", "open", "short")  # Table 18, from bit 0


class ChainDiagnostics(Diagnostics):
    """Every read covers the whole chain. The answer is cut down to the chips in ``span``.

    A bit-banged bus samples MISO just after its clock edge. If DO changes on that same edge, it
    gets the next bit. Such a ``late`` bus is found by reading back, and reads on the other edge.
    """

    def __init__(self, chain: "Any", span: range) -> None:
        super().__init__(chain)
        self._span = span

    def attach(self) -> None:
        chain, bus = self._chip, self._chip._bus
        attached = self._find_edges()
        if bus.three_wire and not attached:
            bus.phase = 0
            chain._take_control()  # until told otherwise, a chip answers on DO
        if attached or bus.three_wire:
            super().attach()
        bus.phase = chain._phase()
        chain._edge_in_doubt = bus.phase == 1 or not bus.answered

    def clear_flags(self) -> None:
        chain = self._chip
        self._prepare()
        if not chain.enabled:
            raise RuntimeError("IS31FL3248 clears its flags only while enabled")
        chain._bus.write(chain._framed(_CLEAR_FLAGS, b"", 0))

    def read_register(self, address: int) -> int:
        address = checks.integer("address", address, 0, FC_SIZE - 1)
        self._check_answers()
        return self._query(FC0 if address < FC1 else FC1)[address % 6]

    def _find_edges(self) -> bool:
        """Look for the SPI mode in which the chips' answer makes sense."""
        chain, bus = self._chip, self._chip._bus
        for phase, polarity in ((0, None), (0, 1), (1, None)):
            if polarity and not bus.answered:
                continue
            bus.phase = phase
            try:
                input_edge = chain._query(_READ[FC1], polarity)[2] >> 6 & 1
            except ValueError:  # a mode that this bus lacks
                continue
            # Bit 27 of FC0 is always set.
            if bus.answered and input_edge == phase and chain._query(_READ[FC0], polarity)[3] & 8:
                chain._late = bool(polarity)
                return True
        return False

    def _query_all(self, what: "int | str") -> bytearray:
        chain, polarity = self._chip, None
        if getattr(chain, "_late", False) and chain.input_edge == chain.output_edge:
            polarity = 1 if chain.output_edge == "rising" else 0
        return chain._query(_READ[what], polarity)

    def _settings_match(self) -> bool:
        chain = self._chip
        if super()._settings_match():
            return True
        was_late, matched = getattr(chain, "_late", False), False
        try:
            chain._late = not was_late
            matched = super()._settings_match()
        finally:
            if not matched:
                chain._late = was_late
        return matched

    def _query(self, what: "int | str") -> bytearray:
        return self._query_all(what)[6 * self._span[0] : 6 * self._span[-1] + 6]

    def _read_settings(self) -> bytearray:
        found = bytearray(self._chip._ram)
        for register in (FC0, FC1):
            data = self._query_all(register)
            for place in self._chip._span:
                start = FC_SIZE * place + register
                found[start : start + 6] = data[6 * place : 6 * place + 6]
        return found

    def _read_picture(self) -> bytearray:
        return self._chip._shown  # PWM and scaling are write-only

    def _set_up_test(self) -> int:
        chain = self._chip
        chain.open_detection = chain.short_detection = False
        chain.global_current = 0x10
        chain.short_threshold_mv = 700
        return chain.max_value // 2

    def _read_flags(self) -> "dict[str, bool]":
        data, flags = self._query("flags"), 0
        for place in range(0, len(data), 6):
            flags |= data[place]
        return {name: bool(flags >> bit & 1) for bit, name in enumerate(_FLAGS)}

    def _detects(self, fault: str) -> bool:
        bits = 0x08 if fault == "open" else 0x11  # shorts need their threshold too
        return any([self._chip._ram[FC_SIZE * place + FC1] & bits == bits for place in self._span])

    def _flagged(self, fault: str) -> "tuple[int, ...]":
        data = self._query(fault)
        return tuple([i for i in range(8 * len(data)) if data[i >> 3] >> (i & 7) & 1])
