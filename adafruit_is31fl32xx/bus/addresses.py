"""Finding out what is wrong with an I2C address, and saying so."""

from micropython import const

from .. import checks

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Any, Callable

    from .i2c import I2CLink

#: A reserved address, at which no device answers.
NOBODY = 0x03
#: The errno of an adapter that has no empty write.
NOT_SUPPORTED = 95
_REFUSALS = ((NOT_SUPPORTED,), (22,))  # some say EINVAL


def checked(address: int, name: str, addresses: range) -> int:
    """Any 7-bit address passes, since an address translator can put a chip anywhere."""
    if not checks.is_int(address):
        raise checks.wrong_type("address", "an int", address)
    address = int(address)
    if 0x7F < address <= 0xFF or address >> 1 in addresses and address not in addresses:
        raise ValueError(
            "0x%02X is the 8-bit form of an address: use address=0x%02X. %s"
            % (address, address >> 1, _choices(name, addresses))
        )
    if not 0 < address <= 0x7F:
        raise ValueError("%d is no I2C address. %s" % (address, _choices(name, addresses)))
    return address


def explain(link: "I2CLink", error: Exception) -> None:
    """Raise the error for a chip that did not acknowledge its first transfer."""
    name, addresses = link.name, link.addresses
    if any([words in str(error) for words in ("stays locked", "recursion", "pystack")]):
        return  # the chip is not the cause
    others = [each for each in addresses if each != link.address and not knock(link, each)]
    advice = "Check power, SDA, SCL and the pull-ups."
    if others:
        listed = ", ".join(["0x%02X" % each for each in others])
        advice = "Something answers at %s: try address=0x%02X." % (listed, others[0])
    raise ValueError(
        "No %s answers at I2C address 0x%02X (bus error: %s). %s %s"
        % (name, link.address, error, _choices(name, addresses), advice)
    )


def knock(link: "I2CLink", address: int) -> "Exception | None":
    """None if anything acknowledges ``address``, or the error. No data byte is sent to it."""
    error = _error_of(link, _write_nothing, address)
    if not error and not _error_of(link, _write_nothing, NOBODY):
        error = OSError(NOT_SUPPORTED)  # Blinka's U2IF bridge drops an empty write in silence
    if not error or not (isinstance(error, ValueError) or error.args[:1] in _REFUSALS):
        return error
    # A read finds the chips that can be read, on an adapter that has no empty write.
    return error if _error_of(link, _read_one, address) else None


def _write_nothing(bus: "Any", address: int) -> None:
    bus.writeto(address, b"", start=0, end=0)


def _read_one(bus: "Any", address: int) -> None:
    bus.readfrom_into(address, bytearray(1))


def _error_of(
    link: "I2CLink", action: "Callable[[Any, int], None]", address: int
) -> "Exception | None":
    try:
        link.hold(lambda bus: action(bus, address), link.bus)
    except (OSError, RuntimeError, ValueError) as error:  # the last is a multiplexer's own address
        if "stays locked" in str(error):
            raise
        return error
    return None


def _choices(name: str, addresses: range) -> str:
    if len(addresses) == 1:
        return "The %s is always at 0x%02X." % (name, addresses[0])
    return "The pins of the %s select 0x%02X to 0x%02X." % (name, addresses[0], addresses[-1])
