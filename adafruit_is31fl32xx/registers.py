"""Register descriptors that every chip needs: a flag, and a setting with a value per channel.

These and the ones in `fields` subclass those of adafruit_register and speak its accessor
protocol, but do their own reading and writing: the base classes check no range, and pass every
field of every driver through one shared buffer, which two threads can corrupt. What is the same
for all one-byte fields stays on the class, which keeps an instance small.
"""

from adafruit_register.register_bit import RWBit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Flag(RWBit):
    """One bit as a bool: ``Flag(address, bit)``."""

    _true = 0xFF  # the bit's level for True
    register_width, byte = 1, 0

    def __init__(self, address: int, bit: int) -> None:
        self.address = address
        self.bit_mask = 1 << bit

    def __get__(self, owner: "Any", kind: "Any" = None) -> "Any":
        if owner is None:
            return self
        return not (owner._byte(self.address) ^ self._true) & self.bit_mask

    def __set__(self, owner: "Any", value: bool) -> None:
        from .checks import NameOf, boolean

        level = self._true if boolean(NameOf(self, owner), value) else ~self._true
        owner.register_accessor.write_register(self.address, (level,), self.bit_mask)


class PerChannel:
    """A setting that acts as a list. The arguments are those of `channel_settings.view`."""

    def __init__(self, *layout: "Any") -> None:
        self._layout = layout

    def __get__(self, owner: "Any", kind: "Any" = None) -> "Any":
        if owner is None:
            return self
        from .channel_settings import view

        return view(self, owner, *self._layout)

    def __set__(self, owner: "Any", values: "Any") -> None:
        self.__get__(owner)[:] = values
