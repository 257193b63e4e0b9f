"""Everything that reads a chip: verifying, attaching, fault flags, and the open and short test."""

from collections import namedtuple

from . import checks
from .modes import adopt_mode
from .register_copy import drop_flags, recover

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

#: What ``check_leds()`` finds: tuples of channel indexes, or None where a chip has no such test.
LEDFaults = namedtuple("LEDFaults", ("open", "short"))

#: A chip's fault flags: True, False, or None for a flag that it does not report.
Status = namedtuple(
    "Status", ("open", "short", "thermal_shutdown", "thermal_rolloff", "iset_short")
)


class Diagnostics:
    """Made for one call. A chip's own part comes from the chip, or from a subclass of this.

    That part is ``_RESULTS``, the address of the open and short bits with a mask a register;
    ``_set_up_test()``, which sets the test's current first and returns its PWM value; and
    ``_read_flags()``, if it has any.
    """

    def __init__(self, chip: "Any") -> None:
        self._chip = chip

    def verify(self) -> bool:
        chip = self._chip
        # A sleeping chip may not have latched, and may read back either picture.
        return self._settings_match() and (not chip.enabled or self._read_picture() == chip._shown)

    def attach(self) -> None:
        chip, bus = self._chip, self._chip._bus
        if bus.write_only:
            return
        found = self._read_settings()
        # A floating MISO gives noise, which does not repeat.
        if bus.answered and (bus.acknowledges or found == self._read_settings()):
            chip._ram = found
            chip._frame[:] = chip._shown[:] = self._read_picture()
            adopt_mode(chip)
        if chip._pin and not chip.enabled:
            chip._pin.value = False
            chip._slept_on = bytes(chip._shown)

    def check_leds(self) -> LEDFaults:
        chip = self._chip
        self._check_answers()
        settings = chip._ram
        try:
            chip._testing = True
            level = self._set_up_test()
            chip.enabled = True
            self._show_level(level)
            return LEDFaults(self._detect("open"), self._detect("short"))
        finally:
            chip._ram = settings
            chip.refresh()

    def end_test(self) -> None:
        """Darken the test picture, and put a disabled chip to sleep, before the current rises."""
        chip = self._chip
        self._show_level(0)
        if not chip.enabled:
            chip.register_accessor._apply(type(chip).enabled.address, 1, chip._ram)
        chip._testing = False

    def status(self) -> Status:
        self._check_answers()
        flag = self._read_flags().get
        return Status(
            flag("open") if self._detects("open") else None,
            flag("short") if self._detects("short") else None,
            flag("thermal_shutdown"),
            flag("thermal_rolloff"),
            flag("iset_short"),
        )

    def results(self, fault: str) -> "tuple[int, ...] | None":
        self._check_answers()
        if not self._detects(fault):
            return None
        self._chip._wait(2)  # detection may have only just begun
        return self._flagged(fault)

    def read_register(self, address: int) -> int:
        address = checks.integer("address", address, 0, 255)
        self._check_answers()
        return self._chip._read(address, 1)[0]

    def _check_answers(self) -> None:
        """Refuse to go on unless a read would bring true data."""
        chip = self._chip
        self._prepare()
        # SPI has no acknowledge: only registers that we know can show that MISO works.
        if not chip._bus.acknowledges and not self._settings_match():
            raise RuntimeError(
                "%s does not read back its settings: check MISO, or refresh() after a brown-out"
                % chip._NAME
            )

    def _prepare(self) -> None:
        chip = self._chip
        chip._check_open()
        if chip._bus.write_only:
            raise NotImplementedError("%s cannot be read: %s" % (chip._NAME, chip._bus.write_only))
        recover(chip)

    def _settings_match(self) -> bool:
        chip = self._chip
        self._prepare()
        found = self._read_settings()
        if not chip._bus.answered:
            raise NotImplementedError(
                "%s cannot be read: no data comes back. Is MISO wired?" % chip._NAME
            )
        return found == chip._ram

    def _read_settings(self) -> bytearray:
        """A copy of the RAM in which the readable settings are the chip's."""
        chip = self._chip
        found = bytearray(chip._ram)
        for address, count in chip._SETTINGS:
            found[address : address + count] = chip._read(address, count)
        drop_flags(chip, found)
        return found

    def _read_picture(self) -> bytearray:
        chip = self._chip
        chip._wait(1)  # an update may take a cycle
        found = bytearray(chip._shown)
        registers = chip._read(chip._PWM, (chip._end - 1) * chip._step)
        for place in range(1, chip._end):
            found[place] = registers[(place - 1) * chip._step]
        return found

    def _show_level(self, level: int) -> None:
        chip = self._chip
        picture = bytearray(chip._frame)
        chip._fill(picture, level)
        chip._send(picture, None, True)
        chip._wait(1)

    def _set_up_test(self) -> int:
        return self._chip._set_up_test()

    def _results(self) -> "tuple[int, bytes]":
        return self._chip._RESULTS

    def _read_flags(self) -> "dict[str, bool]":
        if not hasattr(self._chip, "_read_flags"):
            raise NotImplementedError("%s has no fault flags: use check_leds()" % self._chip._NAME)
        return self._chip._read_flags()

    def _detects(self, fault: str) -> bool:
        return self._can_detect(fault) and getattr(self._chip, fault + "_detection")

    def _can_detect(self, fault: str) -> bool:
        return hasattr(type(self._chip), fault + "_detection")

    def _detect(self, fault: str) -> "tuple[int, ...] | None":
        """Detection starts as it is switched on, so it is switched off first."""
        if not self._can_detect(fault):
            return None
        setattr(self._chip, fault + "_detection", False)
        self._flagged(fault)  # on the 3265A, reading clears what was found before
        setattr(self._chip, fault + "_detection", True)
        self._chip._wait(2)
        return self._flagged(fault)

    def _flagged(self, fault: str) -> "tuple[int, ...]":
        from .channel_settings import channel_bits

        address, masks = self._results()
        registers = self._chip._read(address, len(masks))
        bits = enumerate(channel_bits(masks))
        return tuple([channel for channel, (offset, mask) in bits if registers[offset] & mask])
