"""A scanned panel, seen as an eye sees it: by the light that adds up in each LED."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from random import Random

import numpy as np
from numpy.typing import NDArray

from ledchain.chips import RowDriver, ShiftRegister
from ledchain_mocks.models._light import Exposure
from ledchain_mocks.models._model import require_count, require_distinct
from ledchain_mocks.models._registers import Registers
from ledchain_mocks.models._rows import ROW_CLOCK, RowRegister, RowSwitches, rows_in
from ledchain_mocks.models._timing import Parameter
from ledchain_mocks.wires import Listener, Wires

# No datasheet gives a figure, but an edge at the very instant of an enable edge is not in the dark.
_LEAST_DARK_NS = 1
_GLOWS_KEPT = 4096  # in one enable pulse, which a faulty program may never end

_Glow = tuple[int, int, float]  # a row, its pattern, and for how many ns


@dataclass(frozen=True)
class Scan:
    """One pass over all the rows."""

    start_ns: float
    end_ns: float
    _exposure: Exposure = field(repr=False)

    @cached_property
    def light(self) -> NDArray[np.float64]:
        """Each LED's lit share of this scan, as [row, lane, output]."""
        return self._exposure.fractions(self.end_ns)


class PanelModel(Registers):
    """A lane of `count` chips on each GPIO in `data`, sinking whichever of `rows` rows are on.

    Rows are chosen by binary `address` lines (least significant first), by `row_pins`, by the
    `row_outputs` of lane 0, or not at all. `rows_active_low` inverts whichever it is.
    With a `row_driver`, the `address` lines feed its shift register. That powers up with random
    rows selected, and may never have two of them lit.

    A row conducts for `row_off_ns` after it is deselected, and the sinks for the chip's `off_ns`
    after enable rises. Both put ghost light in the wrong row; in the right row, an enable pulse
    gives exactly its width. The latch and the row lines may move only in the dark.

    A scan begins when row 0 follows another row. A row counts once it is latched or enabled, so
    address lines that change one by one start none. With a single row, each `planes` latches make
    a scan, counted from the first latch. The last `keep` scans are kept.
    """

    def __init__(
        self,
        wires: Wires,
        chip: ShiftRegister,
        count: int,
        *,
        data: Sequence[int],
        clock: int,
        latch: int,
        enable: int,
        rows: int,
        address: Sequence[int] = (),
        row_pins: Sequence[int] = (),
        row_outputs: Sequence[int] = (),
        rows_active_low: bool = False,
        row_driver: RowDriver | None = None,
        row_off_ns: float = 500,
        planes: int = 1,
        latch_mode: str = "level",
        keep: int = 64,
        strict: bool = True,
        resolution_ns: float = 0,
        seed: int | None = 0,
    ) -> None:
        super().__init__(wires, chip, count, data, latch_mode, strict, resolution_ns, seed)
        if not data:
            raise ValueError(f"data={data!r}: give a GPIO for each lane")
        require_count("planes", planes)
        require_distinct((*data, clock, latch, enable, *address, *row_pins))
        _check_rows(rows, address, row_pins, row_outputs, self._outputs, row_driver)
        self.rows = rows
        self.scan_count = 0
        self._planes = planes
        self._addressed = bool(address)
        self._row_bits = [output * self._lanes for output in row_outputs]
        self._led_bits = ~sum(1 << bit for bit in self._row_bits)
        line_count = len(address or row_pins or row_outputs)
        self._inversion = (1 << line_count) - 1 if rows_active_low else 0
        self._static = not line_count
        self._row_lines = sum(wires.level(pin) << n for n, pin in enumerate(address or row_pins))
        self._dark_latch = self._limit("dark around latch", _LEAST_DARK_NS)
        self._dark_rows = self._limit("dark around row change", _LEAST_DARK_NS)
        self._row_register = None
        if row_driver:
            contents = Random(seed).getrandbits(rows + 1)
            self._row_register = RowRegister(row_driver, rows, self._row_lines, contents)
            self._row_clock = self._limit("row clock pulse", row_driver.step_ns)
            self._row_setup = self._limit("row data set-up", row_driver.step_ns)
            self._two_rows = self._limit("time with two rows lit", None, 0)
            self._row_edge_at = self._row_clock_at = -inf
        self._unmeasured: dict[Parameter, float] = {}
        self._disabled_at = -inf
        self._connect(clock, latch, enable)
        for n, pin in enumerate(address or row_pins):
            self._watch(pin, self._row_listener(1 << n))
        self._read_row_outputs()
        self._counted_to = wires.now
        self._switches = RowSwitches(self._selection(), row_off_ns, wires.now)
        self._afterglow = 0
        self._afterglow_spares: set[int] = set()
        self._lit_since: dict[int, float] = {}
        self._longest_lit_ns = 0.0
        self._just_latched = False
        self._rows_in_use = 0
        self._scan: Exposure | None = None
        self._scans: deque[Scan] = deque(maxlen=keep)
        self._pulse: list[_Glow] = []
        # When each of the latest enable pulses ended, and its light. The first only marks a start.
        self._pulses = deque([(wires.now, self._pulse[:])], maxlen=rows * planes + 1)
        self.reset_light()

    @property
    def lit(self) -> bool:
        """Whether any LED is switched on now."""
        return bool(self._enabled and self._selection() and self._latched & self._led_bits)

    @property
    def longest_lit_ns(self) -> float:
        """The longest that any one row has stayed selected and enabled, up to now."""
        self._advance(self._wires.now)
        return self._longest_lit_ns

    @property
    def last_pulse_ns(self) -> float:
        """When the latest enable pulse ended."""
        return self._pulses[-1][0]

    @property
    def enabled_fraction(self) -> float:
        """The share of the time since `reset_light()` that enable was low."""
        self._advance(self._wires.now)
        return self._enabled_ns / (self._counted_to - self._exposure.start_ns or 1)

    @property
    def scans(self) -> list[Scan]:
        """The latest completed scans, oldest first."""
        self._advance(self._wires.now)
        return list(self._scans)

    @property
    def refresh_rate(self) -> float:
        """Scans a second, over those in `scans`: 0 before the first is complete."""
        scans = self.scans
        return len(scans) * 1e9 / (scans[-1].end_ns - scans[0].start_ns) if scans else 0.0

    def light(self) -> NDArray[np.float64]:
        """Each LED's lit share of the time since `reset_light()`, as [row, lane, output]."""
        self._advance(self._wires.now)
        return self._exposure.fractions(self._counted_to)

    def last_pass(self) -> tuple[NDArray[np.float64], float]:
        """The ns that each [row, lane, output] was lit, and that went by, in the last pass.

        A pass is the last `rows * planes` enable pulses, so it needs no next scan to end it.
        """
        (start_ns, _), *pulses = self._pulses
        exposure = Exposure(self.rows, self._lanes, self._outputs, start_ns)
        for _, glows in pulses:
            for glow in glows:
                exposure.add(*glow)
        return exposure.lit_ns(), self._pulses[-1][0] - start_ns

    def reset_light(self) -> None:
        self._advance(self._wires.now)
        self._exposure = Exposure(self.rows, self._lanes, self._outputs, self._counted_to)
        self._enabled_ns = 0.0

    def _selection(self) -> int:
        """A bit for each row that the lines ask for."""
        if self._static:
            return 1
        if self._row_register:
            return self._row_register.selected
        lines = self._row_lines ^ self._inversion
        if self._addressed:
            return 1 << lines if lines < self.rows else 0
        return lines

    def _read_row_outputs(self) -> None:
        if self._row_bits:
            latched = self._latched
            self._row_lines = sum((latched >> bit & 1) << n for n, bit in enumerate(self._row_bits))

    def _row_listener(self, line_bit: int) -> Listener:
        def on_row_line(time_ns: float, level: int) -> None:
            self._advance(time_ns)
            self._row_lines ^= line_bit
            if self._row_register:
                self._row_register.follow(self._row_lines)
                self._time_row_driver(line_bit, time_ns, level)
            self._require_dark(self._dark_rows, time_ns)

        return on_row_line

    def _time_row_driver(self, line_bit: int, time_ns: float, level: int) -> None:
        if line_bit != ROW_CLOCK:
            self._row_edge_at = time_ns
            return
        clock_at, self._row_clock_at = self._row_clock_at, time_ns
        if clock_at > -inf:
            self._row_clock.measure(time_ns - clock_at, time_ns)
        if level and self._row_edge_at > clock_at:
            self._row_setup.measure(time_ns - self._row_edge_at, time_ns)

    def _load(self, time_ns: float) -> None:
        super()._load(time_ns)
        self._read_row_outputs()

    def _on_latch(self, time_ns: float, level: int) -> None:
        self._advance(time_ns)
        if level:
            self._just_latched = True
            if self.rows == 1 and self.latch_count % self._planes == 0:
                self._start_scan(time_ns)
        super()._on_latch(time_ns, level)
        self._require_dark(self._dark_latch, time_ns)

    def _on_enable(self, time_ns: float, level: int) -> None:
        self._advance(time_ns)
        if level:
            self._disabled_at = time_ns
            self._pulses.append((time_ns, self._pulse))
            self._pulse = []
            self._afterglow = self._latched & self._led_bits
            self._afterglow_spares = {row for row, _ in self._switches.conducting(time_ns, inf)}
        super()._on_enable(time_ns, level)
        while self._unmeasured:
            parameter, edge_ns = self._unmeasured.popitem()
            if not level:
                parameter.measure(time_ns - edge_ns, time_ns)
            elif self._enabled_at is not None:
                parameter.measure(-min(time_ns - edge_ns, edge_ns - self._enabled_at), edge_ns)

    def _require_dark(self, parameter: Parameter, time_ns: float) -> None:
        """Measure an edge's distance from the enable pulse before it, and later the one after."""
        if self._enabled and not self.resolution_ns:
            parameter.measure(0, time_ns)
            return
        # In a sampled pulse, only its end tells whether the edge was certainly inside.
        self._unmeasured[parameter] = time_ns
        if not self._enabled and self._disabled_at > -inf:
            parameter.measure(time_ns - self._disabled_at, time_ns)

    def _advance(self, time_ns: float) -> None:
        # Nothing is judged until time moves on, so edges at one instant act together.
        start_ns = self._counted_to
        if time_ns <= start_ns:
            return
        self._counted_to = time_ns
        switches = self._switches
        if (selected := self._selection()) != switches.selected:
            switches.select(selected, start_ns)
        if selected and (self._enabled or self._just_latched):
            if selected & 1 and self._rows_in_use and not self._rows_in_use & 1:
                self._start_scan(switches.since_ns)
            self._rows_in_use = selected
        self._just_latched = False
        if self._enabled:
            self._shine(start_ns, time_ns)
        else:
            self._lit_since = {}
            self._glow(start_ns, min(time_ns, self._disabled_at + self.chip.off_ns))

    def _shine(self, start_ns: float, end_ns: float) -> None:
        self._enabled_ns += end_ns - start_ns
        if pattern := self._latched & self._led_bits:
            for row, ns in self._switches.conducting(start_ns, end_ns):
                self._expose(row, pattern, ns)
        rows = rows_in(self._switches.selected)
        self._lit_since = {row: self._lit_since.get(row, start_ns) for row in rows}
        if rows:
            self._longest_lit_ns = max(self._longest_lit_ns, end_ns - min(self._lit_since.values()))
        if self._row_register and pattern and len(rows) > 1:
            self._two_rows.measure(end_ns - start_ns, start_ns)

    def _glow(self, start_ns: float, end_ns: float) -> None:
        """Sinks that are still turning off light the rows that were switched on too soon."""
        if end_ns > start_ns and self._afterglow:
            for row, ns in self._switches.conducting(start_ns, end_ns):
                if row not in self._afterglow_spares:
                    self._expose(row, self._afterglow, ns)

    def _expose(self, row: int, pattern: int, ns: float) -> None:
        self._exposure.add(row, pattern, ns)
        if len(self._pulse) < _GLOWS_KEPT:
            self._pulse.append((row, pattern, ns))
        if self._scan:
            self._scan.add(row, pattern, ns)

    def _start_scan(self, time_ns: float) -> None:
        if self._scan and time_ns > self._scan.start_ns:
            self._scans.append(Scan(self._scan.start_ns, time_ns, self._scan))
            self.scan_count += 1
        self._scan = Exposure(self.rows, self._lanes, self._outputs, time_ns)


def _check_rows(
    rows: int,
    address: Sequence[int],
    row_pins: Sequence[int],
    row_outputs: Sequence[int],
    outputs: int,
    row_driver: RowDriver | None,
) -> None:
    require_count("rows", rows)
    if sum(map(bool, (address, row_pins, row_outputs))) > 1:
        raise ValueError("use only one of address, row_pins and row_outputs")
    if (each := row_pins or row_outputs) and len(each) != rows:
        name = "row_pins" if row_pins else "row_outputs"
        raise ValueError(f"{name}={each!r}: give one for each of the {rows} rows")
    if row_driver and len(address) < row_driver.lines(rows):
        raise ValueError(f"address={address!r}: give {row_driver.lines(rows)} for {row_driver}")
    if not (each or row_driver) and rows > 1 << len(address):
        raise ValueError(
            f"rows={rows}: give {(rows - 1).bit_length()} address lines, row_pins or row_outputs"
        )
    if len(set(row_outputs) & set(range(outputs))) != len(row_outputs):
        raise ValueError(f"row_outputs={row_outputs!r}: use distinct outputs, 0 to {outputs - 1}")
