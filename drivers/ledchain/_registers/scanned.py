"""Turns the canvas into bit planes, for a scanner to show."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._encode import Encoder, channel_scales
from ledchain._registers.geometry import Geometry
from ledchain._registers.rows import Rows
from ledchain._registers.scanners import make_scanner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain._core.light import LightSettings
    from ledchain._registers.cascade import Cascade
    from ledchain._types import Buffer, Facts, Scanner

_kernels = late.plane_kernels


class Scanned:
    """The engine of a `Panel`, and of a `Chain` with grey levels.

    A scanner lights the lowest bit for a `unit` of time, here in sixteenths of its ticks.
    """

    has_outer_limit = False  # whether a layout limits its current

    def __init__(
        self,
        canvas: "Buffer",
        cascade: "Cascade",
        geometry: "Geometry",
        depth: int,
        refresh_rate: "float | None",
        settle_us: float,
        output_milliamps: float,
    ) -> None:
        if cascade.enable is None:
            raise ValueError("enable=None: grey levels and scanning need the chips' enable pin")
        if refresh_rate is not None:
            refresh_rate = checks.number("refresh_rate", refresh_rate, 1, 1_000_000)
        self.geometry = geometry
        self.depth = depth
        self._canvas = canvas
        self._output_milliamps = output_milliamps
        self._grey = None if geometry.order else bytearray(len(canvas) // 4)
        self._make_buffers(geometry, depth)  # apart, for a small stack
        self._cascade = cascade
        self._settle_us, self._asked_rate = settle_us, refresh_rate
        self._scanner = self._make_scanner(refresh_rate, None)
        self._scanning = False
        self._turn = 0
        self._wanted = self._next_unit = self._unit = 0
        self._allowance: "int | None" = None  # the most that unit times load may be
        self._limited = False

    @property
    def refresh_rate(self) -> "float | None":
        return self._scanner.refresh_rate

    def relight(self, light: "LightSettings") -> None:
        """Dim by shortening the pulses, which keeps every level, as far as the chips allow."""
        scanner = self._scanner
        wanted = 16 * scanner.unit * light.brightness
        self._wanted = max(int(wanted), 16 * scanner.least)
        scale = min(1.0, wanted / self._wanted)
        if self.depth == 1:
            scale = 1.0 if wanted else 0.0
        scales = [scale] if self._grey else channel_scales(scale, light.white_balance)
        budget = self._allowance = None
        self._limited = self.has_outer_limit or light.max_milliamps is not None
        if light.max_milliamps is not None:
            allowance = int(light.max_milliamps * 16 * scanner.frame / self._output_milliamps)
            if self.depth == 1:  # there are no levels to lower
                self._allowance = allowance
                self._encoder.total()  # loads its kernel now, as a frame may not allocate
            else:
                budget = allowance // self._wanted
        self._encoder.configure(light.gamma, scales, budget)

    def open(self, settle: "Callable[[], None]") -> None:
        self._settle = settle
        self._scanning = True
        self._scanner.open()

    def pause(self) -> bool:
        """Stop with zeros latched, which are dark even if enable floats."""
        if self._scanning and self._scanner.runs_alone:
            if self._unit:
                spare, zeros = self._frames[1 - self._turn], bytes(self.geometry.columns)
                for at in range(0, len(spare), len(zeros)):
                    spare[at : at + len(zeros)] = zeros
                self._scanner.play(1 - self._turn)
            self._scanner.close()
            self._scanning = False
        return True

    def retime(self, light: "LightSettings") -> None:
        if not self._scanner.runs_alone:
            self._scanner.retime()
            return
        self.pause()
        before = self._scanner
        try:
            scanner = self._make_scanner(self._asked_rate, before)
        except ValueError:  # this clock is too slow for that rate
            scanner = self._make_scanner(None, before)
        self._scanner = scanner
        unit = self._unit * scanner.frame // before.frame  # for the same light
        self._unit = 0
        self.relight(light)
        try:
            self.open(self._settle)
        except BaseException:
            self.pause()
            raise
        if unit >= 16 * scanner.least or (unit and not self._limited):
            self._unit = max(16 * scanner.least, min(unit, 16 * scanner.unit))
            scanner.set_unit(self._unit)
            scanner.play(self._turn)

    def read_from(self, canvas: "Buffer") -> None:
        if not self._grey:
            self._encoder.read_from(canvas)
        self._canvas = canvas

    def encode(self) -> None:
        if self._grey:
            _kernels.brightest(self._canvas, self._grey)
        self._encoder.encode()
        self._next_unit = self._wanted if self._allowance is None else self._affordable_unit()

    def send(self) -> None:
        unit, turn = self._next_unit, 1 - self._turn
        self._planes.run(turn)
        # Under a limit, neither picture may be scanned with the other's longer pulses.
        scanner = self._scanner
        if not self._limited or not 0 < self._unit < unit:
            scanner.set_unit(unit)
            if self._limited and unit < self._unit:
                self._settle()
        scanner.play(turn)
        self._turn = turn
        if self._limited and 0 < self._unit < unit:
            self._settle()
            scanner.set_unit(unit)
        self._unit = unit

    def busy(self) -> bool:
        return self._scanner.busy()

    def hold(self, seconds: float) -> bool:
        """Whether Python does the scan, and so has passed the time itself."""
        self._scanner.hold(seconds)
        return not self._scanner.runs_alone

    def milliamps(self) -> float:
        lit_share = self._encoder.total() * self._unit / (16 * self._scanner.frame)
        return lit_share * self._output_milliamps

    def close(self) -> None:
        self._scanner.close()

    def describe(self) -> "Facts":
        facts = late.facts.of_scan(self._cascade, self.geometry, self._scanner, self.depth)
        facts["milliamps"] = self._output_milliamps
        return facts

    def _make_buffers(self, geometry: "Geometry", depth: int) -> None:
        lane_size, lanes = geometry.rows.count * geometry.columns, max(geometry.lane_bits) + 1
        self._frames = [bytearray(depth * lane_size), bytearray(depth * lane_size)]
        levels = [bytearray(lanes * lane_size) for _ in range(0, depth, 8)]
        geometry.straighten()
        runs = [geometry.on_its_pin(run) for run in geometry.runs()]
        if depth > 8:
            self._encoder = late.deep.DeepEncoder(self._grey or self._canvas, levels, runs, depth)
        else:
            self._encoder = Encoder(self._grey or self._canvas, levels, runs, (1 << depth) - 1)
        sent = [bytearray(lanes * lane_size) for _ in levels] if geometry.shuffle else levels
        self._planes = _kernels.Planes(sent, self._frames, lanes, geometry.columns, depth)
        if geometry.shuffle or geometry.rows.outputs:
            self._planes = late.stages.staged(self._planes, geometry, levels, sent)

    def _make_scanner(self, refresh_rate: "float | None", before: "Scanner | None") -> "Scanner":
        scanner = make_scanner(
            self._cascade,
            self.geometry,
            self._frames,
            self.depth,
            self._settle_us,
            refresh_rate,
            before,
        )
        # A narrow chain has up to 13 scans queued in its FIFO, and two frames may be due.
        self.patience_ms = 200 + int(32_000 / (scanner.refresh_rate or 1))
        return scanner

    def _affordable_unit(self) -> int:
        assert self._allowance is not None
        unit = min(self._wanted, self._allowance // max(1, self._encoder.total()))
        if unit < 16 * self._scanner.least:
            self._encoder.limit(0, 0)
            return 16 * self._scanner.least
        return unit


def single_row(
    canvas: "Buffer", cascade: "Cascade", depth: int, refresh_rate: "float | None", milliamps: float
) -> Scanned:
    """The engine of a `Chain` with grey levels."""
    line = Geometry(cascade.chip, len(canvas) // 4, 1, Rows(cascade.pins, 1))
    return Scanned(canvas, cascade, line, depth, refresh_rate, 0, milliamps)
