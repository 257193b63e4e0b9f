"""``write_register``: any byte to any address, without losing track of what the chip holds."""

from .checks import integer
from .register_copy import recover

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .driver import Driver


def write_register(chip: "Driver", address: int, value: int) -> None:
    """Send the byte by the route that keeps its copy in RAM, if there is one."""
    address, value = integer("address", address, 0, 255), integer("value", value, 0, 255)
    if address & 1 and chip._NAME == "IS31FL3224":
        raise ValueError("address must be even on the IS31FL3224, not 0x%02X" % address)
    chip._check_open()
    if bytes((address, value)) == chip._RESET:
        chip.reset()
        return
    for first, count in chip._SETTINGS:
        if first <= address < first + count:
            chip.register_accessor.write_register(address, (value,))
            return
    recover(chip)
    place = (address - chip._PWM) // chip._step + 1
    try:
        if 0 < place < chip._end:
            frame = bytearray(chip._shown)
            frame[place] = value
            chip._send(frame, None, True)
            chip._frame[place] = chip._shown[place] = value
        else:
            chip._write(address, bytes((value,)))
    except BaseException:
        chip._stale = True
        raise
