"""Sketches that reach the modules which load late: an error, a setting, and ``check_leds()``."""

from platforms.hosts import micropython

# For each chip: the driver, and a setting.
SKETCHES = {
    "3218": ("IS31FL3218(bench.machine_i2c(), **pins)", "output_enabled[1] = False"),
    "3224": ("IS31FL3224_I2C(bench.machine_i2c(), **pins)", "pwm_frequency = 8000"),
    "3248": (
        "IS31FL3248_SPI(bench.machine_spi(), bench.machine_pin('D5'), **pins)",
        "chips[0].scaling[1] = 9",
    ),
    "3252": ("IS31FL3252(bench.machine_i2c(), **pins)", "pwm_mode = '8'"),
    "3265A": ("IS31FL3265A(bench.machine_i2c(), **pins)", "blink_period = 2"),
}
_BUSES = {"3224": ("daisy", "pio", "rp2_machine"), "3248": ("three_wire",)}

_SKETCH = """
from is31fl32xx_sim import *
from adafruit_is31fl32xx.is31fl{module} import *
for bus in {buses}:
    __import__("adafruit_is31fl32xx.bus." + bus)
bench = Bench()
pins = dict(enable_pin=bench.machine_pin("D6"))
virtual = Virtual{part}(bench)
virtual.open_led(2)
chip = {driver}
chip.{setting}
chip[3:5] = (100, 200)
for mistake in (lambda: chip.fill(-1), lambda: chip.write_register(999, 0)):
    try:
        mistake()
    except ValueError:
        print("ValueError")
try:
    print(virtual.lit, chip.check_leds().open)
except NotImplementedError:
    print(virtual.lit, "cannot be read")
"""

WITH_HELPERS = """
from is31fl32xx_sim import Bench, Virtual3218
from adafruit_is31fl32xx.current import led_current
from adafruit_is31fl32xx.group import Group
from adafruit_is31fl32xx.is31fl3218 import IS31FL3218
from adafruit_is31fl32xx.pixels import Pixels
from adafruit_is31fl32xx.pwm import PWMOut
bench = Bench()
virtual = Virtual3218(bench)
group = Group(IS31FL3218(bench.machine_i2c()))
Pixels(group)[0] = (1, 2, 3)
PWMOut(group, 3).duty_cycle = 0xFFFF
print(virtual.pwm[:4], round(led_current(group, 3, 3300)))
"""


def run_sketch(part, lib, bench_only):
    """Run the chip's sketch on MicroPython, with the library from ``lib`` alone."""
    driver, setting = SKETCHES[part]
    buses = _BUSES.get(part, ())
    script = _SKETCH.format(
        module=part.lower(), part=part, driver=driver, setting=setting, buses=buses
    )
    assert micropython((lib, bench_only), script).splitlines() == [
        "ValueError",
        "ValueError",
        "(3, 4) cannot be read" if part == "3218" else "(3, 4) (2,)",
    ]
