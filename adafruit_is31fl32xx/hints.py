"""Types for annotations. Only type checkers import this."""

from micropython import const

TYPE_CHECKING = const(0)
if TYPE_CHECKING:
    from array import array
    from typing import (
        Any,
        Callable,
        Iterable,
        Protocol,
        Sequence,
        TypedDict,
        TypeVar,
        Union,
        overload,
    )

    import busio
    import digitalio

    Self = TypeVar("Self")
    Read = TypeVar("Read", covariant=True)
    Written = TypeVar("Written", contravariant=True)

    class MachineBus(Protocol):
        """``machine.I2C``, ``SoftI2C``, ``SPI`` or ``SoftSPI``."""

        def init(self, *args: Any, **kwargs: Any) -> object: ...

    class MachinePin(Protocol):
        """``machine.Pin``."""

        def on(self) -> object: ...

    class Lockable(Protocol):
        """Anything shaped like a ``busio`` bus, such as those of ``bitbangio``."""

        def try_lock(self) -> bool: ...

    Values = Union[Sequence[int], array[int], memoryview]
    #: Changes to the settings, each an address, a mask and the new bits.
    Edits = Iterable[tuple[int, int, int]]

    class Accessor(Protocol):
        """What a descriptor reads and writes through."""

        def byte(self, address: int) -> int: ...
        def change(self, edits: Edits) -> None: ...

    class RawAccess(Protocol):
        """A chip's registers by number."""

        def read(self, address: int, buffer: bytearray) -> None: ...
        def write(self, address: int, buffer: Sequence[int]) -> None: ...

    class Attribute(Protocol[Read, Written]):
        """A descriptor that gives one type, and takes another."""

        def __get__(self, __obj: object, __kind: type | None = None) -> Read: ...
        def __set__(self, __obj: object, __value: Written) -> None: ...

    class HasRegisters(Protocol):
        """A chip, or one chip of a chain."""

        @property
        def register_accessor(self) -> Accessor: ...
        def __len__(self) -> int: ...

    class Canvas(Protocol):
        """The values of a chip, a `Group` or a `Budget`. No store here reaches a bus."""

        @property
        def length(self) -> int: ...
        @property
        def top(self) -> int: ...
        @property
        def limit(self) -> int: ...
        def check_open(self) -> None: ...
        @overload
        def __getitem__(self, key: int) -> int: ...
        @overload
        def __getitem__(self, key: slice) -> list[int]: ...
        def __setitem__(self, key: int | slice, value: int | Values) -> None: ...
        def put(self, index: int, value: int) -> None: ...
        def store(self, values: Values, start: int) -> None: ...
        def take(self, values: Values, top: int) -> None: ...
        def fill(self, value: int) -> None: ...

    class Faults(Protocol):
        """`LEDFaults`."""

        @property
        def open(self) -> Sequence[int]: ...
        @property
        def short(self) -> Sequence[int] | None: ...

    class Unit(Protocol):
        """What has a ``global_current`` of its own: such a chip, or one chip of a chain."""

        @property
        def global_current(self) -> int | tuple[int, ...]: ...

        set_current: Callable[..., None]

    class DaisyBus(Protocol):
        """`HSB`, `DSB`, `PioHSB` or `PioDSB`."""

        write_only: str

        def write_frame(self, frame: bytearray, end: int) -> None: ...

    I2C = Union[busio.I2C, Lockable, MachineBus]
    SPI = Union[busio.SPI, Lockable, MachineBus]
    Pin = Union[digitalio.DigitalInOut, MachinePin]
    Buffer = Union[bytes, bytearray]
    Ohms = Union[float, Sequence[float]]
    Say = Callable[[str], object]
    #: 0xRRGGBB, or three or four levels. NeoPixel code often makes floats of them.
    Color = Union[float, Sequence[float]]

    class CommonKeywords(TypedDict, total=False):
        """What every chip's constructor takes."""

        auto_write: bool
        reset: bool
        enable_pin: Pin | None

    class I2CKeywords(CommonKeywords, total=False):
        """What it takes on I2C."""

        address: int
