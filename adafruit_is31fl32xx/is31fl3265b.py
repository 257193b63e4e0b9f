"""IS31FL3265B: the IS31FL3265A on SPI."""

from micropython import const

from . import checks
from .bus.register_spi import RegisterSPI
from .core.picture import Picture
from .layouts.blinking import BlinkingDriver, BlinkingSender

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from typing import Sequence

    from .hints import SPI, Buffer, Pin


class _Link(RegisterSPI):
    """One register for each select: no source shows a burst."""

    def write(self, buffer: "Buffer") -> None:
        self.hold(self._write_each, buffer)

    def _write_each(self, buffer: "Buffer") -> None:
        for at in range(1, len(buffer)):
            self.send(bytes((buffer[0] + at - 1, buffer[at])))

    def read(self, address: int, count: int) -> bytearray:
        data = bytearray()
        for at in range(address, address + count):
            data += super().read(at, 1)
        return data


class _Sender(BlinkingSender):
    UPDATE: bytes
    COMMANDS = b"\x36\x37\x3f"

    def __init__(self, link: _Link) -> None:
        super().__init__(link, Picture(link.guard, link.name, 18))
        self._pair = bytearray(2)

    def write_picture(self, start: int, end: int, latch: bool) -> None:
        pair = self._pair
        while start < end:
            pair[1] = self.packet[start + 1]
            if pair[1] != self.shown[start] or self.stale:
                pair[0] = 0x1F + start
                self.link.send(pair)
            start += 1
        if latch:
            self.link.send(self.UPDATE)

    def needs(self, offset: int) -> "Sequence[int]":
        return (0x00,)  # without MISO, a chip that was attached to may be asleep


class IS31FL3265B(BlinkingDriver):
    """An IS31FL3265B.

    :param spi: a ``busio``, ``bitbangio`` or ``machine`` SPI bus. Without MISO nothing can be read.
    :param cs: the pin wired to CS, as a ``DigitalInOut`` or ``machine.Pin``
    :param baudrate: its top speed is unknown, so the IS31FL3224's 12 MHz is the limit
    :param auto_write: whether each change is shown at once, or waits for ``show()``
    :param reset: False attaches without disturbing lit LEDs
    :param enable_pin: the pin wired to SDB
    """

    def __init__(
        self,
        spi: "SPI",
        cs: "Pin",
        *,
        baudrate: int = 1_000_000,
        auto_write: bool = True,
        reset: bool = True,
        enable_pin: "Pin | None" = None,
    ) -> None:
        baudrate = checks.integer("baudrate", baudrate, 1, 12_000_000)
        link = _Link(spi, cs, baudrate, "IS31FL3265B", b"")
        super().__init__(_Sender(link), auto_write, reset, enable_pin)
