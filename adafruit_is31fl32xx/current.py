"""LED currents in milliamps, from the datasheets' formulas. They are typical values."""

from . import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Full-scale milliamps times ohms, and the smallest resistor.
_RESISTORS = {
    "IS31FL3218": (58.5 * 1300, 2000),
    "IS31FL3224": (400 * 1000, 10_000),  # no minimum is stated: this one gives the rated 40 mA
    "IS31FL3248": (158 * 1190, 5600),
    "IS31FL3252": (85.05 * 970, 3000),
    "IS31FL3265A": (408 * 1000, 6800),
}
_BANDS = (0.097, 0.225, 0.353, 0.481, 0.61, 0.75, 0.878, 1.0)  # the 3248's Table 8
_ROUNDING = 1.00001  # a limit that equals a step must not lose it to float error


def led_current(chip: "Any", channel: int, rset: float) -> float:
    """The average current of one LED in mA, as the chip is set now.

    It counts the PWM value, shown or waiting, and every setting that dims, blinks or darkens it.

    :param chip: any chip, or a `Group`
    :param channel: an index into it
    :param rset: the resistor on the ISET or R_EXT pin, in ohms
    """
    channel = checks.index("channel", channel, len(checks.chip(chip)))
    if hasattr(chip, "members"):
        chip, channel = chip.locate(channel)
    peak = _full_scale(chip, rset)
    settings = chip.chips[channel // 48] if hasattr(chip, "chips") else chip
    level = getattr(settings, "global_current", 0)
    if isinstance(level, tuple):
        level = level["RGB".index(chip.color_order[channel % 3])]
    coarse = _coarse_setting(chip)[0]
    scaling = chip.scaling[channel] if _has(chip, "scaling") else None
    share = _share(chip, coarse and getattr(settings, coarse), level, scaling)
    return peak * share * _duty(chip, channel)


def limit_current(chip: "Any", milliamps: float, rset: float) -> float:
    """Make the highest current setting at which no LED can get more than ``milliamps``.

    The limit is on the peak, so it holds for any PWM value, scaling and DC mode. It sets
    ``global_current``, and ``current_band`` or ``current_divider`` where the chip has one.

    :param chip: any chip, or a `Group` whose members have the same resistor
    :param rset: the resistor on the ISET or R_EXT pin, in ohms
    :return: the peak in mA that the setting allows
    """
    milliamps = checks.number("milliamps", milliamps)
    members = getattr(checks.chip(chip), "members", (chip,))
    chip._check_open()
    plans = [_plan(member, milliamps, rset) for member in members]
    for member, (_, coarse, level) in zip(members, plans):
        name = _coarse_setting(member)[0]
        if name:
            # Through the lowest level first, so that no step on the way exceeds the limit.
            if any([getattr(each, name) != coarse for each in getattr(member, "chips", (member,))]):
                member.global_current = 0
            setattr(member, name, coarse)
        if level is not None:
            member.global_current = level
        if _has(member, "open_drain"):
            member.open_drain = False  # an earlier run may have left it on, and it cannot be read
    return max([peak for peak, _, _ in plans])


def _has(chip: "Any", setting: str) -> bool:
    """By the chip's class, as a sketch or a subclass may use the name for something else."""
    return hasattr(getattr(type(chip), setting, None), "__set__")


def _full_scale(chip: "Any", rset: float) -> float:
    product, smallest = _RESISTORS[chip._NAME]
    ohms = checks.number("rset", rset)
    if ohms < smallest:
        raise ValueError(
            "rset must be at least %d ohms for the %s, not %s" % (smallest, chip._NAME, rset)
        )
    if _has(chip, "open_drain") and chip.open_drain:
        raise ValueError("With open_drain on, the chip does not regulate the current")
    return product / ohms


def _coarse_setting(chip: "Any") -> "tuple[Any, Any]":
    """The name and values of the setting that picks a current range, lowest range first."""
    if _has(chip, "current_band"):
        return "current_band", range(8)
    if _has(chip, "current_divider"):
        return "current_divider", (8, 1)
    return None, (None,)


def _share(chip: "Any", coarse: "Any", level: "Any", scaling: "int | None") -> float:
    """Peak current as a share of full scale. A ``scaling`` of None is the highest."""
    if chip._NAME == "IS31FL3218":
        return 1
    if chip._NAME == "IS31FL3248":
        scaling = 63 if scaling is None else scaling
        return _BANDS[coarse] * (0.259 + scaling / 64 * 0.741) * (0.096 + level / 256 * 0.904)
    if chip._NAME == "IS31FL3265A":
        return level / 32 * (255 if scaling is None else scaling) / 256 / coarse
    return (level & getattr(chip, "_DATA_BITS", 0xFF)) / 256


def _duty(chip: "Any", channel: int) -> float:
    if not chip.enabled or _has(chip, "blanked") and chip.blanked:
        return 0
    if _has(chip, "output_enabled") and not chip.output_enabled[channel]:
        return 0
    duty = (chip[channel] & getattr(chip, "_DATA_BITS", 0xFFFF)) / (chip.max_value + 1)
    if _has(chip, "dc_mode") and chip.dc_mode[channel]:
        duty = 1
    if _has(chip, "blink") and chip.blink[channel]:
        duty *= chip.blink_duty
    return duty


def _plan(chip: "Any", milliamps: float, rset: float) -> "tuple[float, Any, Any]":
    """``(peak, coarse setting, global current)`` with the highest peak up to ``milliamps``."""
    full_scale = _full_scale(chip, rset)
    level = chip.global_current if _has(chip, "global_current") else None
    levels: "Any" = (None,) if level is None else range(256 if isinstance(level, tuple) else 33)
    best, lowest = None, full_scale
    for coarse in _coarse_setting(chip)[1]:
        for level in levels:
            peak = full_scale * _share(chip, coarse, level, None)
            if 0 < peak < lowest:
                lowest = peak
            if peak <= milliamps * _ROUNDING and (best is None or peak > best[0]):
                best = (peak, coarse, level)
    # A limit below the first step would silently leave every LED dark.
    if best is None or best[0] == 0 < milliamps:
        # Rounded up, so that the figure in the message is accepted.
        raise ValueError(
            "With rset=%s the %s goes no lower than %.3f mA, not %s: use a larger resistor"
            % (rset, chip._NAME, lowest / _ROUNDING + 0.0005, milliamps)
        )
    return best
