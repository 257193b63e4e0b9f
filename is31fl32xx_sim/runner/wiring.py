"""From a SPEC, such as ``3252 address=0x35 sdb=D6``, to a virtual chip."""

import inspect
import re
from typing import Any

import is31fl32xx_sim

from ..bench import Bench
from .picture import LED_COLOURS

_WIRE_KEYS = ("scl", "sda", "sdb", "cs", "clock", "data", "miso", "blank")
_OWN_KEYS = ("open", "short", "colours")
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class SetupError(ValueError):
    """The sketch cannot start: its file, its wiring or an option is wrong."""


def build_chip(bench: Bench, spec: str) -> Any:
    """Wire up the chip that a SPEC describes: its part number, then ``key=value`` words.

    The keys are the keywords of its ``Virtual`` class; ``open`` and ``short``, which list broken
    LEDs; and ``colours``, a pattern of the letters RGBWOY that repeats along the LEDs.
    """
    try:
        return _build(bench, *re.sub(r"\s*([=,])\s*", r"\1", spec).split())
    except (ValueError, IndexError) as error:
        raise SetupError(f"chip {spec!r}: {error}") from None


def _build(bench: Bench, part: str = "", *words: str) -> Any:
    kinds = {
        name.removeprefix("Virtual"): kind
        for name, kind in sorted(vars(is31fl32xx_sim).items())
        if name.startswith("Virtual")
    }
    number = part.upper().removeprefix("IS31FL").removeprefix("SN")
    if number not in kinds:
        raise ValueError(f"start with one of {', '.join(kinds)}")
    parameters = dict(inspect.signature(kinds[number]).parameters)
    del parameters["bench"]
    texts = _split(words, [*parameters, *_OWN_KEYS])
    colours = texts.pop("colours", "").upper()
    if set(colours) - set(LED_COLOURS):
        raise ValueError(f"colours takes the letters {''.join(LED_COLOURS)}")
    opened, shorted = (_indexes(key, texts.pop(key, "")) for key in ("open", "short"))
    chip = kinds[number](bench, **{key: _value(parameters[key], texts[key]) for key in texts})
    chip.colours = colours or chip.colour_order
    for index in opened:
        chip.open_led(index)
    for index in shorted:
        chip.short_led(index)
    return chip


def _split(words: tuple[str, ...], keys: list[str]) -> dict[str, str]:
    texts: dict[str, str] = {}
    for word in words:
        key, _, text = word.partition("=")
        key = key.lower().replace("colors", "colours")
        if not text or "=" in text:
            raise ValueError(f"{word!r} is not key=value")
        if key not in keys:
            raise ValueError(f"no key {key!r}; this chip takes {', '.join(keys)}")
        if key in texts:
            raise ValueError(f"{key} is given twice")
        texts[key] = text.strip("\"'")
    return texts


def _indexes(key: str, text: str) -> list[int]:
    return [_integer(key, each) for each in text.split(",") if each]


def _integer(key: str, text: str) -> int:
    try:
        return int(text, 10 if text.isdigit() else 0)
    except ValueError:
        raise ValueError(f"{key} takes whole numbers, not {text!r}") from None


def _value(parameter: inspect.Parameter, text: str) -> Any:
    key, default = parameter.name, parameter.default
    if key in _WIRE_KEYS:
        if text.lower() == "none" and "None" in str(parameter.annotation):
            return None
        name = f"GP{text}" if text.isdigit() else text.upper().removeprefix("BOARD.")
        if not name.isidentifier() or name == "NONE":
            raise ValueError(f"{key} takes a pin name such as D5, not {text!r}")
        return name
    if isinstance(default, bool):
        if text.lower() not in _FLAGS:
            raise ValueError(f"{key} takes true or false, not {text!r}")
        return _FLAGS[text.lower()]
    if isinstance(default, str):
        return (
            None if text.lower() == "none" else text.upper() if default.isupper() else text.lower()
        )
    value = _integer(key, text)
    if key == "rset" and value <= 0:
        raise ValueError("rset is in ohms, above 0")
    return value
