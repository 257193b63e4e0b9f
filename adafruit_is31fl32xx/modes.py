"""Changing the PWM depth of a chip that has a ``pwm_mode``."""

from struct import pack_into

from .depth import rescale
from .driver import Driver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DEPTHS = {"8": 8, "12": 12, "8+4": 12, "10+4": 14, "16": 16, "8+8": 16}


def _layout(chip: "Any") -> "tuple[int, int]":
    """The depth of the mode in RAM, and how far its values are shifted on the wire."""
    bits = _DEPTHS[chip.pwm_mode] if hasattr(type(chip), "pwm_mode") else 8
    return bits, 16 - bits if getattr(chip, "_LEFT_ALIGNED", False) else 0


def adopt_mode(chip: "Any") -> None:
    """Take the frame to be in the mode that is in RAM."""
    chip._bits, chip._shift = _layout(chip)
    chip._limit = chip.max_value


def change_mode(chip: "Any") -> None:
    """Send the picture in the new mode, at the same brightness. It counts once it arrives."""
    bits, shift = _layout(chip)
    frame = bytearray(chip._frame)
    for channel, offset in enumerate(chip._offsets):
        # Not chip[channel], which a subclass may have remapped.
        value = rescale(Driver.__getitem__(chip, channel), chip._bits, bits)
        pack_into(chip._format, frame, offset, value << shift)
    if chip._UPDATE:
        chip._wait(1)  # an update must come a cycle after the mode
    chip._send(frame, None, True)
    chip._frame[:] = chip._shown[:] = frame
    adopt_mode(chip)
