"""Take a pin as the user passes it, and give one that behaves like a ``DigitalInOut``."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def as_pin(name: str, pin: "Any") -> "Any":
    """``pin`` with the methods of ``digitalio.DigitalInOut``. It is not driven yet."""
    if hasattr(pin, "switch_to_output"):
        return pin
    # Blinka's board pins have init() and value() too, but no on().
    if hasattr(pin, "on") and hasattr(pin, "init"):
        from .machine import MachinePin

        return MachinePin(pin)
    from ..checks import wrong_type

    raise wrong_type(name, "a digitalio.DigitalInOut(pin) or a machine.Pin", pin)


def output(name: str, pin: "Any", level: bool) -> "Any":
    """`as_pin`, driven to ``level``."""
    pin = as_pin(name, pin)
    pin.switch_to_output(value=level)
    pin.value = level  # Blinka sets the pin up a second time, low
    return pin
