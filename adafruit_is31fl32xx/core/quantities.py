"""The argument check for a physical quantity."""

from .. import checks


def number(name: object, value: object) -> float:
    """``value`` as a finite float."""
    if not isinstance(value, (bool, int, float)) and (
        not hasattr(value, "__float__") or hasattr(value, "__len__")
    ):
        raise checks.wrong_type(name, "a number", value)
    value = float(value)
    if value - value != 0:
        raise ValueError("%s must be a finite number, not %s" % (name, value))
    return value
