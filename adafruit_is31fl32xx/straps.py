"""Addresses from how a chip's address pins are wired."""

from .checks import choice

_I2C_LEVELS = ("GND", "SCL", "SDA", "VCC")


def strapped(*pins: "tuple[str, str]", levels: "tuple[str, ...]" = _I2C_LEVELS) -> int:
    """The number that ``(name, level)`` pairs spell, at two bits a pin, high bits first."""
    number = 0
    for name, level in pins:
        number = number * 4 + choice(name, level.upper() if type(level) is str else level, levels)
    return number


def is31fl3224_address(first: int, ad2: str, ad1: str, ad0: str) -> int:
    """The same for the 3224, whose addresses start at ``first``."""
    pins = (("ad2", ad2), ("ad1", ad1), ("ad0", ad0))
    address = first + strapped(*pins, levels=("GND", "ISET", "OPEN", "VCC"))
    if address == 0x7F:
        raise ValueError("On I2C the three pins must not all be VCC: that is BROADCAST")
    return address
