"""The virtual clock: what calls cost, and when timers and observers get their turn."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rp2040py.clock.simulation_clock import SimulationClock

CALL_NS = 3_000
_LONGEST_POLL_NS = 100_000
_POLL_GROWTH = 1.2
_ROUNDING_NS = 1
_SLICE_NS = 10_000_000  # observers hear of a long sleep at least this often


class Clock:
    """Virtual time in ns.

    Hardware runs from alarms. An exception must not unwind through one, or a DMA transfer would
    be left half done, so hardware calls `defer` and the exception surfaces in the program.
    The alarms' own time leaves out `slept_ns`, as hardware stands still while the board sleeps.
    """

    def __init__(self) -> None:
        self.alarms: Any = SimulationClock()
        self.on_advance: list[Callable[[], object]] = []
        self.timers: dict[Callable[[], None], float] = {}  # the program's handlers, and when due
        self.at_exit: list[tuple[object, Callable[[], object]]] = []  # a function, and its call
        self.listening: set[object] = set()  # pins whose edges call a handler
        self.interrupts_enabled = True
        self.from_host: BaseException | None = None  # last raised by a listener or an observer
        self.slept_ns = 0.0
        self._events: list[tuple[float, int, Callable[[], None]]] = []
        self._event_numbers = itertools.count()
        self._asleep = False
        self._deferred: BaseException | None = None
        self._poll_ns: float = CALL_NS
        self._in_timer = False
        self._in_observer = False

    @property
    def now(self) -> float:
        return self.alarms.nanos + self.slept_ns

    def call_at(self, time_ns: float, action: Callable[[], None]) -> None:
        """Schedule something that happens off the board, and so even while it sleeps."""
        heapq.heappush(self._events, (time_ns, next(self._event_numbers), action))

    @property
    def next_event_ns(self) -> float:
        return self._events[0][0] if self._events else math.inf

    def spend(self, ns: float = CALL_NS) -> None:
        self._poll_ns = CALL_NS
        self._advance(ns)

    def poll(self) -> None:
        """Charge for a read. Reads in a row cost ever more, so that a long wait takes few."""
        cost = self._poll_ns
        self._poll_ns = min(cost * _POLL_GROWTH, _LONGEST_POLL_NS)
        self._advance(cost)

    def wait_until(self, ready: Callable[[], object], what: str) -> None:
        """Block until the very moment when hardware makes `ready()` true."""
        alarms = self.alarms
        while not ready():
            if not (alarms.has_scheduled_alarm or self.timers or self.on_advance or self._events):
                raise RuntimeError(f"{what} would block for ever: the hardware is idle")
            end = alarms.nanos + min(_LONGEST_POLL_NS, self.next_event_ns - self.now)
            while alarms.nanos < end and not ready():
                step = alarms.nanos_to_next_alarm if alarms.has_scheduled_alarm else math.inf
                alarms.tick(min(step, end - alarms.nanos))
            self._serve()

    def sleep(self, ns: float) -> None:
        """Let time pass with the hardware stopped. A timer or a pin's handler ends it early."""
        end = self.now + ns
        self._asleep = True
        try:
            while (wake := min([end, *self.timers.values()])) - self.now >= _ROUNDING_NS:
                left = max(0.0, min(wake, self.next_event_ns) - self.now)
                if left == math.inf and not self.on_advance:
                    raise RuntimeError("the board would sleep for ever: give a time")
                self.slept_ns += min(left, _SLICE_NS) if self.on_advance else left
                self._run_events()
                if not self._in_observer:
                    self._tell_observers()
        finally:
            self._asleep = False

    def run_hardware(self, ns: float) -> None:
        """Let time pass with no turn for timers or observers."""
        if self._asleep:
            self.slept_ns += ns
        else:
            self.alarms.tick(ns)
        self.raise_deferred()

    def defer(self, error: BaseException) -> None:
        if self._deferred is None:
            self._deferred = error

    @contextmanager
    def deferring(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            self.defer(error)

    def raise_deferred(self) -> None:
        if self._deferred is not None:
            error = self.from_host = self._deferred
            self._deferred = None
            raise error

    def _advance(self, ns: float) -> None:
        alarms = self.alarms
        end = self.now + ns
        while True:
            stop = min(end, self._events[0][0]) if self._events else end
            if self.on_advance or alarms.has_scheduled_alarm:
                stop = min(stop, self.now + _SLICE_NS)
            if self._timers_can_run():
                stop = min(stop, *self.timers.values())
            alarms.tick(max(0.0, stop - self.now))
            self._serve()
            if stop >= end or self.now >= end:
                return

    def _timers_can_run(self) -> bool:
        return bool(self.timers) and self.interrupts_enabled and not self._in_timer

    def _run_events(self) -> None:
        while self.next_event_ns <= self.now + _ROUNDING_NS:
            heapq.heappop(self._events)[2]()

    def _serve(self) -> None:
        if self._events:
            self._run_events()
        self.raise_deferred()
        if self._timers_can_run():
            self._run_timers()
        if self.on_advance and not self._in_observer:
            self._tell_observers()

    def _run_timers(self) -> None:
        self._in_timer = True
        try:
            for handler in list(self.timers):
                if self.timers.get(handler, math.inf) <= self.now + _ROUNDING_NS:
                    del self.timers[handler]
                    handler()
        finally:
            self._in_timer = False

    def _tell_observers(self) -> None:
        self._in_observer = True
        try:
            for observer in tuple(self.on_advance):
                observer()
        except BaseException as error:
            self.from_host = error
            raise
        finally:
            self._in_observer = False
