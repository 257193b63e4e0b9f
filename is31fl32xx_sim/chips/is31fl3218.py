"""The virtual IS31FL3218: 18 channels, write-only I2C."""

from ..bench import Bench
from ..wire import Wire
from .register_chip import RegisterChip, bit_each, byte_each


class Virtual3218(RegisterChip):
    """An IS31FL3218. Its datasheet gives it no thermal protection, so heat changes nothing."""

    name = "IS31FL3218"
    channels = 18

    FIELDS = {
        "SSD": (0x00, 0, 1),
        "PWM": byte_each(range(0x01, 0x13)),
        "OUT": bit_each(0x13, range(6), range(6), range(6)),
    }
    COMMANDS = {0x16: None, 0x17: None}
    UPDATES = {0x16: ("PWM", "OUT")}
    RESET = 0x17
    MAX_I2C_HZ = 400_000

    def __init__(
        self,
        bench: Bench,
        *,
        sdb: "str | Wire | None" = None,
        rset: float = 3300,
        scl: "str | Wire" = "SCL",
        sda: "str | Wire" = "SDA",
    ) -> None:
        super().__init__(bench, "at I2C 0x54", 58.5 * 1300 / rset, sdb)  # formula 2
        self._join_i2c(0b1010100, scl, sda)

    def acknowledges(self, address: int, reading: bool) -> bool:
        return address == self.address and not reading

    @property
    def duty(self) -> "list[float]":
        awake = self.awake
        return [pwm / 256 * on * awake for pwm, on in zip(self.pwm, self.field("OUT"))]

    def _peak_ma(self) -> "list[float]":
        return [self._full_scale_ma] * self.channels
