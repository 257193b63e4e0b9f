"""Types for annotations. Only type checkers import this."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any, Protocol, Sequence, TypeVar, Union

    import busio
    import digitalio

    class MachineBus(Protocol):
        """``machine.I2C``, ``SoftI2C``, ``SPI`` or ``SoftSPI``."""

        def init(self, *args: Any, **kwargs: Any) -> Any: ...

    class MachinePin(Protocol):
        """``machine.Pin``."""

        def on(self) -> Any: ...

    class Lockable(Protocol):
        """Anything shaped like a ``busio`` bus, such as those of ``bitbangio``."""

        def try_lock(self) -> bool: ...

    I2C = Union[busio.I2C, Lockable, MachineBus]
    SPI = Union[busio.SPI, Lockable, MachineBus]
    Pin = Union[digitalio.DigitalInOut, MachinePin]
    Buffer = Union[bytes, bytearray]
    Values = Union[Sequence[int], array[int], memoryview]
    Self = TypeVar("Self")
