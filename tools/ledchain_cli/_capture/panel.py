"""A capture of a whole scanned panel."""

from collections import Counter, deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from math import ceil, inf

import numpy as np
from numpy.typing import NDArray

from ledchain.chips import ShiftRegister
from ledchain_cli._capture.chain import Registers
from ledchain_cli._capture.probes import Probes, Request
from ledchain_mocks.models import PanelModel, Parameter, Scan, format_ns
from ledchain_mocks.simulator import Levels
from ledchain_mocks.vcd import Replay

_MOST_ADDRESS_LINES = 6
_MOST_LEDS = 1 << 18
_LOADS_COUNTED = 32
_MOST_PASSES = 16  # in one picture, where each pass over the rows shows one bit plane
_SCANS_KEPT = 2 * _MOST_PASSES + 2
_ROW_OFF_NS = 500  # how long a row's switch is taken to go on conducting
_DARK_LATCH, _DARK_ROWS = "dark around latch", "dark around row change"


class Panel(Registers):
    def __init__(self, probes: Probes, chip: ShiftRegister, request: Request) -> None:
        address, row_pins, lanes = probes.pins("address"), probes.pins("rows"), probes.pins("data")
        if (enable := probes.pin("enable")) is None:
            raise ValueError("a panel needs --enable SIGNAL")
        if len(address) > _MOST_ADDRESS_LINES:
            raise ValueError(
                f"--address has {len(address)} signals: use {_MOST_ADDRESS_LINES} or fewer"
            )
        rows = len(row_pins) or 1 << len(address)
        self._columns = (
            request.count * chip.outputs if request.count else _clocks_per_latch(request)
        )
        if rows * len(lanes) * self._columns > _MOST_LEDS:
            raise ValueError(
                f"{rows} rows of {self._columns:,} outputs on {len(lanes)} data lines pass "
                f"{_MOST_LEDS:,} LEDs: check --clock, --latch and --count"
            )
        self._panel = PanelModel(
            probes.replay.wires,
            chip,
            ceil((self._columns or 1) / chip.outputs),
            data=lanes,
            clock=probes.pins("clock")[0],
            latch=probes.pins("latch")[0],
            enable=enable,
            rows=rows,
            address=address,
            row_pins=row_pins,
            row_off_ns=_ROW_OFF_NS,
            keep=_SCANS_KEPT,
            strict=False,
            resolution_ns=probes.replay.resolution_ns,
        )
        super().__init__(probes, self._panel)
        self._rows = _RowTimes(probes, enable, (*address, *row_pins), (_SCANS_KEPT + 2) * rows)
        self._before_fault: list[Scan] | None = None
        probes.replay.wires.watch(enable, self._watch_for_fault)

    def missing(self) -> str | None:
        if problem := super().missing():
            return problem
        if not self._scans:
            return (
                "there is no whole pass over the rows. Capture for longer, or check the row lines."
            )
        return None

    def picture(self, too_coarse: bool) -> Levels | None:
        if not self._is_loaded:
            return None
        light = sum(map(_lit_ns, self._scans[-self._passes :]), 0 * self._panel.light())
        if not self._scans:
            light = self._panel.light()
        rows, lanes, _ = light.shape
        colours = 1 if lanes % 3 else 3
        # The first bit to be sent travels farthest, to the left. Each three lanes are one band.
        bands = light[:, :, : self._columns][:, :, ::-1].reshape(
            rows, lanes // colours, colours, -1
        )
        levels = bands.transpose(1, 0, 3, 2).reshape(rows * lanes // colours, -1, colours)
        return np.rint(levels * 255 / (levels.max() or 1)).astype(np.uint8)

    def _details(self) -> str:
        rows, lanes = self._panel.rows, len(self._probes.pins("data"))
        height = rows * (lanes if lanes % 3 else lanes // 3)
        lines = [f" Panel: {self._columns}x{height}, 1/{rows} scan."]
        if self._probes.still("data"):
            lines.append(f"{self._probes.never_moves('data')}: an unused colour, or a loose probe.")
        if scans := self._scans[len(self._scans) % self._passes :]:
            rate = 1e9 * len(scans) / sum(scan.end_ns - scan.start_ns for scan in scans)
            lines.append(f"Refresh rate: {rate / self._passes:,.1f} Hz.")
            if self._passes > 1:
                lines[-1] += f" Each picture takes {self._passes} passes over the rows."
        if self._is_loaded and not self._dead_roles():
            lines.append(f"Ghosting: {self._ghosting()}")
        return "\n".join(lines)

    def _ghosting(self) -> str:
        timing, rows, sample_ns = self.model.timing, self._rows, self.model.resolution_ns
        causes = {"the rows change": timing[_DARK_ROWS], "the latch moves": timing[_DARK_LATCH]}
        if lit := [cause for cause, parameter in causes.items() if parameter.violated]:
            return f"yes, as {' and '.join(lit)} while the LEDs are on."
        if rows.least_after_ns + sample_ns < _ROW_OFF_NS:
            return (
                f"likely. A row lights {format_ns(rows.least_after_ns)} after the rows change, "
                f"and the row before may take {_ROW_OFF_NS} ns to turn off."
            )
        if rows.least_before_ns + sample_ns < (off_ns := self._panel.chip.off_ns):
            return (
                f"likely. The rows change {format_ns(rows.least_before_ns)} after enable ends, "
                f"and the outputs may take {off_ns} ns to turn off."
            )
        if inf in (rows.least_before_ns, rows.least_after_ns):
            return "none."
        return (
            f"none. It is dark for {format_ns(rows.least_before_ns)} before the rows change, "
            f"and for {format_ns(rows.least_after_ns)} after."
        )

    def _datasheet_limits(self) -> Iterable[Parameter]:
        # These two ask only for an order of edges, which no sample rate is sure to show.
        return (
            each
            for each in self.model.timing.values()
            if each.name not in (_DARK_LATCH, _DARK_ROWS)
        )

    def _dead_roles(self) -> list[str]:
        still = [role for role in ("enable", "address", "rows") if self._probes.still(role)]
        return list(dict.fromkeys(super()._dead_roles() + still))

    @cached_property
    def _scans(self) -> list[Scan]:
        """From before the first fault if there are any, as noise can make scans of its own."""
        return self._before_fault or self._whole_scans()

    def _watch_for_fault(self, time_ns: float, level: int) -> None:
        if self._before_fault is None and self.model.violation_count:
            self._before_fault = self._whole_scans()

    def _whole_scans(self) -> list[Scan]:
        scans = self._panel.scans
        if self._panel.rows == 1:  # the first may show bits from before the capture
            return scans[1:] if self._panel.scan_count == len(scans) else scans
        counts = [self._rows.lit_between(scan.start_ns, scan.end_ns) for scan in scans]
        most = max([1, *counts])
        return [scan for scan, count in zip(scans, counts, strict=True) if count == most]

    @cached_property
    def _passes(self) -> int:
        """After how many passes over the rows the light mostly repeats itself."""
        lights = [_lit_ns(scan).astype(np.float32) for scan in self._scans]
        for passes in range(1, min(_MOST_PASSES, len(lights) // 2) + 1):
            pairs = zip(lights, lights[passes:], strict=False)
            alike = [abs(one - other).sum() <= 0.1 * one.sum() for one, other in pairs]
            if sum(alike) > 0.75 * len(alike):
                return passes
        return 1


class _RowTimes:
    """The least dark time on each side of a row change, and which rows were lit when."""

    def __init__(self, probes: Probes, enable: int, lines: Sequence[int], keep: int) -> None:
        self.least_before_ns = self.least_after_ns = inf
        self._wires, self._enable, self._lines = probes.replay.wires, enable, lines
        self._changed_at = self._disabled_at = -inf
        self._lit: deque[tuple[float, tuple[int, ...]]] = deque(maxlen=keep)
        self._wires.watch(enable, self._on_enable)
        for pin in lines:
            self._wires.watch(pin, self._on_line)

    def lit_between(self, start_ns: float, end_ns: float) -> int:
        return len({row for time_ns, row in self._lit if start_ns <= time_ns < end_ns})

    def _on_line(self, time_ns: float, level: int) -> None:
        self._changed_at = time_ns
        if self._wires.level(self._enable):
            self.least_before_ns = min(self.least_before_ns, time_ns - self._disabled_at)
        else:
            self.least_after_ns = 0
            self._note_row(time_ns)

    def _on_enable(self, time_ns: float, level: int) -> None:
        if level:
            self._disabled_at = time_ns
        else:
            self.least_after_ns = min(self.least_after_ns, time_ns - self._changed_at)
            self._note_row(time_ns)

    def _note_row(self, time_ns: float) -> None:
        row = tuple(map(self._wires.level, self._lines))
        if not self._lit or self._lit[-1][1] != row:
            self._lit.append((time_ns, row))


def _lit_ns(scan: Scan) -> NDArray[np.float64]:
    return scan.light * (scan.end_ns - scan.start_ns)


class _EnoughError(Exception):
    """Ends a replay early."""


def _clocks_per_latch(request: Request) -> int:
    """The usual number near the start of the capture, or 0."""
    if not request.path.is_file():
        raise ValueError(f"{request.path} can be read only once: give --count")
    loads = [0]

    def on_clock(time_ns: float, level: int) -> None:
        loads[-1] += level

    def on_latch(time_ns: float, level: int) -> None:
        if level and loads[-1]:
            if len(loads) > _LOADS_COUNTED:
                raise _EnoughError
            loads.append(0)

    with Replay(request.path, request.sample_rate) as replay, suppress(_EnoughError):
        probes = Probes(replay, request)
        replay.wires.watch(probes.pins("clock")[0], on_clock)
        replay.wires.watch(probes.pins("latch")[0], on_latch)
        probes.play()
    # The capture may begin in the middle of the first, and end in the middle of the last.
    return Counter(loads[1:-1] or loads[:-1] or [0]).most_common(1)[0][0]
