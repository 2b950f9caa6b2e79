"""A datasheet's limit on a time, what was measured against it, and the error for breaking it."""

from collections.abc import Callable
from math import inf, nan

# Times are floats, so a pulse that is exactly at its limit can come out a hair beyond it.
ROUNDING_NS = 0.01


def format_ns(ns: float) -> str:
    return f"{ns:,.2f}".rstrip("0").rstrip(".") + " ns"


class TimingError(AssertionError):
    """A waveform broke a limit. `limit`, `measured` and `time_ns` (when it showed) are in ns."""

    def __init__(
        self, chip: str, parameter: str, limit: float, measured: float, time_ns: float
    ) -> None:
        super().__init__(chip, parameter, limit, measured, time_ns)
        self.chip = chip
        self.parameter = parameter
        self.limit = limit
        self.measured = measured
        self.time_ns = time_ns

    def __str__(self) -> str:
        side = "least" if self.measured < self.limit else "most"
        return (
            f"{self.chip}: {self.parameter} is {format_ns(self.measured)} and must be at {side} "
            f"{format_ns(self.limit)} (at time {format_ns(self.time_ns)})"
        )


class HaltError(TimingError):
    """The hardware stopped in the middle of its work. It has no limit and no measurement."""

    def __init__(self, chip: str, parameter: str, problem: str, time_ns: float) -> None:
        super().__init__(chip, parameter, nan, nan, time_ns)
        self.args = chip, parameter, problem, time_ns
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.chip}: {self.parameter} at {self.time_ns / 1e9:.3f} s: {self.problem}"


class Parameter:
    """One line of a timing table, in ns.

    `least` and `greatest` are the limits, or None where there is none. `low` and `high` span the
    `count` measurements, and are None before the first.
    """

    def __init__(
        self,
        name: str,
        least: float | None,
        greatest: float | None,
        resolution_ns: float,
        on_violation: Callable[[str, float, float, float], None],
    ) -> None:
        self.name = name
        self.least = least
        self.greatest = greatest
        self.low: float | None = None
        self.high: float | None = None
        self.count = 0
        self._on_violation = on_violation
        self._allowance = resolution_ns + ROUNDING_NS
        # Values in this range are neither new extremes nor violations: nearly all of them.
        self._usual_low = inf
        self._usual_high = -inf

    @property
    def margin(self) -> float | None:
        """From the worst measurement to the nearest limit: negative beyond it."""
        if self.low is None or self.high is None:
            return None
        return min(
            inf if self.least is None else self.low - self.least,
            inf if self.greatest is None else self.greatest - self.high,
        )

    @property
    def violated(self) -> bool:
        """Whether a measurement was beyond a limit by more than the resolution."""
        margin = self.margin
        return margin is not None and margin < -self._allowance

    def measure(self, value: float, time_ns: float) -> None:
        self.count += 1
        if not self._usual_low <= value <= self._usual_high:
            self._measure_unusual(value, time_ns)

    def _measure_unusual(self, value: float, time_ns: float) -> None:
        self.low = value if self.low is None else min(self.low, value)
        self.high = value if self.high is None else max(self.high, value)
        if self.least is not None and value < self.least - self._allowance:
            self._on_violation(self.name, self.least, value, time_ns)
        elif self.greatest is not None and value > self.greatest + self._allowance:
            self._on_violation(self.name, self.greatest, value, time_ns)
        else:
            self._usual_low = min(self._usual_low, value)
            self._usual_high = max(self._usual_high, value)

    def __repr__(self) -> str:
        return (
            f"<{self.name}: limits {self.least} to {self.greatest}, "
            f"measured {self.low} to {self.high} in {self.count}>"
        )
