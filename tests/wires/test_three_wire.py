"""On three wires the 3248 answers on DI. The bench raises if both ends drive it at once."""

from itertools import count

import pytest

from adafruit_is31fl32xx.bus.three_wire import ThreeWire
from adafruit_is31fl32xx.is31fl3248 import IS31FL3248_VSB
from is31fl32xx_sim import Virtual3248, buses


@pytest.mark.parametrize("edge", ["rising", "falling"])
@pytest.mark.parametrize("pin", ["pin", "machine_pin"])
def test_di_is_released_before_the_latch_that_starts_the_answer(board_bench, pin, edge):
    virtual = Virtual3248(board_bench, bus="vsb", count=2, miso=None)
    clock, data, latch = map(getattr(board_bench, pin), ("SCK", "MOSI", "D5"))
    chain = IS31FL3248_VSB(ThreeWire(clock, data), latch, 2)
    chain.input_edge = edge
    chain.chips[1].global_current = (0x5A, 0, 0)
    at_latch = []
    board_bench.on_wire.append(
        lambda wire: (
            (wire.name, wire.level) == ("D5", 1) and at_latch.append(board_bench.wire("MOSI").level)
        )
    )
    assert chain.chips[1].read_register(0) == 0x5A
    assert at_latch[0] is None
    chain[50] = 1000
    assert virtual.lit == (50,)


class InterruptedPin(buses.DigitalInOut):
    """Raises KeyboardInterrupt in place of the n-th change of any pin that shares ``fuse``."""

    def __init__(self, wire, fuse):
        super().__init__(wire)
        self.fuse = fuse

    def _drive(self, level):
        since, bench = next(self.fuse[0]) if self.fuse else -1, self._wire.bench
        if since >= 0:  # the clean-up may latch unfinished frames
            bench.chips[0].cut_short(bench.wire("SCK"))
        if since == 0:
            raise KeyboardInterrupt
        super()._drive(level)


def test_ctrl_c_at_any_pin_change_of_a_read_starts_no_fight(board_bench):
    virtual = Virtual3248(board_bench, bus="vsb", miso=None)
    fuse = []
    clock, data, latch = (InterruptedPin(board_bench.wire(n), fuse) for n in ("SCK", "MOSI", "D5"))
    bus = ThreeWire(clock, data)
    chip = IS31FL3248_VSB(bus, latch)
    for change in count():
        fuse[:] = [count(-change)]
        try:
            chip.read_register(0)
            break
        except KeyboardInterrupt:
            fuse.clear()
        assert bus.try_lock()
        bus.unlock()
        chip.global_current = change % 255
        assert virtual.field("GCCR") == chip.read_register(0) == change % 255
    assert change > 2 * (8 + 48)  # two for each clock
