"""A bit-banged bus samples MISO after its clock edge, whichever edges the 3248 is set to."""

from itertools import product

import pytest

from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_SPI, IS31FL3248_VSB
from is31fl32xx_sim import Virtual3248

BUSES = {"spi": IS31FL3248_SPI, "vsb": IS31FL3248_VSB}


@pytest.fixture(params=BUSES)
def connect(request, board_bench):
    import adafruit_bitbangio  # it imports digitalio, which the virtual board supplies

    Virtual3248(board_bench, bus=request.param, count=2)
    spi = adafruit_bitbangio.SPI(*map(board_bench.wire, ("SCK", "MOSI", "MISO")))
    pin = board_bench.pin("D5")
    return lambda **keywords: BUSES[request.param](spi, pin, 2, **keywords)


def test_the_first_and_last_bit_of_a_read_arrive_on_every_edge(board_bench, connect):
    chain = connect()
    board_bench.chips[0].open_led(0)
    board_bench.chips[0].open_led(95)
    for chain.input_edge, chain.output_edge in product(("rising", "falling"), repeat=2):
        assert chain.check_leds().open == (0, 95)


def test_attaching_adopts_the_true_settings(connect):
    connect().global_current = (1, 2, 3)
    attached = connect(reset=False)
    assert (attached.global_current, attached.current_band) == ((1, 2, 3), 3)
    assert attached.verify()
