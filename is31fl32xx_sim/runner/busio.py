"""Stands in for ``busio`` and ``bitbangio``."""

from .. import buses
from .clock import running


def _before_transaction() -> None:
    # With the lock not yet taken, a stop leaves nothing for the sketch's cleanup to trip over.
    if running:
        running[-1].loop()


class I2C(buses.I2C):
    def try_lock(self) -> bool:
        _before_transaction()
        return super().try_lock()


class SPI(buses.SPI):
    def try_lock(self) -> bool:
        _before_transaction()
        return super().try_lock()
