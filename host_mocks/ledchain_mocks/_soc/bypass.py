"""A short cut for viewers that need frames faster than PIO words can be executed.

The board's hook is asked each time a state machine starts. If it returns a `Bypass`, that
machine executes nothing: whole buffers go to the bypass, which says how long each would take.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol


class Started(NamedTuple):
    """A state machine that is starting. What is scheduled here follows the system clock.

    `push(word, time_ns)` schedules a word into its RX FIFO, and `after(ns, action)` a call: neither
    happens once it has stopped. `drive(pin, level, time_ns)` moves a pin.
    """

    id: int
    out_pins: range
    set_pins: range
    sideset_pins: range
    tick_hz: float
    push: Callable[[int, float], None]
    now: Callable[[], float]
    after: Callable[[float, Callable[[], None]], None]
    drive: Callable[[int, int, float], None]


class Bypass(Protocol):
    def feed(self, data: bytes, item_size: int, swap: bool, time_ns: float) -> float:
        """Take a buffer as it lies in memory, from `time_ns` on. Return its duration in ns."""
        ...

    def disturb(self, tick_hz: float, time_ns: float) -> None:
        """The machine goes on at `tick_hz`, perhaps after a halt."""

    def stop(self, time_ns: float) -> None:
        """The state machine has been stopped."""


BypassHook = Callable[[Started], Bypass | None]
