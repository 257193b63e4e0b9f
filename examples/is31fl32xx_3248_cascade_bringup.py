# Find which cascade layout a real chain of IS31FL3248s needs, by reading settings back.
# Set COUNT, and wire the last chip's DO to MISO. BLANK may stay low, which keeps the LEDs dark.
# bench: 3248 bus=spi cs=D5 count=3 cascade=per_chip strict=false
import board
import digitalio

from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI

COUNT = 3

spi = board.SPI()
cs = digitalio.DigitalInOut(board.D5)


def works(cascade: str) -> bool:
    with IS31FL3248_SPI(spi, cs, COUNT, cascade=cascade) as chain:
        # A value of its own in each chip, so that a shifted or swapped answer cannot pass.
        for place, chip in enumerate(chain.chips):
            chip.global_current = (place % 256, 0x35, 0x1C)
        try:
            return chain.verify()
        except NotImplementedError:  # no data came back
            return False


for cascade in ("shared", "per_chip"):
    if works(cascade):
        print(f'chain = IS31FL3248_SPI(spi, cs, count={COUNT}, cascade="{cascade}")')
        break
else:
    print("Neither layout reads back. Check COUNT, the power, and the wire from DO to MISO.")
