"""IS31FL3248: 48 channels of up to 16 bits a chip, alone or in a chain, on SPI or VSB."""

from micropython import const

from .. import checks
from ..bus.shift import ShiftLink
from ..core.readback import ReadbackDriver
from .sender import ChainSender
from .settings import Settings

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from ..hints import SPI, Pin
    from .chips import Chips


class IS31FL3248Base(ReadbackDriver, Settings):
    """A chain of one or more IS31FL3248, as one list. Build one of its two subclasses.

    A setting applies to every chip, and reads back as that of chip 0. For ``read_register`` and
    ``write_register``, FC0 is bytes 0 to 5 and FC1 is 6 to 11, low byte first.
    """

    first_pin = "OUT0"
    write_only_settings = ("scaling",)
    full_scale = (158 * 1190, 5600)
    current_steps = (range(256), range(8))

    _sender: ChainSender

    @property
    def chips(self) -> "Chips":
        """Each chip's own settings and status. Chip 0 is nearest the controller."""
        from .chips import Chips

        return Chips(self._sender)

    units = chips  # type: ignore[assignment]

    def clear_flags(self) -> None:
        """Clear the flags of `status` on every chip, and let INTB go. The chain must be enabled."""
        self._sender.diagnostics().clear_flags()

    def current_share(self, channel: int, duty: float) -> float:
        chip = self.chips[channel // 48]
        level = chip.global_current[channel % 3]
        return duty * self.peak_share(level, chip.current_band, chip.scaling[channel % 48])


class IS31FL3248_SPI(IS31FL3248Base):
    """IS31FL3248s on SPI, which other devices may share. Writing needs no MISO.

    :param spi: a ``busio``, ``bitbangio``, ``adafruit_bitbangio`` or ``machine`` SPI bus
    :param cs: the pin wired to every chip's CS, as a ``DigitalInOut`` or ``machine.Pin``
    :param count: how many chips there are, DO to DI
    :param cascade: ``"shared"`` sends one command for the chain, ``"per_chip"`` one for each chip
    :param baudrate: bits a second, up to 33,000,000
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to BLANK
    """

    def __init__(
        self,
        spi: "SPI",
        cs: "Pin",
        count: int = 1,
        *,
        cascade: str = "shared",
        baudrate: int = 1_000_000,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        link = ShiftLink(spi, cs, checks.integer("baudrate", baudrate, 1, 33_000_000), True)
        super().__init__(ChainSender(link, count, cascade), auto_write, reset, enable_pin)


class IS31FL3248_VSB(IS31FL3248Base):
    """IS31FL3248s on VSB. LAT rests low, so the chips hear every clock: do not share the bus.

    :param spi: any SPI bus, or a `ThreeWire`
    :param latch: the pin wired to every chip's LAT, as a ``DigitalInOut`` or ``machine.Pin``

    The other parameters are those of `IS31FL3248_SPI`.
    """

    def __init__(
        self,
        spi: "SPI",
        latch: "Pin",
        count: int = 1,
        *,
        cascade: str = "shared",
        baudrate: int = 1_000_000,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        link = ShiftLink(spi, latch, checks.integer("baudrate", baudrate, 1, 33_000_000), False)
        super().__init__(ChainSender(link, count, cascade), auto_write, reset, enable_pin)
