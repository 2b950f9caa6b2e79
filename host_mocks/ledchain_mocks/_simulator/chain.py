"""The chips on an on/off chain's wires, and the picture that they give."""

from collections import deque

import numpy as np

from ledchain.chips import ShiftRegister
from ledchain_mocks._simulator.leds import PAUSE, Facts, Leds, Light, to_levels
from ledchain_mocks._soc import Halt
from ledchain_mocks.models import ChainModel
from ledchain_mocks.wires import Wires

_SLOWEST_PWM_NS = 1_000_000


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
