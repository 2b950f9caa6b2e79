"""Holds a board's clock to the wall's, for a program that talks to the world."""

import time

from ledchain_mocks._clock import Clock
from ledchain_mocks._virtual_time import real_sleep

_SHORTEST_SLEEP = 0.002
_LONGEST_LAG = 0.1  # time lost beyond this is not made up by running fast


class RealTime:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._origin = 0.0

    def start(self) -> None:
        if self._keep_pace not in self._clock.on_advance:
            self._origin = time.perf_counter() - self._clock.now / 1e9
            self._clock.on_advance.append(self._keep_pace)

    def _keep_pace(self) -> None:
        lead = self._clock.now / 1e9 - (time.perf_counter() - self._origin)
        if lead > _SHORTEST_SLEEP:
            real_sleep(lead)
        elif lead < -_LONGEST_LAG:
            self._origin -= lead + _LONGEST_LAG
