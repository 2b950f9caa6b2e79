"""Ctrl-C, and scripts that spin without ever touching the board."""

import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from ledchain_mocks._simulator.session import Session

_Handler = Callable[[int, FrameType | None], None]


def _in_script(frame: FrameType | None) -> bool:
    """Whether the script's own code is running, and not beneath any of ours."""
    for each, _ in traceback.walk_stack(frame):
        name = each.f_globals.get("__name__", "")
        if name.startswith("ledchain"):
            return each.f_code.co_name == "_run_script" and each is not frame
    return False


@contextmanager
def _handling(number: int, handler: _Handler) -> Iterator[bool]:
    if threading.current_thread() is not threading.main_thread():
        yield False
        return
    before: Any = signal.signal(number, handler)
    try:
        yield True
    finally:
        signal.signal(number, before)


@contextmanager
def gentle_interrupts(session: Session) -> Iterator[None]:
    """Ctrl-C reaches the script between steps of the hardware. A second one does not wait."""

    def on_interrupt(number: int, frame: FrameType | None) -> None:
        session.was_interrupted = True
        if session.interrupt_pending or _in_script(frame):
            raise KeyboardInterrupt
        session.interrupt_pending = True

    with _handling(signal.SIGINT, on_interrupt):
        yield


@contextmanager
def nudging(session: Session, advance: Callable[[float], None], seconds: float) -> Iterator[None]:
    """Computing takes no virtual time, so after `seconds` of nothing else, let that much pass."""
    if not hasattr(signal, "setitimer"):
        yield
        return
    last_seen = None

    def on_alarm(number: int, frame: FrameType | None) -> None:
        nonlocal last_seen
        if session.seconds == last_seen and _in_script(frame):
            advance(seconds)
        last_seen = session.seconds

    with _handling(signal.SIGALRM, on_alarm) as installed:
        signal.setitimer(signal.ITIMER_REAL, seconds * installed, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
