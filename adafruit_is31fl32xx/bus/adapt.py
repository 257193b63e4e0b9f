"""Take a bus as the user passes it, and give one that behaves like CircuitPython's."""

from sys import implementation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def as_i2c(i2c: "Any") -> "Any":
    """``i2c`` with the methods of ``busio.I2C``."""
    if not hasattr(i2c, "writeto"):
        raise _wrong_bus("I2C", i2c)
    if hasattr(i2c, "try_lock"):
        return _for_threads(i2c)
    from .machine import MachineI2C

    return MachineI2C(i2c)


def as_spi(spi: "Any") -> "Any":
    """``spi`` with the methods of ``busio.SPI``."""
    if hasattr(spi, "try_lock") and hasattr(spi, "configure"):
        return _for_threads(spi)
    if not hasattr(spi, "write_readinto") or not hasattr(spi, "init"):
        raise _wrong_bus("SPI", spi)
    from .machine import MachineSPI

    return MachineSPI(spi)


def _wrong_bus(kind: str, bus: object) -> TypeError:
    from ..checks import wrong_type

    return wrong_type(kind.lower(), "a busio.%s or machine.%s" % (kind, kind), bus)


def _for_threads(bus: "Any") -> "Any":
    if implementation.name != "cpython":
        return bus
    from .threads import ThreadSafe

    return ThreadSafe(bus)
