"""Brightness steps that look even to the eye."""

from array import array

from . import checks


def curve(steps: int, top: float, gamma: float) -> "array[int]":
    """``steps`` values from 0 to ``top`` along a power curve, rounded to the nearest."""
    last = steps - 1
    return array("H", (int(top * (step / last) ** gamma + 0.5) for step in range(steps)))


def checked_gamma(gamma: float) -> float:
    """``gamma`` as a float above 0."""
    gamma = checks.number("gamma", gamma)
    if gamma <= 0:
        raise ValueError("gamma must be above 0, not %s" % gamma)
    return gamma


def perceptual(steps: int, max_value: int = 255, gamma: float = 1.8) -> "array[int]":
    """A table of PWM values for a fade in ``steps`` even-looking steps.

    The first is 0, the last is ``max_value``, and only the first is dark.

    :param steps: 2 to 65536
    :param max_value: the chip's ``max_value``
    :param gamma: the default gives the 32-step table of the IS31FL3218's datasheet
    """
    steps = checks.integer("steps", steps, 2, 65536)
    table = curve(steps, checks.integer("max_value", max_value, 1, 65535), checked_gamma(gamma))
    for step in range(1, steps):
        table[step] = max(table[step], 1)
    return table
