"""Register descriptors for fields of several bits: range-checked, in physical units."""

from adafruit_register.register_bits import RWBits

from .registers import Flag

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence


class LowFlag(Flag):
    """A bit that is 0 for True."""

    _true = 0


class Number(RWBits):
    """A whole number from 0 to ``scale``. A higher code reads as ``scale``."""

    register_width, sign_bit = 1, 0
    _byte_order = _reversed_byte_order = (0,)

    def __init__(self, num_bits: int, address: int, lowest_bit: int, scale: "Any") -> None:
        self.address = address
        self.lowest_bit = lowest_bit
        self.bit_mask = (1 << num_bits) - 1 << lowest_bit
        self._scale = scale

    def __get__(self, owner: "Any", kind: "Any" = None) -> "Any":
        if owner is None:
            return self
        byte = owner._byte(self.address)
        return self._value((byte & self.bit_mask) >> self.lowest_bit)

    def __set__(self, owner: "Any", value: "Any") -> None:
        from . import checks  # on first use, and handed on so that subclasses need not import it

        code = self._code(checks, checks.NameOf(self, owner), value)
        present = (owner._byte(self.address) & self.bit_mask) >> self.lowest_bit
        if self._value(code) is self._value(present) is False:
            code = present  # two switches may share the bits: turning one off leaves the other on
        bits = code << self.lowest_bit
        owner.register_accessor.write_register(self.address, (bits,), self.bit_mask)

    def _value(self, code: int) -> "Any":
        return min(code, self._scale)

    def _code(self, checks: "Any", name: object, value: "Any") -> int:
        return checks.integer(name, value, 0, self._scale)


class Choice(Number):
    """One of a tuple of values, listed by code. A code past its end reads as None."""

    def _value(self, code: int) -> "Any":
        return self._scale[code] if code < len(self._scale) else None

    def _code(self, checks: "Any", name: object, value: "Any") -> int:
        return checks.choice(name, value, self._scale)


class Colors(Number):
    """``(red, green, blue)`` of 0 to 255, a register each, in one write. One int sets all three."""

    lowest_bit, bit_mask = 0, 0xFF

    def __init__(self, red: int, green: int, blue: int) -> None:
        self.address = min(red, green, blue)
        self._addresses = (red, green, blue)

    def __get__(self, owner: "Any", kind: "Any" = None) -> "Any":
        if owner is None:
            return self
        return tuple(map(owner._byte, self._addresses))

    def __set__(self, owner: "Any", value: "int | Sequence[int]") -> None:
        from .checks import NameOf, colors

        run = bytearray(max(self._addresses) + 1 - self.address)
        for address, level in zip(self._addresses, colors(NameOf(self, owner), value)):
            run[address - self.address] = level
        owner.register_accessor.write_register(self.address, run)
