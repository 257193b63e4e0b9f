"""Register descriptors for fields of several bits: range-checked, in physical units."""

from .. import checks
from .choices import choice
from .registers import Flag, Setting

try:
    from adafruit_register.register_bits import RWBits
except ImportError:  # see registers
    RWBits = object

from micropython import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Generic, Sequence, TypeVar, overload

    from ..hints import Accessor, Edits, HasRegisters, Self

    Option = TypeVar("Option")


class LowFlag(Flag):
    """A bit that is 0 for True."""

    _true = 0


class Field(Setting, RWBits):
    """Bits of one register. A subclass says what ``scale`` is, and what the codes stand for."""

    def __init__(self, num_bits: int, address: int, lowest_bit: int, scale: object) -> None:
        self.address = address
        self.lowest_bit = lowest_bit
        self.bit_mask = (1 << num_bits) - 1 << lowest_bit
        self._scale = scale

    if TYPE_CHECKING:

        def to_value(self, code: int) -> object: ...
        def to_code(self, value: object) -> int: ...

    def __get__(self, owner: "HasRegisters | None", kind: "type | None" = None) -> object:
        return self if owner is None else self._read(owner.register_accessor)

    def __set__(self, owner: "HasRegisters", value: object) -> None:
        self.kind = type(owner)
        registers = owner.register_accessor
        registers.change(self._edits(registers, self.to_code(value)))

    def _read(self, registers: "Accessor") -> object:
        return self.to_value((registers.byte(self.address) & self.bit_mask) >> self.lowest_bit)

    def _edits(self, registers: "Accessor", code: int) -> "Edits":
        # Two switches may share the bits: turning one off leaves the other on. As a generator,
        # this looks only when the change is made, which may be after others that were put off.
        is_off = self.to_value(code) is False and self._read(registers) is False
        yield self.address, 0 if is_off else self.bit_mask, code << self.lowest_bit


class Number(Field):
    """A whole number from 0 to ``scale``. A higher code reads as ``scale``."""

    _scale: int

    if TYPE_CHECKING:

        @overload
        def __get__(self: Self, owner: None, kind: type | None = None) -> Self: ...
        @overload
        def __get__(self, owner: HasRegisters, kind: type | None = None) -> int: ...
        def __get__(self, owner: object, kind: object = None) -> object: ...
        def __set__(self, owner: HasRegisters, value: int) -> None: ...  # type: ignore[override]

    def to_value(self, code: int) -> object:
        """The value that ``code`` stands for."""
        return min(code, self._scale)

    def to_code(self, value: object) -> int:
        """The code for ``value``, if it has one."""
        return checks.integer(self, value, 0, self._scale)


class Choice(Field):
    """One of a tuple of values, listed by code. A code past its end reads as None."""

    _scale: "Sequence[object]"

    if TYPE_CHECKING:

        def __new__(
            cls, num_bits: int, address: int, lowest_bit: int, scale: Sequence[Option]
        ) -> "ChoiceOf[Option]": ...

    def to_value(self, code: int) -> object:
        return self._scale[code] if code < len(self._scale) else None

    def to_code(self, value: object) -> int:
        return choice(self, value, self._scale)


if TYPE_CHECKING:

    class ChoiceOf(Choice, Generic[Option]):
        """A `Choice` as a type checker sees it, since a board has no ``Generic``."""

        @overload
        def __get__(self: Self, owner: None, kind: type | None = None) -> Self: ...
        @overload
        def __get__(self, owner: HasRegisters, kind: type | None = None) -> Option: ...
        def __get__(self, owner: object, kind: object = None) -> object: ...
        def __set__(self, owner: HasRegisters, value: Option) -> None: ...  # type: ignore[override]


class Colors(Field):
    """``(red, green, blue)`` of 0 to 255, a register each, in one write. One int sets all three."""

    _scale: "tuple[int, int, int]"  # their addresses

    def __init__(self, red: int, green: int, blue: int) -> None:
        super().__init__(8, min(red, green, blue), 0, (red, green, blue))

    if TYPE_CHECKING:

        @overload
        def __get__(self: Self, owner: None, kind: type | None = None) -> Self: ...
        @overload
        def __get__(
            self, owner: HasRegisters, kind: type | None = None
        ) -> tuple[int, int, int]: ...
        def __get__(self, owner: object, kind: object = None) -> object: ...

    def _read(self, registers: "Accessor") -> object:
        return tuple(map(registers.byte, self._scale))

    def __set__(self, owner: "HasRegisters", value: "int | Sequence[int]") -> None:  # type: ignore[override]
        self.kind = type(owner)
        levels = list(value) if checks.is_sequence(value) else [value] * 3
        if len(levels) != 3:
            raise ValueError("%s must be one int or (r, g, b), not %d values" % (self, len(levels)))
        edits = []
        for address, level in zip(self._scale, levels):
            edits.append((address, 0xFF, checks.integer(self, level, 0, 255)))
        owner.register_accessor.change(edits)
