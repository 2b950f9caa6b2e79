"""`machine.Timer` and `micropython.schedule`: callbacks that interrupt the program."""

import traceback
from collections.abc import Callable
from functools import partial
from typing import Any

from ledchain_mocks._clock import Clock
from ledchain_mocks._stand_in import OnBoard, as_int, timed

_QUEUE_DEPTH = 8


def call_back(clock: Clock, callback: Callable[[Any], object], argument: object) -> None:
    try:
        callback(argument)
    except Exception as error:
        if error is clock.from_host:
            raise
        traceback.print_exc()  # as the firmware does: the main program never sees it


def schedule(clock: Clock, callback: Callable[[Any], object], argument: object, /) -> None:
    """The call comes when time next moves outside another callback."""
    if sum(isinstance(handler, partial) for handler in clock.timers) >= _QUEUE_DEPTH:
        raise RuntimeError("schedule queue full")
    clock.timers[partial(call_back, clock, callback, argument)] = clock.now


class Timer(OnBoard):
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, /, **settings: Any) -> None:
        if id != -1:
            raise ValueError("Timer doesn't exist")
        if settings:
            self.init(**settings)

    @timed
    def init(
        self,
        *,
        mode: int = PERIODIC,
        callback: Callable[["Timer"], object] | None = None,
        period: int = 0xFFFF_FFFF,
        tick_hz: int = 1000,
        freq: float | None = None,
        hard: bool = False,
    ) -> None:
        period_us = as_int(period) * 1_000_000 // tick_hz if freq is None else int(1e6 / freq)
        self._period_ns = max(1, period_us) * 1000
        self._mode = mode
        self._callback = callback
        self._due = self._soc.clock.now
        self._arm()

    @timed
    def deinit(self) -> None:
        self._soc.clock.timers.pop(self._fire, None)

    def _arm(self) -> None:
        clock = self._soc.clock
        missed = (clock.now - self._due) // self._period_ns
        self._due += (max(0, missed) + 1) * self._period_ns
        clock.timers[self._fire] = self._due

    def _fire(self) -> None:
        if self._mode == self.PERIODIC:
            self._arm()
        if self._callback:
            call_back(self._soc.clock, self._callback, self)
