"""The chips on a strip's wires, and the picture that they give."""

from collections.abc import Sequence

import numpy as np

from ledchain.chips import OneWire, TwoWire
from ledchain_mocks._simulator.fast_strip import StripBypass
from ledchain_mocks._simulator.leds import PAUSE, Facts, Leds, Light
from ledchain_mocks._soc import Halt
from ledchain_mocks._soc.bypass import Bypass, Started
from ledchain_mocks.models import ClockedStripModel, StripModel
from ledchain_mocks.models._clocked import REST_NS
from ledchain_mocks.wires import Wires

_SLOWEST_BIT_NS = 2000
_RESET_SPARE_NS = 100_000
_WAIT = "wait for the frame to go out"


class StripLeds(Leds):
    """Another library's strip has no `name`. With no `width` either, it grows to fit a frame."""

    def __init__(self, wires: Wires, facts: Facts, strict: bool) -> None:
        super().__init__(wires, facts)
        self._chip = chip = OneWire(**facts.chip)
        self._inverted = getattr(facts, "invert_data", False)
        if self._inverted:  # the resistor that keeps DIN low while the pin floats
            for pin in self.pins:
                wires.pull_up(pin)
        self._strips = self.models = [
            StripModel(
                wires,
                chip,
                None if facts.name is None else facts.width,
                data=pin,
                backup=facts.backup,
                order=facts.order,
                invert_data=self._inverted,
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
            return StripBypass(started, self._chip, self._strips, self._inverted)
        if pins == [self.facts.backup]:  # no chip heeds BIN while DIN speaks
            return StripBypass(started, self._chip, [], self._inverted)
        return None

    def _decode(self) -> Light:
        lanes = [strip.held if strip.frame_count else b"" for strip in self._strips]
        return light_of(lanes, self.facts, self._chip.milliamps)


class ClockedLeds(Leds):
    """A strip of chips with a clock input."""

    def __init__(self, wires: Wires, facts: Facts, strict: bool) -> None:
        super().__init__(wires, facts)
        self._chip = chip = TwoWire(**facts.chip)
        self._strip = ClockedStripModel(
            wires,
            chip,
            facts.width,
            data=facts.data[0],
            clock=facts.clock,
            order=facts.order,
            invert_data=facts.invert_data,
            strict=strict,
        )
        self.models = [self._strip]
        # Twice the time of a frame at the chip's own rate, as the clock may be somewhat slower.
        self.settle_ns = 2 * 33 * (facts.width + 3) * 1e9 / chip.max_hz
        if facts.name is None:  # its frames are counted on the wire, as they end
            self.settle_ns += REST_NS
        self.expect_frame()

    def harm_of(self, halt: Halt, since_ns: float) -> tuple[str, str] | None:
        """None: these chips wait for the next clock edge for as long as it takes."""

    def _decode(self) -> Light:
        return light_of(
            [self._strip.held[: 3 * self._strip._reached]], self.facts, self._chip.milliamps
        )


def light_of(lanes: Sequence[bytes], facts: Facts, milliamps: float) -> Light:
    """`lanes` leave out what chips powered up with, which is not the program's doing."""
    order = facts.order
    width = facts.width or max(1, len(lanes[0]) // len(order))
    size = width * len(order)
    held = np.frombuffer(b"".join(lane[:size].ljust(size, b"\0") for lane in lanes), np.uint8)
    channels = [order.index(letter) for letter in "RGBW"[: len(order)]]
    levels = held.reshape(len(lanes), width, -1)[..., channels]
    return Light(levels, int(levels.sum()) * milliamps / 255)
