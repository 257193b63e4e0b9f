# A pulse runs down the three legs of a Pimoroni PiGlow, on a Raspberry Pi.
# bench: 3218 colours=ROYGBGROYWWBWGBYOR
import time

import board

from adafruit_is31fl32xx.gamma import perceptual
from adafruit_is31fl32xx.is31fl3218 import IS31FL3218

# Each leg's channels: red, orange, yellow, green, blue, white.
LEGS = ((6, 7, 8, 5, 4, 9), (17, 16, 15, 13, 11, 10), (0, 1, 2, 3, 14, 12))
LEVELS = perceptual(6, 128)

with IS31FL3218(board.I2C(), auto_write=False) as piglow:
    while True:
        for head in range(6):
            for leg in LEGS:
                for ring, channel in enumerate(leg):
                    piglow[channel] = LEVELS[(ring - head - 1) % 6]
            piglow.show()
            time.sleep(0.15)
