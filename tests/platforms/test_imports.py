"""What the library imports, and when."""

import pytest
from platforms.hosts import BOARD_FILES, LIBRARY, micropython

from is31fl32xx_install import modules

NAMES = [
    ".".join(path.relative_to(LIBRARY.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in BOARD_FILES
]

FOR_ANNOTATIONS = ("typing", "circuitpython_typing", "busio")

WITH_ONLY = """
import sys
from platforms.pico import pico

class Anything:
    __getattr__ = __getitem__ = lambda self, name: self

for name in %r:
    sys.modules[name] = Anything()
sys.modules["types"] = Anything()
print(len([__import__(name) for name in %r]))
"""


@pytest.mark.parametrize("missing", [*FOR_ANNOTATIONS, "all"])
def test_every_module_imports_on_a_board_without(board_path, missing):
    present = [name for name in FOR_ANNOTATIONS if missing not in (name, "all")]
    assert micropython(board_path, WITH_ONLY % (present, NAMES)) == f"{len(NAMES)}\n"


LOADED = """
import sys
from platforms.pico import pico
from is31fl32xx_sim import *
bench = pico.new_bench()
%s
print(*sys.modules)
"""


@pytest.mark.parametrize(
    "part, bus, kind, arguments, buses",
    [
        ("3218", "", "IS31FL3218", "bench.i2c()", "i2c"),
        ("3252", "", "IS31FL3252", "bench.i2c()", "i2c"),
        ("3265A", "", "IS31FL3265A", "bench.i2c()", "i2c"),
        ("3224", "i2c", "IS31FL3224_I2C", "bench.i2c()", "i2c burst_link"),
        ("3224", "spi", "IS31FL3224_SPI", "spi, pin", "spi pins register_spi burst_link"),
        ("3224", "hsb", "IS31FL3224_Daisy", "daisy.HSB(spi)", "spi daisy daisy_link"),
        ("3248", "spi", "IS31FL3248_SPI", "spi, pin", "spi pins shift"),
    ],
)
def test_one_chip_loads_no_other_chip_and_no_other_bus(
    board_path, part, bus, kind, arguments, buses
):
    sketch = [
        f"Virtual{part}(bench, **{dict(bus=bus) if bus else {}})",
        "spi, pin = bench.spi(), bench.pin('D5')",
        "from adafruit_is31fl32xx.bus import daisy" * ("daisy" in arguments),
        f"from adafruit_is31fl32xx.is31fl{part.lower()} import {kind}",
        f"{kind}({arguments}).fill(2)",
    ]
    loaded = micropython(board_path, LOADED % "\n".join(sketch)).split()
    ours = {name.removeprefix(LIBRARY.name + ".") for name in loaded if name in NAMES}
    assert {name for name in ours if name.startswith("is31fl")} == {f"is31fl{part.lower()}"}
    assert {name[4:] for name in ours if name.startswith("bus.")} == set(buses.split())
    assert not ours & set(modules.HELPERS)
    assert ("adafruit_bus_device" in loaded) == ("i2c" in buses)


def layer(name):
    """Helpers stand on chips, those on the driver, and all on buses and argument checks."""
    name = name.removeprefix(LIBRARY.name).lstrip(".")
    if name in (*modules.HELPERS, "checked_pixelbuf"):
        return 4
    if name.startswith("is31fl"):
        return 3
    if name in ("", "arguments", "checks"):
        return 0
    return 1 if name.startswith("bus") else 2


def imported_by(name):
    for base, member in modules.find(name).imports():
        if base in NAMES:
            yield f"{base}.{member}" if f"{base}.{member}" in NAMES else base


def test_imports_run_downwards_and_never_to_another_chip():
    for name in NAMES:
        for other in imported_by(name):
            assert layer(other) <= layer(name), (name, other)
            if layer(other) == 3:
                assert other.split("_")[1] == name.split("_")[1], (name, other)


def test_nothing_on_a_board_imports_what_stays_on_the_host():
    for name in NAMES:
        assert not any(base.startswith("is31fl32xx_") for base, _ in modules.find(name).imports())
        assert f"{LIBRARY.name}.hints" not in imported_by(name)
