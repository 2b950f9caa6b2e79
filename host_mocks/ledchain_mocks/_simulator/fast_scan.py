"""A stand-in for `ledchain_pio.scan`, which decodes a whole DMA buffer at once."""

from collections.abc import Callable
from math import inf
from types import SimpleNamespace

import numpy as np
from numpy.typing import NDArray

from ledchain.chips import RowDriver
from ledchain_mocks.models._rows import RowRegister
from ledchain_pio.scan_timing import WORDS


class _Repeated:
    """One machine of `ledchain_pio.scan`: a word that picks its part, then a buffer a pass."""

    def __init__(self, pass_ns: Callable[[], float]) -> None:
        self.buffer = b""
        self.fed_until = 0.0
        self._pass_ns = pass_ns
        self._has_part = False

    def feed(self, data: bytes, item_size: int, swap: bool, time_ns: float) -> float:
        if not self._has_part:
            self._has_part = True
            return 0.0
        self.buffer, self.fed_until = data, time_ns + self._pass_ns()
        return self._pass_ns()

    def disturb(self, tick_hz: float, time_ns: float) -> None:
        """`pass_ns` follows the clock."""

    def stop(self, time_ns: float) -> None:
        self.buffer, self._has_part = b"", False


class ScanBypass:
    """Both machines of a scan. Buffers are decoded only when asked for, and only if they differ."""

    def __init__(self, facts: SimpleNamespace) -> None:
        self.rows, self.columns = (_Repeated(lambda: facts.pass_ns) for _ in range(2))
        self._facts = facts
        self._outputs = facts.count * facts.chip["outputs"]
        in_order = range(len(facts.data)), range(len(facts.address or facts.row_pins))
        self._lane_bits, self._row_bits = (np.array(bits, int) for bits in facts.bits or in_order)
        self._cuts: dict[int, int] = {}
        self._decoded: tuple[tuple[bytes, bytes], NDArray[np.float64]] | None = None

    def break_after(self, chip: int, stuck: int) -> None:
        self._cuts[(chip + 1) * self._facts.chip["outputs"]] = stuck
        self._decoded = None

    def last_pass(self) -> tuple[NDArray[np.float64], float]:
        """As `PanelModel.last_pass`."""
        buffers = self.rows.buffer, self.columns.buffer
        if self._decoded is None or self._decoded[0] != buffers:
            self._decoded = buffers, self._lit_ticks(*buffers)
        return self._decoded[1] * self._facts.tick_ns, self._facts.pass_ns

    @property
    def last_pulse_ns(self) -> float:
        """As `PanelModel.last_pulse_ns`."""
        return min(self.rows.fed_until, self.columns.fed_until)

    def shortest_pulse_ns(self) -> float:
        if not self.rows.buffer:
            return inf
        return (int(self._read(self.rows.buffer)[2].min()) + 1) * self._facts.tick_ns

    def _read(self, timetable: bytes) -> tuple[NDArray[np.int_], ...]:
        """The row lines of each [row, step] and of each pulse, and each pulse's count."""
        facts = self._facts
        words = np.frombuffer(timetable, "<u4").astype(int).reshape(facts.rows, -1)
        steps, records = np.hsplit(words, [facts.row_steps])
        written, _, lit, _ = records.reshape(-1, WORDS).T
        weights = 1 << np.arange(len(self._row_bits))
        lines = ((each[..., None] >> self._row_bits & 1) @ weights for each in (steps, written))
        return *lines, lit

    def _lit_ticks(self, timetable: bytes, frame: bytes) -> NDArray[np.float64]:
        facts, lanes = self._facts, len(self._facts.data)
        if not (timetable and frame):
            return np.zeros((facts.rows, lanes, self._outputs))
        steps, row_lines, lit = self._read(timetable)
        sent = np.frombuffer(frame, np.uint8).reshape(-1, 1, facts.columns)
        latched = sent[..., ::-1][..., : self._outputs] >> self._lane_bits.astype(np.uint8)[:, None]
        latched &= 1
        for first, stuck in sorted(self._cuts.items()):
            latched[..., first:] = stuck
        on = self._shifted(steps, row_lines) if steps.size else self._selected(row_lines, latched)
        return np.einsum("pr,plo->rlo", on * (lit[:, None] + 1.0), latched)

    def _shifted(self, steps: NDArray[np.int_], lines: NDArray[np.int_]) -> NDArray[np.bool_]:
        """As `_selected`, by a row driver that has been through one pass already."""
        facts, selected = self._facts, list[int]()
        register = RowRegister(RowDriver(**facts.row_driver), facts.rows)
        for row in np.hstack([steps, lines[:: facts.depth, None]]).tolist() * 2:
            for levels in row:
                register.follow(levels)
            selected.append(register.selected)
        on = [[mask >> row & 1 for row in range(facts.rows)] for mask in selected[facts.rows :]]
        return np.array(on, bool).repeat(facts.depth, axis=0)

    def _selected(self, lines: NDArray[np.int_], latched: NDArray[np.uint8]) -> NDArray[np.bool_]:
        """Whether each [pulse, row] is on."""
        facts, rows = self._facts, np.arange(self._facts.rows)
        if facts.row_outputs:
            return latched[:, 0, facts.row_outputs] != (facts.rows_active_low != facts.invert_data)
        if facts.row_pins:
            return (lines[:, None] >> rows & 1) != facts.rows_active_low
        inversion = (1 << len(facts.address)) - 1 if facts.rows_active_low else 0
        return (lines[:, None] ^ inversion) == rows
