"""MicroPython's ``machine`` classes as on a Raspberry Pi Pico, with wires for pin ids."""

from .controllers import I2CController, SPIController
from .wire import CONTROLLER, Wire

try:
    from typing import Any
except ImportError:
    pass

_EIO = 5


def _wire(pin: "Pin | Wire") -> Wire:
    if isinstance(pin, Pin):
        return pin._wire
    if not isinstance(pin, Wire):
        raise ValueError("invalid pin")
    return pin


def _bytes(buffer: "Any") -> bytes:
    return bytes(memoryview(buffer))  # refuses a list, as the real buses do


class Pin:
    """Stands in for ``machine.Pin``."""

    IN = 0
    OUT = 1
    OPEN_DRAIN = 2
    PULL_UP = 1
    PULL_DOWN = 2

    def __init__(
        self, id: "Pin | Wire", mode: int = -1, pull: "int | None" = -1, *, value: "Any" = None
    ) -> None:
        self._wire: Wire = _wire(id)
        self._mode = Pin.IN
        self._pull: "int | None" = None
        self._value = 0
        if mode != -1 or pull != -1 or value is not None:
            self.init(mode, pull, value=value)

    def __eq__(self, other: object) -> bool:
        """On a Pico each pin is one object, however often it is asked for."""
        return isinstance(other, Pin) and other._wire is self._wire

    def __hash__(self) -> int:
        return hash(self._wire)

    def init(self, mode: int = -1, pull: "int | None" = -1, *, value: "Any" = None) -> None:
        if mode != -1:
            self._mode = mode
        if pull != -1:
            self._pull = None if pull is None else pull == Pin.PULL_UP
        self.value(self._value if value is None else value)

    def value(self, value: "Any" = None) -> "int | None":
        if value is None:
            return int(self._wire.read(self._pull))
        self._value = 1 if value else 0
        driven = self._mode == Pin.OUT or (self._mode == Pin.OPEN_DRAIN and not value)
        with self._wire.bench.call:
            self._wire.drive(CONTROLLER, self._value if driven else None)
        return None

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self.value(not self._value)

    __call__ = value
    high = on
    low = off


class _I2C:
    _controller: I2CController

    def scan(self) -> "list[int]":
        return self._controller.scan()

    def writeto(self, addr: int, buf: "Any", stop: bool = True) -> int:
        return self.writevto(addr, (buf,), stop)

    def writevto(self, addr: int, vector: "Any", stop: bool = True) -> int:
        data = b"".join(_bytes(buf) for buf in vector)
        self._controller.transfer(addr, data, None, stop)
        return len(data)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        return self._controller.transfer(addr, None, nbytes, stop)

    def readfrom_into(self, addr: int, buf: "Any", stop: bool = True) -> None:
        memoryview(buf)[:] = self.readfrom(addr, len(buf), stop)

    def writeto_mem(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        self.writevto(addr, (memaddr.to_bytes(addrsize // 8, "big"), buf))

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        return self._controller.transfer(addr, memaddr.to_bytes(addrsize // 8, "big"), nbytes)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        memoryview(buf)[:] = self.readfrom_mem(addr, memaddr, len(buf), addrsize=addrsize)


class I2C(_I2C):
    """Stands in for ``machine.I2C``. The Pico's hardware reports a NACK as EIO."""

    def __init__(
        self, id: int, *, scl: Pin, sda: Pin, freq: int = 400_000, timeout: int = 50_000
    ) -> None:
        self._controller = I2CController(_wire(scl), _wire(sda), freq, _EIO)


class SoftI2C(_I2C):
    """Stands in for ``machine.SoftI2C``."""

    def __init__(self, scl: Pin, sda: Pin, *, freq: int = 400_000, timeout: int = 50_000) -> None:
        self._controller = I2CController(_wire(scl), _wire(sda), freq)


class _SPI:
    MSB = 1

    def __init__(
        self,
        baudrate: int,
        *,
        sck: Pin,
        mosi: "Pin | None" = None,
        miso: "Pin | None" = None,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = MSB,
    ) -> None:
        self._check_order(firstbit)
        out, into = (_wire(pin) if pin else None for pin in (mosi, miso))
        self._controller = SPIController(_wire(sck), out, into)
        self._controller.set_mode(baudrate, polarity, phase, bits)

    def init(
        self,
        baudrate: int = -1,
        *,
        polarity: int = -1,
        phase: int = -1,
        bits: int = 8,
        firstbit: int = MSB,
    ) -> None:
        """Change the settings that are given, and keep the others."""
        self._check_order(firstbit)
        controller = self._controller
        controller.configure(
            controller.baudrate if baudrate == -1 else baudrate,
            controller.polarity if polarity == -1 else polarity,
            controller.phase if phase == -1 else phase,
            bits,
        )

    def deinit(self) -> None:
        self._controller.release()

    def write(self, buf: "Any") -> None:
        self._controller.transfer(_bytes(buf))

    def read(self, nbytes: int, write: int = 0) -> bytes:
        return self._controller.transfer(bytes((write,)) * nbytes, True)

    def readinto(self, buf: "Any", write: int = 0) -> None:
        memoryview(buf)[:] = self.read(len(buf), write)

    def write_readinto(self, write_buf: "Any", read_buf: "Any") -> None:
        if len(write_buf) != len(read_buf):
            raise ValueError("buffers must be the same length")
        memoryview(read_buf)[:] = self._controller.transfer(_bytes(write_buf), True)

    def _check_order(self, firstbit: int) -> None:
        if firstbit != self.MSB:
            raise NotImplementedError("LSB")


class SPI(_SPI):
    """Stands in for ``machine.SPI``."""

    def __init__(self, id: int, baudrate: int = 1_000_000, **settings: "Any") -> None:
        super().__init__(baudrate, **settings)


class SoftSPI(_SPI):
    """Stands in for ``machine.SoftSPI``."""

    def __init__(self, baudrate: int = 500_000, **settings: "Any") -> None:
        if not all(settings.get(name) for name in ("sck", "mosi", "miso")):
            raise ValueError("must specify all of sck/mosi/miso")
        super().__init__(baudrate, **settings)
