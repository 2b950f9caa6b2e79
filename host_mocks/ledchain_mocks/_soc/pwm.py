"""A PWM slice: one counter and two outputs. Only its edges cost any work."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ledchain_mocks._soc import SoC


class Slice:
    """An output is high while the counter is below its compare value.

    While the counter runs, a new `top` or compare value waits for the next wrap.
    """

    def __init__(self, soc: "SoC") -> None:
        self.enabled = False
        self.div16 = 16
        self.top = 0xFFFF
        self.compare = [0, 0]
        self._soc = soc
        self._alarm = soc.clock.alarms.create_alarm(self._reach_next)
        self._pins: set[int] = set()
        self._invert = [False, False]
        self._latched = (self.top + 1, 0, 0)  # the period and compare values in force
        self._count_ns = 1e9 / soc.hz
        self._count = 0.0
        self._counted_at = 0.0
        self._next = 0

    def attach(self, pin: int) -> None:
        """Switch `pin` to this slice: an even one is output A, and an odd one B."""
        self._catch_up()
        self._pins.add(pin)
        self._refresh()
        self._soc.gpio.select(pin, self)

    def set_enabled(self, enabled: bool) -> None:
        self._catch_up()
        self.enabled = enabled
        self._refresh()

    def set_period(self, div16: int, top: int) -> None:
        self._catch_up()
        self.div16, self.top = div16, top
        self._count_ns = div16 / 16 * 1e9 / self._soc.hz
        self._refresh()

    def set_compare(self, channel: int, value: int) -> None:
        self._catch_up()
        self.compare[channel] = value
        self._refresh()

    def set_invert(self, channel: int, invert: bool) -> None:
        self._catch_up()
        self._invert[channel] = invert
        self._refresh()

    def will_move(self, pin: int) -> bool:
        """Whether `pin` has an edge to come."""
        channel = pin & 1
        compare, high = self.compare[channel], self._count < self._latched[1 + channel]
        return self.enabled and (0 < compare <= self.top or high != (compare > 0))

    def _catch_up(self) -> None:
        now = self._soc.clock.alarms.nanos
        if self.enabled:
            self._count += (now - self._counted_at) / self._count_ns
        self._counted_at = now

    def _reach_next(self) -> None:
        self._count, self._counted_at = self._next, self._soc.clock.alarms.nanos
        self._refresh()

    def _refresh(self) -> None:
        wanted = (self.top + 1, self.compare[0], self.compare[1])
        if self._count >= self._latched[0] or not self.enabled:
            self._count %= self._latched[0]
            if self._next or not self.enabled:  # an idle slice has not just wrapped
                self._latched = wanted
        period, a, b = self._latched
        count = self._count
        if self.enabled and (0 < a < period or 0 < b < period or wanted != self._latched):
            self._next = min(a if a > count else period, b if b > count else period, period)
            self._alarm.schedule(max(0.0, self._next - count) * self._count_ns)
        else:
            self._next = 0
            self._alarm.cancel()
        for pin in self._pins:
            high = count < (b if pin & 1 else a)
            self._soc.gpio.output(self, pin, int(high != self._invert[pin & 1]))
