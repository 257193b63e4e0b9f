"""The RAM copy of a chip's registers, behind adafruit_register's accessor protocol."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence


def recover(chip: "Any") -> None:
    """After a failed transfer, put the chip back as it was. A waiting picture stays waiting."""
    if chip._stale:
        chip._resend(chip._shown)


def flag_bits(chip: "Any") -> "tuple[int | None, int]":
    """The address and mask of flags that share a register with settings, if there are any."""
    return getattr(chip, "_FLAG_BITS", (None, 0))


def drop_flags(chip: "Any", ram: bytearray) -> None:
    """Clear those flags in ``ram``: the copy holds settings alone."""
    address, mask = flag_bits(chip)
    if address is not None:
        ram[address] &= ~mask


class RegisterCopy:
    """Settings are read from RAM. Writes go through to the chip, and stay only if they arrive."""

    def __init__(self, chip: "Any") -> None:
        self._chip = chip

    def holds(self, address: int) -> bool:
        """Whether the register is one of the settings, which are what the copy holds."""
        return any([first <= address < first + count for first, count in self._chip._SETTINGS])

    def byte(self, address: int) -> int:
        """One register of the copy."""
        return self._chip._ram[self._places(address)[0]]

    def read_register(self, address: int, buffer: bytearray) -> None:
        """Fill ``buffer`` with the registers from ``address`` on. Flags come from the chip."""
        flag_register = flag_bits(self._chip)[0]
        for place in range(len(buffer)):
            if self.holds(address + place) and address + place != flag_register:
                buffer[place] = self.byte(address + place)
            else:
                from .raw import read_register

                buffer[place] = read_register(self._chip, address + place)

    def write_register(self, address: int, buffer: "Sequence[int]", mask: int = 0xFF) -> None:
        """Write ``buffer`` to the registers from ``address`` on; of settings, only ``mask``."""
        chip = self._chip
        chip._check_open()
        if not (self.holds(address) and self.holds(address + len(buffer) - 1)):
            for place, byte in enumerate(buffer, address):
                chip.write_register(place, byte)
            return
        before, after = chip._ram, bytearray(chip._ram)
        for start in self._places(address):
            for place, byte in enumerate(buffer, start):
                after[place] = after[place] & ~mask | byte & mask
        drop_flags(chip, after)
        self._check(after)
        recover(chip)
        was_enabled, mode = chip.enabled, hasattr(type(chip), "pwm_mode") and chip.pwm_mode
        try:
            chip._ram = after
            if chip._pin and chip.enabled:
                chip._pin.value = True  # first, so that the chip is sure to hear its waking
            self._apply(address, len(buffer), before)
            if chip._pin and chip.enabled != was_enabled:
                self._follow_pin()
            if mode and chip.pwm_mode != mode:
                from .modes import change_mode

                change_mode(chip)
        except BaseException:
            chip._ram = before
            chip._stale = True
            raise

    def _apply(self, address: int, count: int, before: bytearray) -> None:
        self._chip._apply(address, count, before)

    def _follow_pin(self) -> None:
        chip = self._chip
        if not chip.enabled:
            chip._pin.value = False
            chip._slept_on = bytes(chip._shown)
        elif chip._shown != getattr(chip, "_slept_on", None):
            # Not every datasheet promises that a picture is taken while the pin is low.
            chip._send(chip._shown, None, True)

    def _places(self, address: int) -> "Sequence[int]":
        """Where the register is in RAM: a chain has it once for each chip."""
        return (address,)

    def _check(self, ram: bytearray) -> None:
        """Refuse a combination of settings that the datasheet forbids."""
