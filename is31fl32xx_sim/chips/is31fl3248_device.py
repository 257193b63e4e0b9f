"""The registers, currents and flags of one IS31FL3248 in a chain."""

from .chip import Die

try:
    from typing import Any
except ImportError:
    pass

CHANNELS = 48

# Table 1, without bit 0, which does not matter.
WRITE_PWM = 0x60
WRITE_SL = 0x40
WRITE_FC = (0x20, 0x22)
READ_FC = (0xA0, 0xA2)
READ_OPEN = 0xB0
READ_SHORT = 0xC0
READ_FLAGS = 0xDE
CLEAR_FLAGS = 0x02
RESET = 0x0E

#: Name: (0 for FC0 or 1 for FC1, lowest bit, width), from tables 5 to 15.
FIELDS = {
    "GCCR": (0, 0, 8),
    "GCCG": (0, 8, 8),
    "GCCB": (0, 16, 8),
    "CB": (0, 24, 3),
    "DTM_RST": (0, 28, 1),
    "AUTO_UPD": (0, 29, 1),
    "PWMM": (0, 30, 2),
    "SSD": (0, 32, 1),
    "LSD_VTH": (1, 0, 1),
    "LOD_VTH": (1, 1, 2),
    "LOD_EN": (1, 3, 1),
    "LSD_EN": (1, 4, 1),
    "SIOM": (1, 5, 1),
    "GCLK_EN": (1, 6, 1),
    "MS": (1, 7, 1),
    "OSC": (1, 8, 2),
    "DE_GHOST": (1, 10, 1),
    "SSP": (1, 11, 1),
    "RNG": (1, 12, 2),
    "CLT": (1, 14, 2),
    "OD_EN": (1, 16, 1),
    "PHASE": (1, 17, 1),
    "RSET_RE": (1, 18, 1),
    "REST_RE": (1, 18, 1),  # table 13 spells it both ways
    "TSD_RE": (1, 19, 1),
    "OPEN_RE": (1, 20, 1),
    "SHORT_RE": (1, 21, 1),
    "DIE": (1, 22, 1),
    "DOE": (1, 23, 1),
    "TDO": (1, 24, 2),
    "OPEN_ACTION_EN": (1, 26, 1),
}

#: FC0 and FC1 at power-on, by the field tables and by table 2.
POWER_ON = {"fields": (0x0BFFFFFF, 0x03B100BA), "summary": (0xEBFFFFFF, 0x00B000BA)}

_FC_WIDTH = (33, 27)
_FC0_FIXED_ONE = 1 << 27
_DEPTH = (16, 16, 12, 8)  # by PWMM
_BANDS = (0.097, 0.225, 0.353, 0.481, 0.610, 0.750, 0.878, 1.0)
_PROTECT_MA = 75.0


def _extract(fc: "list[int]", name: str) -> int:
    register, shift, width = FIELDS[name]
    return fc[register] >> shift & (1 << width) - 1


def _mask(outputs: "list[int]") -> int:
    return sum(1 << index for index in outputs)


class Device:
    """One chip. The chain hands it whole commands, and tells it of its LEDs and of BLANK."""

    def __init__(self, power_on: str) -> None:
        self.die = Die(165, 20)
        self.iset_shorted = False
        self._defaults = POWER_ON[power_on]
        self.power_on()

    def power_on(self) -> None:
        self._fc = list(self._defaults)
        self._pwm = bytes(2 * CHANNELS)  # as sent: channel 47 first
        self._scaling = b"\xfc" * CHANNELS
        self._flags = self._open_results = self._short_results = 0

    def field(self, name: str) -> "Any":
        if name == "PWM":
            data, unused = self._pwm, 16 - _DEPTH[self.field("PWMM")]
            return [(data[at] << 8 | data[at + 1]) >> unused for at in range(94, -1, -2)]
        if name == "SL":
            return [byte >> 2 for byte in reversed(self._scaling)]
        return _extract(self._fc, name)

    def duty(self, blanked: bool) -> "list[float]":
        if blanked or self.field("SSD") or self.die.overheated:
            return [0.0] * CHANNELS
        steps = 1 << _DEPTH[self.field("PWMM")]
        return [pwm / steps for pwm in self.field("PWM")]

    def peak_ma(self, full_scale_ma: float) -> "list[float]":
        """Formulas 1, 3 and 5. That a shorted ISET gives the protection current is a guess."""
        band = (_PROTECT_MA if self.iset_shorted else full_scale_ma) * _BANDS[self.field("CB")]
        groups = [band * (0.096 + gcc / 256 * 0.904) for gcc in self._gcc()] * 16
        return [ma * (0.259 + sl / 64 * 0.741) for ma, sl in zip(groups, self.field("SL"))]

    @property
    def interrupt(self) -> bool:
        # The four report enables lie in the same order as the four flags.
        return bool(self._flags & self._fc[1] >> 18)

    def objection(self, command: int, data: bytes) -> "str | None":
        """The rule that this write would break, if any."""
        if command not in WRITE_FC:
            return None
        register, fc = WRITE_FC.index(command), list(self._fc)
        fc[register] = int.from_bytes(data, "big")
        slow = _extract(fc, "OSC") >= 0b10
        if fc[register] >> _FC_WIDTH[register] or not fc[0] & _FC0_FIXED_ONE:
            return f"FC{register} = {fc[register]:012X}h changes reserved bits"
        if slow and _extract(fc, "SSP"):
            return f"FC{register}: spread spectrum needs OSC at 16 or 8 MHz"
        if slow and _DEPTH[_extract(fc, "PWMM")] == 16:
            return f"FC{register}: 16-bit and 8+8-bit PWM need OSC at 16 or 8 MHz (table 12)"
        return None

    def write(self, command: int, data: bytes) -> None:
        if command == WRITE_PWM:
            self._pwm = data
        elif command == WRITE_SL:
            self._scaling = data
        elif command in WRITE_FC:
            self._fc[WRITE_FC.index(command)] = int.from_bytes(data, "big")
        elif self.field("SSD"):
            pass  # reset and flag clear work only in normal operation
        elif command == RESET:
            self.power_on()
        else:
            self._flags = 0

    def read(self, command: int) -> bytes:
        if command in READ_FC:
            return self._fc[READ_FC.index(command)].to_bytes(6, "big")
        status = {
            READ_OPEN: self._open_results,
            READ_SHORT: self._short_results,
            READ_FLAGS: self._flags,
        }
        return status[command].to_bytes(6, "big")

    def sense(self, opened: "list[int]", shorted: "list[int]", blanked: bool) -> None:
        """Run the real-time detection. Flags stay set until they are cleared."""
        self._flags |= self.die.overheated << 1 | self.iset_shorted
        if self.field("LOD_EN"):
            noticed, self._open_results = self._detect(opened, blanked)
            self._flags |= noticed << 2
        if self.field("LSD_EN") and self.field("LSD_VTH"):
            noticed, self._short_results = self._detect(shorted, blanked)
            self._flags |= noticed << 3

    def _detect(self, faults: "list[int]", blanked: bool) -> "tuple[bool, int]":
        """PWM above 25 % raises the flag. The results also need GCC from 0Fh to 40h."""
        if not faults:
            return False, 0
        duty, gcc = self.duty(blanked), self._gcc()
        noticed = [index for index in faults if duty[index] > 0.25]
        return bool(noticed), _mask([index for index in noticed if 0x0F <= gcc[index % 3] <= 0x40])

    def _gcc(self) -> "list[int]":
        return [self.field("GCC" + colour) for colour in "RGB"]
