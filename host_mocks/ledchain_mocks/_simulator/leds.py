"""The chips of one display, attached to its wires, and the light that they give."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledchain_mocks._soc import Halt
from ledchain_mocks._soc.bypass import Bypass, Started
from ledchain_mocks.models import Model
from ledchain_mocks.wires import Wires

Levels = NDArray[np.uint8]
Facts = SimpleNamespace  # a display's wiring, as the probe reports it

_FRAMES_TIMED = 32
_STALE_NS = 2e9
PAUSE = "sleep inside `with display.paused():`"


class Light(NamedTuple):
    """`levels` is [y, x, channel], linear in light: R, G, B and perhaps W, or one channel."""

    levels: Levels
    milliamps: float


class Leds(ABC):
    """`settle_ns` is the longest that a frame takes to reach the LEDs once `show()` returns."""

    models: Sequence[Model]
    settle_ns: float

    def __init__(self, wires: Wires, facts: Facts) -> None:
        self.facts = facts
        self.real: Leds | None = None  # what the user says is on these pins, in their place
        self.frames = 0
        self.settled_at = wires.now
        self._wires = wires
        self._shown_at: deque[tuple[float, int]] = deque(maxlen=_FRAMES_TIMED)
        self._last: Light | None = None

    @property
    def pins(self) -> set[int]:
        others = (getattr(self.facts, role, None) for role in ("backup", "clock", "latch"))
        return {*self.facts.data, *others} - {None}  # pyright: ignore[reportReturnType]

    @property
    def all_pins(self) -> set[int]:
        """With those that displays may share."""
        others = [getattr(self.facts, "enable", None), *(getattr(self.facts, "address", ()) or ())]
        return self.pins | {pin for pin in others if pin is not None}

    @property
    def title(self) -> str:
        if self.real:
            return self.real.title
        pins = self.facts.data or [self.facts.backup]
        where = f"GP{pins[0]}" + (f"-{pins[-1]}" if len(pins) > 1 else "")
        return f"{self.facts.chip['name']} on {where}"

    @property
    def closed(self) -> bool:
        return self._last is not None

    @property
    def frame_rate(self) -> float:
        """Of the latest frames, in the board's time."""
        if len(self._shown_at) < 2:
            return 0.0
        (start, first), (end, last) = self._shown_at[0], self._shown_at[-1]
        is_stale = self._wires.now - end > _STALE_NS and not self.closed
        return 0.0 if is_stale else (last - first) * 1e9 / (end - start)

    def count_frame(self) -> None:
        self.frames += 1
        self.time_frames(self.frames)
        self.expect_frame()

    def time_frames(self, count: int) -> None:
        """So many have arrived by now. Those on the wire are counted late, several at a time."""
        if self._shown_at and self._shown_at[-1][0] == self._wires.now:
            self._shown_at.pop()
        self._shown_at.append((self._wires.now, count))

    def expect_frame(self) -> None:
        self.settled_at = (
            self._wires.now + self.settle_ns + (self.real.settle_ns if self.real else 0)
        )

    def light(self) -> Light:
        return self._last or (self.real or self)._decode()

    def bypass(self, started: Started) -> Bypass | None:
        """A fast stand-in for a state machine, if it is one of this display's."""
        return None

    def follow_clock(self, factor: float) -> None:
        """The system clock has become `factor` times as fast, with every divider as it was."""
        self.expect_frame()

    def retime(self, timing: dict[str, object] | None) -> None:
        """The display has paused or resumed, or has a new `timing` to add to its facts."""
        self.expect_frame()

    @abstractmethod
    def harm_of(self, halt: Halt, since_ns: float) -> tuple[str, str] | None:
        """What a halt does to these LEDs, and how to avoid it. It came at `since_ns` or after."""

    def close(self) -> None:
        """Take the chips off the wires, which another display may use next."""
        self._last = self.light()
        for model in self.models:
            model.detach()
        if self.real:
            self.real.close()

    @abstractmethod
    def _decode(self) -> Light: ...


def to_levels(shares: NDArray[np.float64]) -> Levels:
    """From shares of full brightness."""
    return np.rint(255 * shares.clip(0, 1)).astype(np.uint8)
