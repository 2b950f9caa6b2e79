"""Puts `time` and `asyncio` on a board's clock, for the thread that entered the board.

The functions here look for the board at each call. So `from time import sleep` follows from
one board to the next, and is the real thing again once the board has been left.
"""

import asyncio
import selectors
import sys
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import Any

from ledchain_mocks._clock import CALL_NS, Clock
from ledchain_mocks._stand_in import Patches

real_sleep = time.sleep
_real_monotonic = time.monotonic
_real_monotonic_ns = time.monotonic_ns
_real_new_event_loop = asyncio.new_event_loop
_real_get_event_loop = asyncio.get_event_loop

_IDLE_SECONDS = 0.001
_HOST_PACKAGES = {*sys.stdlib_module_names, "ledchain_mocks", "ledchain_cli"} - {"code", "test"}
_entered = threading.local()


def current_clock() -> Clock | None:
    return getattr(_entered, "clock", None)


def sleep(seconds: float) -> None:
    clock = current_clock()
    if clock is None:
        real_sleep(seconds)
    elif seconds < 0:
        raise ValueError("sleep length must be non-negative")
    elif seconds == 0:
        clock.poll()
    else:
        clock.spend(seconds * 1e9)


def monotonic_ns() -> int:
    clock = current_clock()
    if clock is None:
        return _real_monotonic_ns()
    clock.poll()
    return int(clock.now)


def monotonic() -> float:
    return _real_monotonic() if current_clock() is None else monotonic_ns() / 1e9


def _is_programs(frame: FrameType) -> bool:
    package = frame.f_globals.get("__name__", "").partition(".")[0]
    if package in _HOST_PACKAGES:
        return False
    is_installed = "-packages" in frame.f_code.co_filename
    return not is_installed or package.startswith(("__main__", "ledchain", "adafruit_"))


def for_programs(**functions: Callable[..., object]) -> dict[str, Callable[..., object]]:
    """Replacements for functions of `time`, which the computer's own libraries do not notice."""

    def choosing(
        ours: Callable[..., object], hosts: Callable[..., object]
    ) -> Callable[..., object]:
        def call(*args: object) -> object:
            return (ours if current_clock() and _is_programs(sys._getframe(1)) else hosts)(*args)

        return call

    return {name: choosing(ours, getattr(time, name)) for name, ours in functions.items()}


class _Selector(selectors.SelectSelector):
    """Waits on the virtual clock where a selector would block."""

    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self._clock = clock

    def select(self, timeout: float | None = None) -> Any:
        events = super().select(0)
        handlers = self._clock.timers or self._clock.listening
        if events or timeout == 0:
            self._clock.poll()
        elif timeout is None or (handlers and timeout > _IDLE_SECONDS):
            self._clock.spend(_IDLE_SECONDS * 1e9)  # a handler may wake a task
        else:
            self._clock.spend(timeout * 1e9 + CALL_NS)
        return events


class _EventLoop(asyncio.SelectorEventLoop):
    def __init__(self, clock: Clock) -> None:
        super().__init__(_Selector(clock))
        self._board_clock = clock

    def time(self) -> float:
        return self._board_clock.now / 1e9


def _new_event_loop() -> asyncio.AbstractEventLoop:
    clock = current_clock()
    return _real_new_event_loop() if clock is None else _EventLoop(clock)


def _get_event_loop() -> asyncio.AbstractEventLoop:
    if current_clock() is None:
        return _real_get_event_loop()
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        if _entered.loop is None or _entered.loop.is_closed():
            _entered.loop = _new_event_loop()
        return _entered.loop


def _leave() -> None:
    if _entered.loop is not None:
        _entered.loop.close()
    _entered.clock = _entered.loop = None


def install(clock: Clock, patches: Patches) -> None:
    _entered.clock, _entered.loop = clock, None
    patches.callback(_leave)
    patches.attributes(time, sleep=sleep, monotonic=monotonic, monotonic_ns=monotonic_ns)
    patches.attributes(asyncio, new_event_loop=_new_event_loop, get_event_loop=_get_event_loop)
    patches.attributes(asyncio.events, new_event_loop=_new_event_loop)
