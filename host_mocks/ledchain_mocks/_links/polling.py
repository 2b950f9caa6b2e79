"""MicroPython's `select.poll`, for stand-in sockets and ports as well as real files."""

import time
from collections.abc import Callable
from typing import Any

_IN, _OUT = 1, 4
STEP_SECONDS = 0.001


class Pollable:
    def _has_data(self) -> bool:
        raise NotImplementedError

    def _await_data(self, seconds: float) -> None:
        """Wait in real time, if the data comes from outside the simulator."""


class Poll:
    def __init__(self, real: Callable[[], Any] | None) -> None:
        self._real = real() if real else None
        self._watched: dict[Pollable, int] = {}

    def register(self, stream: Any, events: int = _IN | _OUT) -> None:
        if hasattr(stream, "_has_data"):  # a Pollable, or a wrapper of one
            self._watched[stream] = events
        elif self._real:
            self._real.register(stream, events)

    modify = register

    def unregister(self, stream: Any) -> None:
        if self._watched.pop(stream, None) is None and self._real:
            self._real.unregister(stream)

    def poll(self, timeout: float | None = -1) -> list[tuple[Any, int]]:
        if not self._watched and self._real:
            return self._real.poll(timeout)
        left = float("inf") if timeout is None or timeout < 0 else timeout / 1000
        while not (ready := self._ready()) and left > 0:
            for stream in self._watched:
                stream._await_data(STEP_SECONDS)
            time.sleep(STEP_SECONDS)
            left -= STEP_SECONDS
        return ready

    ipoll = poll

    def _ready(self) -> list[tuple[Any, int]]:
        ready = [
            (stream, happened)
            for stream, events in self._watched.items()
            if (happened := events & (_OUT | _IN * stream._has_data()))
        ]
        return ready + (self._real.poll(0) if self._real else [])
