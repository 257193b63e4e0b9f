"""What to say when an I2C address is wrong."""

from ..checks import whole


def checked(address: int, name: str, addresses: range) -> int:
    """Any 7-bit address passes, since an address translator can put a chip anywhere."""
    address = whole("address", address)
    if 0x7F < address <= 0xFF or address >> 1 in addresses:
        raise ValueError(
            "0x%02X is the 8-bit form of an address: use address=0x%02X. %s"
            % (address, address >> 1, _choices(name, addresses))
        )
    if not 0 < address <= 0x7F:
        raise ValueError("%d is no I2C address. %s" % (address, _choices(name, addresses)))
    return address


def no_answer(error: Exception, address: int, name: str, addresses: range) -> ValueError:
    """The error for a chip that did not acknowledge its first transfer."""
    return ValueError(
        "No %s answers at I2C address 0x%02X (bus error: %s). %s"
        " Check power, SDA, SCL and the pull-ups."
        % (name, address, error, _choices(name, addresses))
    )


def _choices(name: str, addresses: range) -> str:
    if len(addresses) == 1:
        return "The %s is always at 0x%02X." % (name, addresses[0])
    return "The pins of the %s select 0x%02X to 0x%02X." % (name, addresses[0], addresses[-1])
