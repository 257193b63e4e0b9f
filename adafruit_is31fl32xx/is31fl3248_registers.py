"""Writing the settings of a chain of IS31FL3248, or of one chip of it."""

from . import checks
from .is31fl3248 import FC0, FC1, FC_SIZE
from .register_copy import RegisterCopy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence

# (address, mask, name) of what has to be the same along a chain.
_CHAIN_WIDE = (
    (FC0 + 3, 0xC0, "pwm_mode"),
    (FC0 + 4, 0x01, "enabled"),
    (FC1 + 2, 0x40, "input_edge"),
)


class ChainRegisters(RegisterCopy):
    """The RAM copy as the chips in ``span`` see it: they are written together.

    A plain adafruit_register descriptor copies the first chip's whole byte to the others.
    """

    def __init__(self, chain: "Any", span: range) -> None:
        super().__init__(chain)
        self._span = span

    def holds(self, address: int) -> bool:
        """Every register that has an address is a setting."""
        return True

    def write_byte(self, address: int, value: int) -> None:
        """A checked write to one byte of FC0 or FC1."""
        address = checks.integer("address", address, 0, FC_SIZE - 1)
        self.write_register(address, (checks.integer("value", value, 0, 255),))

    def _apply(self, address: int, count: int, before: bytearray) -> None:
        chain = self._chip
        if address >= FC_SIZE:
            chain._send_scaling()
            return
        if address < FC1:
            chain._write(FC0, chain._gather(FC0))
        if address + count > FC1:
            phase = chain._phase()
            chain._edge_in_doubt = chain._edge_in_doubt or phase == 1
            chain._write(FC1, chain._gather(FC1))  # still sampled on the old edge
            chain._bus.phase = phase

    def _places(self, address: int) -> "Sequence[int]":
        first = self._span[0]
        if address >= FC_SIZE:
            return (FC_SIZE * len(self._chip._span) + 48 * first + address - FC_SIZE,)
        return range(FC_SIZE * first + address, FC_SIZE * (first + len(self._span)), FC_SIZE)

    def _check(self, ram: bytearray) -> None:
        for start in range(0, FC_SIZE * len(self._chip._span), FC_SIZE):
            for address, mask, name in _CHAIN_WIDE:
                if (ram[start + address] ^ ram[address]) & mask:
                    raise ValueError(
                        "%s must be the same on every chip: set it on the chain" % name
                    )
            if bool(ram[start + FC1] & 0x20) == self._chip._bus.three_wire:
                raise ValueError("three_wire must match the bus, or two outputs fight over DI")
            if ram[start + FC1 + 1] & 0x02:  # 4 or 2 MHz
                if ram[start + FC1 + 1] & 0x08:
                    raise ValueError("spread_spectrum needs an oscillator_frequency of 16 or 8 MHz")
                if not ram[start + FC0 + 3] & 0x80:
                    raise ValueError(
                        'pwm_mode "16" and "8+8" need an oscillator_frequency of 16 or 8 MHz'
                    )
