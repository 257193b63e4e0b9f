# Light each LED of an IS31FL3265A in turn.
# bench: 3265a
import time

import board

from adafruit_is31fl32xx.is31fl3265a import IS31FL3265A

leds = IS31FL3265A(board.I2C())

while True:
    for i in range(len(leds)):
        leds[i] = leds.max_value
        time.sleep(0.1)
    leds.fill(0)
    time.sleep(0.3)
