# Find the Manchester sense of a real IS31FL3224 on DSB, which the datasheet's text leaves open.
# Wire GP2 of a Pico to DIN, and watch the LEDs: use a line that is printed while they blink.
# bench: 3224 bus=dsb data=GP2 invert=true
import time

import board

from adafruit_is31fl32xx.bus.pio import PioDSB
from adafruit_is31fl32xx.is31fl3224 import BROADCAST, IS31FL3224_Daisy

while True:
    for idle_high in (False, True):
        for invert in (False, True):
            print(f"bus = PioDSB(board.GP2, invert={invert}, idle_high={idle_high})")
            with PioDSB(board.GP2, invert=invert, idle_high=idle_high) as bus:
                # Broadcast, so that the address pins do not matter yet.
                leds = IS31FL3224_Daisy(bus, BROADCAST)
                for _ in range(3):
                    leds.fill(64)
                    time.sleep(0.3)
                    leds.fill(0)
                    time.sleep(0.3)
            time.sleep(1)
