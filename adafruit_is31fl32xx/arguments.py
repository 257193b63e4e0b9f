"""Constructor checks that load the larger `checks` only for a value that is out of the ordinary."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def integer(name: str, value: int, low: int, high: int) -> int:
    """``value`` as a plain int of ``low`` to ``high``."""
    if type(value) is int and low <= value <= high:
        return value
    from . import checks

    return checks.integer(name, value, low, high)


def choice(name: str, value: "Any", options: "tuple[Any, ...]") -> int:
    """The place of ``value`` in ``options``."""
    if type(value) is type(options[0]) and value in options:
        return options.index(value)
    from . import checks

    return checks.choice(name, value, options)
