"""The chips of one display, attached to its wires, and the light that they give."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledchain.chips import OneWire, ShiftRegister
from ledchain_mocks._simulator.fast import StripBypass
from ledchain_mocks._soc import Halt
from ledchain_mocks._soc.bypass import Bypass, Started
from ledchain_mocks.models import ChainModel, Model, StripModel
from ledchain_mocks.wires import Wires

Levels = NDArray[np.uint8]
Facts = SimpleNamespace  # a display's wiring, as the probe reports it

_SLOWEST_BIT_NS = 2000
_RESET_SPARE_NS = 100_000
_SLOWEST_PWM_NS = 1_000_000
_FRAMES_TIMED = 32
_STALE_NS = 2e9
_WAIT = "wait for the frame to go out"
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
        self.frames = 0
        self.settled_at = wires.now
        self._wires = wires
        self._shown_at: deque[float] = deque(maxlen=_FRAMES_TIMED)
        self._last: Light | None = None

    @property
    def pins(self) -> set[int]:
        others = (getattr(self.facts, role, None) for role in ("backup", "clock", "latch"))
        return {*self.facts.data, *others} - {None}  # pyright: ignore[reportReturnType]

    @property
    def title(self) -> str:
        pins = self.facts.data or [self.facts.backup]
        where = f"GP{pins[0]}" + (f"-{pins[-1]}" if len(pins) > 1 else "")
        return f"{self.facts.chip['name']} on {where}"

    @property
    def closed(self) -> bool:
        return self._last is not None

    @property
    def frame_rate(self) -> float:
        """Of the latest frames, in the board's time."""
        times = self._shown_at
        if len(times) < 2 or (self._wires.now - times[-1] > _STALE_NS and not self.closed):
            return 0.0
        return (len(times) - 1) * 1e9 / (times[-1] - times[0] or 1)

    def count_frame(self) -> None:
        self.frames += 1
        self._shown_at.append(self._wires.now)
        self.expect_frame()

    def expect_frame(self) -> None:
        self.settled_at = self._wires.now + self.settle_ns

    def light(self) -> Light:
        return self._last or self._decode()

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

    @abstractmethod
    def _decode(self) -> Light: ...


class StripLeds(Leds):
    """Another library's strip has no `name`. With no `width` either, it grows to fit a frame."""

    def __init__(self, wires: Wires, facts: Facts, strict: bool) -> None:
        super().__init__(wires, facts)
        self._chip = chip = OneWire(**facts.chip)
        self._strips = self.models = [
            StripModel(
                wires,
                chip,
                None if facts.name is None else facts.width,
                data=pin,
                backup=facts.backup,
                order=facts.order,
                strict=strict,
                keep=16,
            )
            for pin in facts.data or [None]
        ]
        bits = 8 * len(facts.order) * ((facts.width or 0) + 1)
        self.settle_ns = bits * _SLOWEST_BIT_NS + 2 * chip.reset_us * 1000 + _RESET_SPARE_NS
        self.expect_frame()

    def kill(self, x: int, y: int) -> None:
        self._strips[y].kill(x)

    def harm_of(self, halt: Halt, since_ns: float) -> tuple[str, str] | None:
        ours = self.facts.name is not None
        pixels = self._strips[0]._cut_at(since_ns, whole_frames=ours)
        if pixels is None:
            return None
        reached = f"after {pixels} of {self.facts.width} pixels" if ours else f"at pixel {pixels}"
        if halt.asleep:
            return "frame cut", f"sleep stopped it {reached}: {PAUSE if ours else _WAIT}"
        return "frame cut", f"CircuitPython freed the pin {reached}: {_WAIT} before the script ends"

    def bypass(self, started: Started) -> Bypass | None:
        pins = list(started.out_pins)
        if pins == (self.facts.data or [self.facts.backup]):
            return StripBypass(started, self._chip, self._strips)
        if pins == [self.facts.backup]:  # no chip heeds BIN while DIN speaks
            return StripBypass(started, self._chip, [])
        return None

    def _decode(self) -> Light:
        order = self.facts.order
        lanes = [np.frombuffer(model.held, np.uint8) for model in self._strips]
        held = np.stack(lanes).reshape(len(lanes), -1, len(order))
        width = self.facts.width or max(1, held.shape[1])
        levels = np.zeros((len(lanes), width, len(order)), np.uint8)
        channels = [order.index(letter) for letter in "RGBW"[: len(order)]]
        if self._strips[0].frame_count:  # what they powered up with is not the program's doing
            levels[:, : held.shape[1]] = held[:, :width, channels]
        return Light(levels, int(levels.sum()) * self._chip.milliamps / 255)


class ChainLeds(Leds):
    """On/off outputs, as bright as the last period of PWM on enable made them."""

    settle_ns = 1.1 * _SLOWEST_PWM_NS

    def __init__(self, wires: Wires, facts: Facts, strict: bool) -> None:
        super().__init__(wires, facts)
        pins = {role: getattr(facts, role) for role in ("clock", "latch", "enable")}
        chip = ShiftRegister(**facts.chip)
        self._chain = ChainModel(
            wires, chip, facts.count, data=facts.data[0], strict=strict, **pins
        )
        self.models = [self._chain]
        self._enable_edges: deque[float] = deque(maxlen=3)
        if facts.enable is not None:
            wires.watch(facts.enable, self._on_enable)

    def break_after(self, chip: int, stuck: int) -> None:
        self._chain.break_after(chip, stuck)

    def harm_of(self, halt: Halt, since_ns: float) -> tuple[str, str] | None:
        if halt.asleep and self.facts.enable in halt.moving and any(self._chain.latched):
            return "dimming stopped", f"sleep leaves the LEDs fully on or off: {PAUSE}"
        return None

    def close(self) -> None:
        super().close()
        if self.facts.enable is not None:
            self._wires.unwatch(self.facts.enable, self._on_enable)

    def _on_enable(self, time_ns: float, level: int) -> None:
        self._enable_edges.append(time_ns)

    def _duty(self) -> float:
        if self.facts.enable is None:
            return 1.0
        high = self._wires.level(self.facts.enable)
        if len(self._enable_edges) == 3:
            first, second, third = self._enable_edges
            period = third - first
            if 0 < period <= _SLOWEST_PWM_NS and self._wires.now - third <= period:
                return (third - second if high else second - first) / period
        return 1.0 - high

    def _decode(self) -> Light:
        shares = np.array(self._chain.latched) * self._duty() * bool(self._chain.latch_count)
        return Light(to_levels(shares).reshape(1, -1, 1), shares.sum() * self.facts.milliamps)


def to_levels(shares: NDArray[np.float64]) -> Levels:
    """From shares of full brightness."""
    return np.rint(255 * shares.clip(0, 1)).astype(np.uint8)
