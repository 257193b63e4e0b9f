"""Argument checks whose errors name the cause."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence


class NameOf:
    """The name of a descriptor, looked up only if an error prints it. Boards lack __set_name__."""

    def __init__(self, descriptor: object, owner: object) -> None:
        self._descriptor = descriptor
        self._class = type(owner)

    def __str__(self) -> str:
        for name in dir(self._class):
            if getattr(self._class, name, None) is self._descriptor:
                return name
        return "value"


def _type_name(value: object) -> str:
    return getattr(type(value), "__name__", str(type(value)))  # small boards have no __name__


def wrong_type(name: object, wanted: str, value: object) -> TypeError:
    """The error for a ``value`` that is not what ``name`` takes."""
    return TypeError("%s must be %s, not %s" % (name, wanted, _type_name(value)))


def _is_whole(value: "Any") -> bool:
    return isinstance(value, (bool, int)) or (
        hasattr(value, "__index__") and not hasattr(value, "__len__")
    )


def whole(name: object, value: "Any") -> int:
    """``value`` as a plain int. It may be a numpy integer."""
    if _is_whole(value):
        return int(value)
    raise wrong_type(name, "an int", value)


def integer(name: object, value: "Any", low: int, high: int) -> int:
    """``value`` as a plain int of ``low`` to ``high``."""
    value = whole(name, value)
    if not low <= value <= high:
        raise ValueError("%s must be %d to %d, not %d" % (name, low, high, value))
    return value


def index(name: object, value: "Any", length: int) -> int:
    """``value`` as a place among ``length``. Negative ones count from the end."""
    value = whole(name, value)
    if not -length <= value < length:
        raise IndexError("%s must be 0 to %d, not %d" % (name, length - 1, value))
    return value % length


def number(name: object, value: "Any") -> float:
    """``value`` as a finite float."""
    if not isinstance(value, (bool, int, float)) and (
        not hasattr(value, "__float__") or hasattr(value, "__len__")
    ):
        raise wrong_type(name, "a number", value)
    value = float(value)
    if value - value != 0:
        raise ValueError("%s must be a finite number, not %s" % (name, value))
    return value


def boolean(name: object, value: "Any") -> bool:
    """``value`` as a bool. 0, 1 and numpy's bools count; "off" and None do not."""
    is_flag = _is_whole(value) or _type_name(value).startswith("bool")
    if is_flag and value in (0, 1):
        return bool(value)
    raise (ValueError if is_flag else TypeError)("%s must be True or False, not %r" % (name, value))


def choice(name: object, value: "Any", options: "Sequence[Any]") -> int:
    """The place of ``value`` in ``options``, which are all bools, all ints or all strings."""
    kind = type(options[0])
    if kind is bool:
        value = boolean(name, value)
    elif kind is int:
        value = whole(name, value)
    if type(value) is kind and value in options:
        return options.index(value)
    listed = ", ".join([repr(x) for place, x in enumerate(options) if options.index(x) == place])
    error = ValueError if type(value) is kind else TypeError
    raise error("%s must be one of %s, not %r" % (name, listed, value))


def is_sequence(values: "Any") -> bool:
    """Whether ``values`` can be iterated, in an order, and are no text."""
    try:
        iter(values)
    except TypeError:
        return False
    return not isinstance(values, (str, dict, set))


def sequence(name: object, values: "Any") -> "list[Any]":
    """``values`` as a list."""
    if not is_sequence(values):
        raise wrong_type(name, "a sequence", values)
    return list(values)


def colors(name: object, value: "Any") -> "list[int]":
    """``value``, one int or three, as red, green and blue of 0 to 255."""
    levels = list(value) if is_sequence(value) else [value] * 3
    if len(levels) != 3:
        raise ValueError("%s must be one int or (r, g, b), not %d values" % (name, len(levels)))
    return [integer(name, level, 0, 255) for level in levels]


def chip(value: "Any") -> "Any":
    """``value``, if it is one of our chips or a group of them."""
    if not hasattr(value, "_store"):
        raise wrong_type("chip", "an IS31FL32xx chip or a Group", value)
    return value
