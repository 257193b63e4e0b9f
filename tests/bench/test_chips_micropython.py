"""The bench and every chip run on the real MicroPython interpreter."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import is31fl32xx_sim

MICROPYTHON = shutil.which("micropython", path=Path(sys.executable).parent)

SCRIPT = """
from is31fl32xx_sim import *

bench = Bench()
Virtual3218(bench), Virtual3252(bench), Virtual3265A(bench)
Virtual3224(bench, address=0x41), Virtual3224(bench, bus="spi", cs="D6"), Virtual3248(bench)
i2c, spi, answer = bench.i2c(), bench.machine_spi(), bytearray(6)
i2c.try_lock()
for address, texts in (
    (0x54, "0001ff 13010000ff"),
    (0x34, "0001 09ff 26ffffff 2500"),
    (0x40, "0001 21ff 3700"),
    (0x41, "08ff 3200"),
):
    for text in texts.split():
        i2c.writeto(address, bytes.fromhex(text))
for name, texts in (("D6", "300aff 303200"), ("D5", "60" + "00" * 84 + "ff" + "00" * 11 + " a2")):
    select = bench.pin(name)
    for text in texts.split():
        select.switch_to_output(False)
        spi.write(bytes.fromhex(text))
        select.value = True
select.value = False
spi.readinto(answer)
select.value = True
for bus, text in (("hsb", "00ff000efe81"), ("dsb", "0000aaaa55555655aaa99556")):
    line = Bench()
    bench.chips.append(Virtual3224(line, bus=bus))
    line.machine_spi().write(bytes.fromhex(text))
for chip in bench.chips:
    chip.state()
    print(*[index for index, level in enumerate(chip.brightness) if level], end=" ")
print(answer.hex())
"""


@pytest.mark.skipif(not MICROPYTHON, reason="micropython is not installed")
def test_every_chip_lights_on_micropython():
    environment = dict(os.environ, MICROPYPATH=str(Path(is31fl32xx_sim.__file__).parents[1]))
    result = subprocess.run(
        [MICROPYTHON, "-c", SCRIPT], env=environment, capture_output=True, text=True
    )
    assert result.stdout + result.stderr == "0 1 2 3 4 5 6 7 000003b100ba\n"
