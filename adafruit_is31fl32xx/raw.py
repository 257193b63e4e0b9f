"""Registers by number: any byte to any address, without losing track of what the chip holds."""

from .checks import integer
from .register_copy import recover

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _place_in_frame(chip: "Any", address: int) -> int:
    """Where a PWM register is in the frame; 0 for any other."""
    place, between = divmod(address - chip._PWM, chip._step)
    return place + 1 if 0 <= place < chip._end - 1 and not between else 0


def read_register(chip: "Any", address: int) -> int:
    """A register that is no setting: from the shown picture if it is there, or from the chip."""
    place = _place_in_frame(chip, address)
    return chip._shown[place] if place else chip.read_register(address)


def write_register(chip: "Any", address: int, value: int) -> None:
    """Send the byte by the route that keeps its copy in RAM, if there is one."""
    address, value = integer("address", address, 0, 255), integer("value", value, 0, 255)
    if chip._NAME == "IS31FL3224" and (address & 1 or address in (0x40, 0x4A, 0x60)):
        raise ValueError(
            "address must be even, and not 0x40, 0x4A or 0x60, which reach other registers;"
            " it is 0x%02X" % address
        )
    chip._check_open()
    registers = chip.register_accessor
    if address == chip._RESET[0]:
        chip.reset()
    elif registers.holds(address):
        registers.write_register(address, (value & getattr(chip, "_DATA_BITS", 0xFF),))
    else:
        recover(chip)
        try:
            _write_other(chip, address, value)
        except BaseException:
            chip._stale = True
            raise


def _write_other(chip: "Any", address: int, value: int) -> None:
    place = _place_in_frame(chip, address)
    if not place:
        chip._write(address, bytes((value,)))
        return
    frame, other = bytearray(chip._shown), bytearray(chip._shown)
    frame[place], other[place] = value, value ^ 0xFF  # so that this byte is sent, and only this
    chip._send(frame, other, True)
    chip._frame[place] = chip._shown[place] = value
