"""Turns the pulses on one input of a pixel chip into frames of bytes."""

from collections.abc import Callable, Mapping
from math import inf

from ledchain.chips import OneWire
from ledchain_mocks.models._timing import ROUNDING_NS, Parameter


class PulseDecoder:
    """Measures each pulse into `timing`, and gathers bits until a reset.

    It calls `on_start(time_ns)` before a new frame begins, which is the last moment to `take` the
    one before.
    """

    def __init__(
        self,
        chip: OneWire,
        timing: Mapping[str, Parameter],
        resolution_ns: float,
        on_start: Callable[[float], None],
    ) -> None:
        self.start_ns = -inf
        self.end_ns = -inf
        self._on_start = on_start
        self._t0h, self._t0l = timing["T0H"], timing["T0L"]
        self._t1h, self._t1l = timing["T1H"], timing["T1L"]
        self._res = timing["RES"]
        self._reset_ns = chip.reset_us * 1000 - resolution_ns - ROUNDING_NS
        # A low that is far too long for a bit was meant as a reset, and is reported as one.
        self._gap_ns = min(2 * max(chip.t0l[1], chip.t1l[1]) + resolution_ns, self._reset_ns)
        self._threshold_ns = (chip.t0h[1] + chip.t1h[0]) / 2
        self._surely_zero_ns = min(self._threshold_ns, chip.t1h[0] - resolution_ns)
        self._surely_one_ns = max(self._threshold_ns, chip.t0h[1] + resolution_ns)
        self._rose_at: float | None = None
        self._next_low: Parameter | None = None
        self._open = False
        self._bytes = bytearray()
        self._bits = 1  # the unfinished byte, behind a marker bit
        self._taken_bits = 0

    @property
    def bits(self) -> int:
        """How many the latest frame has had, whether or not it has ended."""
        return (
            8 * len(self._bytes) + self._bits.bit_length() - 1 if self._open else self._taken_bits
        )

    def active_since(self, time_ns: float) -> bool:
        """Whether a frame was arriving at `time_ns`, or has been since."""
        return self._rose_at is not None or time_ns - self.end_ns < self._gap_ns

    @property
    def in_pulse(self) -> bool:
        return self._rose_at is not None

    def on_edge(self, time_ns: float, level: int) -> None:
        if level:
            low = time_ns - self.end_ns
            if low >= self._gap_ns or not self._open:
                self._resume(time_ns)
                self._rose_at = time_ns
                self._measure_gap(low, time_ns)
            else:
                self._rose_at = time_ns
                if self._next_low:
                    self._next_low.measure(low, time_ns)
            return
        if self._rose_at is None:  # the line was already high when watching began
            return
        high = time_ns - self._rose_at
        self._rose_at = None
        self.end_ns = time_ns
        # A coarse capture can leave a bit in doubt, and with it the limits on its low time.
        if high > self._threshold_ns:
            bits = self._bits * 2 + 1
            parameter = self._t1h
            self._next_low = self._t1l if high >= self._surely_one_ns else None
        else:
            bits = self._bits * 2
            parameter = self._t0h
            self._next_low = self._t0l if high <= self._surely_zero_ns else None
        if bits > 0xFF:
            self._bytes.append(bits & 0xFF)
            bits = 1
        self._bits = bits
        parameter.measure(high, time_ns)

    def on_inverted_edge(self, time_ns: float, level: int) -> None:
        self.on_edge(time_ns, 1 - level)

    def receive(self, data: bytes, start_ns: float, end_ns: float) -> None:
        low = start_ns - self.end_ns
        self._resume(start_ns)
        self._bytes += data
        self._next_low = None
        self.end_ns = end_ns
        self._measure_gap(low, start_ns)

    def take(self, time_ns: float) -> bytes | None:
        """The frame's whole bytes, once, if a reset has ended it by `time_ns`."""
        if not self._open or self._rose_at is not None or time_ns - self.end_ns < self._reset_ns:
            return None
        data, self._taken_bits = bytes(self._bytes), self.bits
        self._bytes.clear()
        self._bits = 1
        self._open = False
        return data

    def _resume(self, time_ns: float) -> None:
        if time_ns - self.end_ns >= self._reset_ns or not self._open:
            self._on_start(time_ns)
            self._open = True
            self.start_ns = time_ns

    def _measure_gap(self, low: float, time_ns: float) -> None:
        if low < inf:
            self._res.measure(low, time_ns)
