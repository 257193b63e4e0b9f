"""Settings with one value a channel, such as ``chip.scaling[3]``."""

from . import checks
from .channels import Channels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence


def view(
    descriptor: object, owner: "Any", address: int, layout: "bytes | int", *rest: "Any"
) -> Channels:
    """The list behind a `PerChannel`. ``layout`` is a mask a register, or a width in bits."""
    kind: "Any" = _Bits if isinstance(layout, bytes) else _Bytes
    return kind(checks.NameOf(descriptor, owner), owner, address, layout, *rest)


def channel_bits(masks: bytes) -> "list[tuple[int, int]]":
    """``(register offset, bit mask)`` for each channel, from the bits each register uses."""
    return [(i, 1 << bit) for i, mask in enumerate(masks) for bit in range(8) if mask >> bit & 1]


class _Bits(Channels):
    """A bit a channel. ``options`` are the values of a clear and of a set bit."""

    def __init__(
        self,
        name: object,
        owner: "Any",
        address: int,
        masks: bytes,
        options: "Sequence[Any]" = (False, True),
    ) -> None:
        self._name = name
        self._registers = owner.register_accessor
        self._address = address
        self._options = options
        self._bits = channel_bits(masks)
        self._length = len(self._bits)

    def _get(self, channel: int) -> "Any":
        offset, mask = self._bits[channel]
        return self._options[1 if self._registers.byte(self._address + offset) & mask else 0]

    def _encode(self, value: "Any") -> int:
        return checks.choice(self._name, value, self._options)

    def _write(self, channels: "Sequence[int]", codes: "Sequence[int]") -> None:
        if not channels:
            return
        run = bytearray(self._bits[-1][0] + 1)
        self._registers.read_register(self._address, run)
        for channel, code in zip(channels, codes):
            offset, mask = self._bits[channel]
            run[offset] = run[offset] | mask if code else run[offset] & ~mask
        self._registers.write_register(self._address, run)


class _Bytes(Channels):
    """A register a channel, with the value in its top ``width`` bits."""

    def __init__(self, name: object, owner: "Any", address: int, width: int) -> None:
        self._name = name
        self._registers = owner.register_accessor
        self._address = address
        self._shift = 8 - width
        self._length = owner._length

    def _get(self, channel: int) -> int:
        return self._registers.byte(self._address + channel) >> self._shift

    def _encode(self, value: "Any") -> int:
        return checks.integer(self._name, value, 0, 0xFF >> self._shift)

    def _write(self, channels: "Sequence[int]", codes: "Sequence[int]") -> None:
        if not channels:
            return
        first = min(channels)
        run = bytearray(max(channels) + 1 - first)
        self._registers.read_register(self._address + first, run)
        for channel, code in zip(channels, codes):
            run[channel - first] = code << self._shift
        self._registers.write_register(self._address + first, run)
