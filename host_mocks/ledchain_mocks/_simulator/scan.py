"""The LEDs of a `Panel`, or of a `Chain` with grey levels."""

import numpy as np
from numpy.typing import NDArray

from ledchain.chips import RowDriver, ShiftRegister
from ledchain_mocks._simulator.fast_scan import ScanBypass
from ledchain_mocks._simulator.leds import PAUSE, Facts, Leds, Light, to_levels
from ledchain_mocks._soc import Halt
from ledchain_mocks._soc.bypass import Bypass, Started
from ledchain_mocks.models import PanelModel
from ledchain_mocks.wires import Listener, Wires

_INVERTED = 1000  # added to a GPIO's number, for the wire that leaves its inverter
_RECORDS_QUEUED = 12  # the most that can lie between DMA and the LEDs
_STALLED_PASSES = 1.5  # with no pulse for so long, a scan by PIO has stopped


class ScanLeds(Leds):
    """The light of the last pass, as a share of what full level at full brightness gives."""

    def __init__(self, wires: Wires, facts: Facts, strict: bool) -> None:
        super().__init__(wires, facts)
        chip = ShiftRegister(**facts.chip)
        self._inverters: list[tuple[int, Listener]] = []
        self._panel = PanelModel(
            wires,
            chip,
            facts.count,
            data=[self._invert(pin) if facts.invert_data else pin for pin in facts.data],
            clock=facts.clock,
            latch=facts.latch,
            enable=self._invert(facts.enable) if facts.invert_enable else facts.enable,
            rows=facts.rows,
            address=facts.address,
            row_pins=facts.row_pins,
            row_outputs=facts.row_outputs,
            rows_active_low=facts.rows_active_low != bool(facts.row_outputs and facts.invert_data),
            row_driver=facts.row_driver and RowDriver(**facts.row_driver),
            planes=facts.depth,
            strict=strict,
            keep=4,
        )
        self.models = [self._panel]
        self._places = _places(facts, facts.count * chip.outputs)
        self._fast: ScanBypass | None = None
        self._speed = 1.0  # against the clock that its timetable was made for
        self._set_settling_time()

    @property
    def bypassed(self) -> bool:
        return self._fast is not None

    def bypass(self, started: Started) -> Bypass | None:
        side = list(started.sideset_pins)
        if side not in ([self.facts.clock], [self.facts.enable]):
            return None
        fast = self._fast = self._fast or ScanBypass(self.facts)
        return fast.columns if side == [self.facts.clock] else fast.rows

    def follow_clock(self, factor: float) -> None:
        facts = self.facts
        if facts.pass_ns:
            self._speed *= factor
            facts.tick_ns, facts.full_ns = facts.tick_ns / factor, facts.full_ns / factor
            facts.pass_ns /= factor
            self._set_settling_time()
        super().follow_clock(factor)

    def retime(self, timing: dict[str, object] | None) -> None:
        if timing:
            vars(self.facts).update(timing)
            self._speed = 1.0
            self._set_settling_time()
        super().retime(timing)

    def count_frame(self) -> None:
        super().count_frame()
        if self._fast and self._speed != 1:  # the model has no edges to find this in
            times = {name: ticks * self.facts.tick_ns for name, ticks in self.facts.ticks.items()}
            times["enable pulse"] = self._fast.shortest_pulse_ns()
            for name, ns in times.items():
                self._panel.timing[name].measure(ns, self._wires.now)

    def harm_of(self, halt: Halt, since_ns: float) -> tuple[str, str] | None:
        """A running scan is reported even if it stops between two pulses, which is mere luck."""
        if not halt.asleep:
            return None
        running = {self.facts.clock, self.facts.enable} <= halt.moving
        if self._panel.lit or (running and (self._fast or self._panel).last_pass()[0].any()):
            return "row left lit", f"sleep stopped the scan, which can burn the LEDs: {PAUSE}"
        return None

    def break_after(self, chip: int, stuck: int) -> None:
        self._panel.break_after(chip, stuck)
        if self._fast:
            self._fast.break_after(chip, stuck)

    def close(self) -> None:
        super().close()
        for pin, listener in self._inverters:
            self._wires.unwatch(pin, listener)

    def _set_settling_time(self) -> None:
        facts = self.facts
        self.settle_ns = facts.pass_ns * (2 + _RECORDS_QUEUED / (facts.rows * facts.depth))

    def _invert(self, pin: int) -> int:
        def follow(time_ns: float, level: int) -> None:
            self._wires.drive(pin + _INVERTED, 1 - level, time_ns)

        follow(self._wires.now, self._wires.level(pin))
        self._wires.watch(pin, follow)
        self._inverters.append((pin, follow))
        return pin + _INVERTED

    def _decode(self) -> Light:
        source = self._fast or self._panel
        lit_ns, pass_ns = source.last_pass()
        if self._fast and self.facts.chip["start_up"]:  # those writes reach the model by its pins
            lit_ns = lit_ns * self._panel.awake
        lit_ns = lit_ns.ravel()[self._places]
        if 0 < _STALLED_PASSES * self.facts.pass_ns < self._wires.now - source.last_pulse_ns:
            lit_ns[:] = 0
        milliamps = lit_ns.sum() / (pass_ns or 1) * self.facts.milliamps
        return Light(to_levels(lit_ns / self.facts.full_ns), milliamps)


def _places(facts: Facts, outputs: int) -> NDArray[np.intp]:
    """For each [y, x, channel], where its LED is in a flattened [row, lane, output]."""
    size, channels = (4, 3) if facts.coloured else (1, 1)
    places = np.zeros((facts.height * facts.width, channels), np.intp)
    for channel, count, source, step, level, level_step, rows, down, level_down in facts.runs:
        row, along = np.ogrid[:rows, :count]
        pixel = (source + row * down + along * step) // size
        lane, row, column = np.unravel_index(
            level + row * level_down + along * level_step,
            (len(facts.data), facts.rows, facts.columns),
        )
        if facts.shuffle:
            column = np.argsort(facts.shuffle)[column]
        output = facts.columns - 1 - column
        places[pixel, channels - 1 - channel] = (row * len(facts.data) + lane) * outputs + output
    return places.reshape(facts.height, facts.width, channels)
