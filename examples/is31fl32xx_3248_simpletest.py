# Light each LED of an IS31FL3248 in turn.
# bench: 3248 bus=spi cs=D5
import time

import board
import digitalio

from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI

leds = IS31FL3248_SPI(board.SPI(), digitalio.DigitalInOut(board.D5))

while True:
    for i in range(len(leds)):
        leds[i] = leds.max_value
        time.sleep(0.1)
    leds.fill(0)
    time.sleep(0.3)
