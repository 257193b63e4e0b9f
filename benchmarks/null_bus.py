"""Buses and a pin that do nothing, so that only the driver is measured. Runs on MicroPython."""


class I2C:
    """A ``busio.I2C`` whose reads give ``answer``."""

    def __init__(self, answer: int = 0) -> None:
        self._answer = answer

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def writeto(self, address: int, buffer: bytes, *, start: int = 0, end: int = 0) -> None:
        pass

    def writeto_then_readfrom(self, address: int, out: bytes, into: bytearray, **span: int) -> None:
        into[span.get("in_start", 0)] = self._answer

    def write_i2c_block_data(self, address: int, register: int, data: list) -> None:
        """The one call of ``smbus2`` that sn3218 makes."""


class SPI:
    """A ``busio.SPI``."""

    frequency = 1_000_000

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def configure(self, *, baudrate: int = 0, polarity: int = 0, phase: int = 0) -> None:
        pass

    def write(self, buffer: bytes, *, start: int = 0, end: int = 0) -> None:
        pass

    def readinto(self, buffer: bytearray) -> None:
        pass


class Pin:
    """A ``digitalio.DigitalInOut``."""

    value = False

    def switch_to_output(self, value: bool = False) -> None:
        pass
