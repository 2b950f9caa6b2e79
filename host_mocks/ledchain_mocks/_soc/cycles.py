"""Counts the system clock, for work that is timed as a whole and must yet follow its rate."""

from collections.abc import Callable
from typing import Any

from ledchain_mocks._clock import Clock


def pll_gives(hz: int) -> bool:
    vco_khz = (12_000 * multiplier for multiplier in range(63, 134))
    dividers = {first * second for first in range(1, 8) for second in range(1, 8)}
    return any(hz // 1000 * divider == vco for vco in vco_khz for divider in dividers)


class Cycles:
    """The count stands still while the board sleeps."""

    def __init__(self, clock: Clock, hz: int) -> None:
        self._alarms = clock.alarms
        self._per_ns = hz / 1e9
        self._count = self._counted_at = 0.0
        self._due: dict[object, tuple[Any, float]] = {}

    @property
    def now(self) -> float:
        return self._count + (self._alarms.nanos - self._counted_at) * self._per_ns

    def ns_until(self, cycle: float) -> float:
        return max(0.0, cycle - self.now) / self._per_ns

    def call_at(self, cycle: float, action: Callable[[], None]) -> None:
        def ring() -> None:
            del self._due[ring]
            action()

        alarm = self._alarms.create_alarm(ring)
        self._due[ring] = alarm, cycle
        alarm.schedule(self.ns_until(cycle))

    def set_frequency(self, hz: int) -> None:
        self._count, self._counted_at = self.now, self._alarms.nanos
        self._per_ns = hz / 1e9
        for alarm, cycle in self._due.values():
            alarm.schedule(self.ns_until(cycle))
