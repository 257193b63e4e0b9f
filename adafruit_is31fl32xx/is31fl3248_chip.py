"""One IS31FL3248 within a chain."""

from . import checks
from .is31fl3248 import Settings
from .is31fl3248_diagnostics import ChainDiagnostics
from .is31fl3248_registers import ChainRegisters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .diagnostics import Status
    from .is31fl3248 import IS31FL3248Base


class Chip(Settings):
    """``chain.chips[k]``: the chain's settings and status, for one chip. Indexes are 0 to 47.

    ``enabled``, ``pwm_mode`` and ``input_edge`` can change only for the whole chain.
    """

    _length = 48

    def __init__(self, chain: "IS31FL3248Base", place: int) -> None:
        span = range(place, place + 1)
        self.register_accessor = ChainRegisters(chain, span)
        self._byte = self.register_accessor.byte
        self._diagnostics = ChainDiagnostics(chain, span)

    @property
    def status(self) -> "Status":
        """This chip's fault flags, read now."""
        return self._diagnostics.status()

    @property
    def open_leds(self) -> "tuple[int, ...] | None":
        """The channels that this chip reports open, or None unless open detection is on."""
        return self._diagnostics.results("open")

    @property
    def short_leds(self) -> "tuple[int, ...] | None":
        """The channels that this chip reports shorted, or None unless short detection is on."""
        return self._diagnostics.results("short")

    def read_register(self, address: int) -> int:
        """Read one byte: FC0 is 0 to 5 and FC1 is 6 to 11, low byte first."""
        return self._diagnostics.read_register(address)

    def write_register(self, address: int, value: int) -> None:
        """Write one byte, addressed as in `read_register`."""
        self.register_accessor.write_byte(address, value)


class Chips:
    """``chain.chips``: a sequence whose items are made on demand, so a long chain holds none."""

    def __init__(self, chain: "IS31FL3248Base") -> None:
        self._chain = chain

    def __len__(self) -> int:
        return len(self._chain._span)

    def __getitem__(self, key: "int | slice") -> "Any":
        if isinstance(key, slice):
            return [self[place] for place in range(*key.indices(len(self)))]
        return Chip(self._chain, checks.index("chip", key, len(self)))
