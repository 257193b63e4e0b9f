"""A chip's clock and data pins: edges in, bytes out, with the switching times checked."""

from ..wire import LONG_AGO_NS, DatasheetViolation, Wire

try:
    from typing import Callable
except ImportError:
    pass


class Timing:
    """A datasheet's switching characteristics: the top clock rate, and minimum times in ns.

    :param pulse: clock high, and clock low
    :param lead: from chip select falling to the first clock edge
    :param lag: from the last clock edge to chip select rising
    :param rest: chip select high
    """

    def __init__(
        self, mhz: int, pulse: int, setup: int, hold: int, lead: int, lag: int, rest: int
    ) -> None:
        self.mhz = mhz
        self.pulse = pulse
        self.setup = setup
        self.hold = hold
        self.lead = lead
        self.lag = lag
        self.rest = rest


class ClockedInput:
    """Shifts bits into `received`, most significant first.

    With a ``select`` wire, clocks count only while that is low, and its rising edge calls
    `on_frame`.
    """

    def __init__(
        self, label: str, timing: Timing, clock: Wire, data: Wire, select: "Wire | None" = None
    ) -> None:
        #: The clock level that samples the data: 1 for the rising edge.
        self.sample_level = 1
        #: Whether data that changes exactly at the sampling edge sets `garbled`, or raises.
        self.may_garble = False
        self.on_edge: "Callable[[int], None] | None" = None
        self.on_frame: "Callable[[bytearray, int, bool], None] | None" = None
        self._label = label
        self._timing = timing
        self._period_ns = -(-1000 // timing.mhz)
        self._data = data
        self._listening = select is None or select.level == 0
        self._select_ns = LONG_AGO_NS
        self.clear()
        clock.watch(self._clock_changed)
        if select:
            select.watch(self._select_changed)

    def clear(self) -> None:
        """Forget the frame so far."""
        self.received = bytearray()
        self.garbled = False
        self._shift = 1  # the bits of an unfinished byte, under a marker bit
        self._edge_ns = self._edge_before_ns = LONG_AGO_NS

    def _select_changed(self, select: Wire) -> None:
        now, timing = select.changed_ns, self._timing
        since_select, since_clock = now - self._select_ns, now - self._edge_ns
        frame, spare_bits, garbled = self.received, len(bin(self._shift)) - 3, self.garbled
        self._listening = select.level == 0
        self.clear()
        if select.level is None or select.previous is None:
            return
        self._select_ns = now
        if not select.level:
            self._require("chip select high time", since_select, timing.rest)
        elif self.on_frame:
            self._require("time from clock to chip select", since_clock, timing.lag)
            self.on_frame(frame, spare_bits, garbled)

    def _clock_changed(self, clock: Wire) -> None:
        # Runs for every edge of every picture, so the usual path makes no calls.
        level = clock.level
        if not self._listening or level is None or clock.previous is None:
            return
        now, last, timing, data = clock.changed_ns, self._edge_ns, self._timing, self._data
        if now - last < timing.pulse or now - self._edge_before_ns < self._period_ns:
            self._require("clock high or low time", now - last, timing.pulse)
            raise DatasheetViolation(f"{self._label}: the clock is above {timing.mhz} MHz")
        self._edge_before_ns = last
        self._edge_ns = now
        if last == LONG_AGO_NS:
            self._require("time from chip select to clock", now - self._select_ns, timing.lead)
        if level == self.sample_level:
            if now - data.changed_ns < timing.setup:
                self._unsteady("data set-up time", now - data.changed_ns, timing.setup)
            shift = self._shift << 1 | (data.level or 0)
            if shift > 0xFF:
                self.received.append(shift & 0xFF)
                shift = 1
            self._shift = shift
        elif 0 <= data.changed_ns - last < timing.hold and last != LONG_AGO_NS:
            self._unsteady("data hold time", data.changed_ns - last, timing.hold)
        if self.on_edge:
            self.on_edge(level)

    def _unsteady(self, what: str, ns: int, minimum: int) -> None:
        if ns == 0 and self.may_garble:
            self.garbled = True
        else:
            self._require(what, ns, minimum)

    def _require(self, what: str, ns: int, minimum: int) -> None:
        if ns < minimum:
            raise DatasheetViolation(f"{self._label}: {what} is {ns} ns, under {minimum} ns")
