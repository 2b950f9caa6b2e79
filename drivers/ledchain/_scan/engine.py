"""Turns the canvas into bit planes, and has a scanner show them."""

from array import array

from ledchain import _checks, _levels, _pins, _power, _runtime

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ledchain._scan.geometry import Geometry
    from ledchain._shifter import Wiring

_kernels = _runtime.kernels("planes")


class Scanned:
    """The engine of a `Panel`, and of a `Chain` with grey levels.

    A scanner lights the lowest bit for a `unit` of time, here in sixteenths of its ticks.
    """

    def __init__(
        self,
        canvas: "Any",
        wiring: "Wiring",
        geometry: "Geometry",
        depth: int,
        refresh_rate: "float | None",
        settle_us: float,
        output_milliamps: float,
    ) -> None:
        if wiring.enable is None:
            raise ValueError("enable=None: grey levels and scanning need the chips' enable pin")
        if refresh_rate is not None:
            refresh_rate = _checks.number("refresh_rate", refresh_rate, 1, 1_000_000)
        self.geometry = geometry
        self.depth = depth
        self._canvas = canvas
        self._output_milliamps = output_milliamps
        rows, columns = geometry.rows.count, geometry.columns
        frames = [bytearray(rows * depth * columns), bytearray(rows * depth * columns)]
        levels = bytearray(geometry.lanes * rows * columns)
        self._grey = None if geometry.order else bytearray(len(canvas) // 4)
        source = self._grey or canvas
        self._encoder = _levels.Encoder(
            source, [levels], geometry.runs(), (1 << depth) - 1, _kernels.Lookup
        )
        self._planes = _kernels.Planes(levels, frames, geometry.lanes, columns, depth)
        self._selection = _RowSelection(geometry, levels) if geometry.rows.outputs else None
        self._frames = frames
        self._wiring = wiring
        self._asked = refresh_rate, settle_us
        self._scanner = _make_scanner(wiring, geometry, frames, depth, refresh_rate, settle_us)
        self._scanning = False
        self._turn = 0
        self._wanted = self._next_unit = self._unit = 0
        self._allowance: "int | None" = None  # the most that unit times load may be
        self._limited = False

    @property
    def refresh_rate(self) -> float:
        return self._scanner.refresh_rate

    @property
    def patience_ms(self) -> int:
        """A narrow chain has up to 13 scans queued in its FIFO, and two frames may be due."""
        return 200 + int(32_000 / (self._scanner.refresh_rate or 1))

    def admit(self, name: str, value: "Any") -> None:
        """A scan can meet every light setting."""

    def relight(self, light: "dict[str, Any]") -> None:
        """Dim by shortening the pulses, which keeps every level, as far as the chips allow."""
        scanner = self._scanner
        wanted = 16 * scanner.unit * light["brightness"]
        self._wanted = max(int(wanted), 16 * scanner.least)
        scale = min(1.0, wanted / self._wanted)
        if self.depth == 1:
            scale = 1.0 if wanted else 0.0
        scales = [scale] if self._grey else _levels.channel_scales(scale, light["white_balance"])
        budget = self._allowance = None
        self._limited = light["max_milliamps"] is not None
        if self._limited:
            allowance = int(light["max_milliamps"] * 16 * scanner.frame / self._output_milliamps)
            if self.depth == 1:  # there are no levels to lower
                self._allowance = allowance
            else:
                budget = allowance // self._wanted
        self._encoder.configure(light["gamma"], scales, budget)

    def open(self) -> None:
        self._scanning = True
        self._scanner.open()

    def pause(self) -> None:
        """Stop with zeros latched, which are dark even if enable floats."""
        if self._scanning and self._scanner.runs_alone:
            if self._unit:
                spare, zeros = self._frames[1 - self._turn], bytes(self.geometry.columns)
                for at in range(0, len(spare), len(zeros)):
                    spare[at : at + len(zeros)] = zeros
                self._scanner.play(1 - self._turn)
            self._scanner.close()
            self._scanning = False

    def resume(self, light: "dict[str, Any]") -> None:
        """Scan the same picture again, with timing for the clock as it is now."""
        before = self._scanner
        if not before.runs_alone:
            before.retime()
            return
        refresh_rate, settle_us = self._asked
        parts = self._wiring, self.geometry, self._frames, self.depth
        try:
            scanner = _make_scanner(*parts, refresh_rate, settle_us)
        except ValueError:  # this clock is too slow for that rate
            scanner = _make_scanner(*parts, None, settle_us)
        self._scanner = scanner
        unit = self._unit * scanner.frame // before.frame  # for the same light
        self._unit = 0
        self.relight(light)
        try:
            self.open()
        except BaseException:
            self.pause()
            raise
        if unit >= 16 * scanner.least or (unit and not self._limited):
            self._unit = max(16 * scanner.least, min(unit, 16 * scanner.unit))
            scanner.set_unit(self._unit)
            scanner.play(self._turn)

    def encode(self) -> None:
        if self._grey:
            _kernels.brightest(self._canvas, self._grey)
        self._encoder.encode()
        self._next_unit = self._wanted if self._allowance is None else self._affordable_unit()

    def show(self, wait: "Callable[[], None]") -> None:
        unit = self._next_unit
        turn = 1 - self._turn
        if self._selection:
            self._selection.around(self._planes, turn)
        else:
            self._planes.run(turn)
        # Under a limit, neither picture may be scanned with the other's longer pulses.
        scanner = self._scanner
        if not self._limited or not 0 < self._unit < unit:
            scanner.set_unit(unit)
            if self._limited and unit < self._unit:
                wait()
        scanner.play(turn)
        self._turn = turn
        if self._limited and 0 < self._unit < unit:
            wait()
            scanner.set_unit(unit)
        self._unit = unit

    def busy(self) -> bool:
        return self._scanner.busy()

    def hold(self, seconds: float) -> bool:
        return self._scanner.hold(seconds)

    def milliamps(self) -> float:
        lit_share = _power.total(self._encoder.levels[0]) * self._unit / (16 * self._scanner.frame)
        return lit_share * self._output_milliamps

    def close(self) -> None:
        self._scanner.close()

    def _affordable_unit(self) -> int:
        assert self._allowance is not None
        unit = min(self._wanted, self._allowance // max(1, _power.total(self._encoder.levels[0])))
        if unit < 16 * self._scanner.least:
            _power.limit(self._encoder.levels[0], 0)
            return 16 * self._scanner.least
        return unit


class _RowSelection:
    """Rows that a shift register in the chain selects. They are no load, so they come and go."""

    def __init__(self, geometry: "Geometry", levels: bytearray) -> None:
        pattern, run = geometry.row_selection()
        self._lookup = _levels.kernels.Lookup(bytearray(pattern), levels, [array("i", run)])
        self._off = bytearray(256)
        self._on = bytearray(256)
        self._on[1] = 255

    def around(self, planes: "Any", which: int) -> None:
        try:
            self._lookup.run(self._on, None, 0)
            planes.run(which)
        finally:
            self._lookup.run(self._off, None, 0)


def _make_scanner(
    wiring: "Wiring",
    geometry: "Geometry",
    frames: "list[bytearray]",
    depth: int,
    refresh_rate: "float | None",
    settle_us: float,
) -> "Any":
    port, rows = wiring.pins.port, geometry.rows
    if wiring.spi is not None or not port.pio():
        from ledchain._scan.software import SoftwareScanner

        if refresh_rate is not None:
            raise ValueError(
                f"refresh_rate={refresh_rate} needs PIO: leave it out, and a software scan runs"
                " as fast as it can"
            )
        return SoftwareScanner(wiring, geometry, frames, depth, settle_us)
    from ledchain_pio.scan import Scanner
    from ledchain_pio.scan_timing import Timing

    _pins.consecutive("data", wiring.data)
    _pins.consecutive("address" if rows.decoded else "row_pins", rows.gpios)
    columns, hz = geometry.columns, port.cpu_hz()
    timing = Timing(
        wiring.chip, columns, rows.count, depth, hz, wiring.baudrate, settle_us, refresh_rate
    )
    inversions = geometry.invert_data, geometry.invert_enable
    return Scanner(port.pio(), timing, frames, columns, wiring, rows, *inversions, port)
