"""How much current a frame would draw, and how to cap it, for each kind of engine.

An engine's load is a whole number in proportion to its current. These are no methods of the
engines, so that only a program that limits a layout holds them.
"""

from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers.scanned import Scanned
    from ledchain._registers.switched import Switched
    from ledchain._strips.engine import StripEngine
    from ledchain._types import Engine


class Gauge:
    """As it is, that of a `Canvas`, which draws nothing."""

    has_levels = False  # whether part of the display can be dimmed, through its pixels
    own: "int | None" = None  # the load that the display's own limit allows

    def calibrate(self) -> float:
        """Follow a `relight`. Returns the milliamps of a load of 1."""
        return 1.0

    def prepare(self, milliamps: float) -> None:
        """Get ready to dim to a limit, or raise ValueError."""

    def begin(self) -> None:
        """Note where the dither stands: each `load` starts from there."""

    def rewind(self) -> None:
        """Put the dither back there."""

    def load(self, cap: "int | None") -> int:
        """Encode a frame, dimmed to `cap`."""
        return 0

    def weight(self, factor: int) -> int:
        """The 256ths to take off each pixel, so that `factor` 4096ths of its light are left."""
        return 256


class _Levels(Gauge):
    has_levels = True

    def __init__(self, engine: "StripEngine | Scanned") -> None:
        self._engine, self._encoder = engine, engine._encoder
        self._phase = None
        self._encoder.total()  # loads its kernel now, as a frame may not allocate

    def begin(self) -> None:
        self._phase = self._encoder._dither_phase

    def rewind(self) -> None:
        self._encoder._dither_phase = self._phase

    def load(self, cap: "int | None") -> int:
        self.rewind()
        self._encoder._budget = cap
        self._engine.encode()
        return self._encoder.total(self._spare())

    def weight(self, factor: int) -> int:
        kept, bit = 0, 128
        while bit:  # the greatest level that gamma takes to no more than `factor`
            if self._encoder._curve[kept + bit] <= factor * 0xFF00 >> 12:
                kept += bit
            bit >>= 1
        return 255 - kept  # which takes a level of 255 to `kept`

    def _spare(self) -> int:
        return 0


class _OfStrip(_Levels):
    _engine: "StripEngine"  # pyright: ignore[reportIncompatibleVariableOverride]

    def calibrate(self) -> float:
        self.own = self._encoder._budget
        return self._engine._chip.milliamps / 255

    def _spare(self) -> int:
        return 1 - self._engine._turn & self._engine._each_own


class _OfGreyScan(_Levels):
    _engine: "Scanned"  # pyright: ignore[reportIncompatibleVariableOverride]

    def calibrate(self) -> float:
        scan = self._engine
        self.own = self._encoder._budget
        return scan._wanted * scan._output_milliamps / (16 * scan._scanner.frame)


class _OfOnOffScan(Gauge):
    def __init__(self, scan: "Scanned") -> None:
        self._scan = scan
        scan._encoder.total()

    def calibrate(self) -> float:
        scan = self._scan
        self.own = scan._allowance
        return scan._output_milliamps / (16 * scan._scanner.frame)

    def load(self, cap: "int | None") -> int:
        scan = self._scan
        scan._allowance = cap
        scan.encode()
        return scan._encoder.total() * scan._next_unit


class _OfSwitched(Gauge):
    def __init__(self, chain: "Switched") -> None:
        self._chain, self._pack = chain, late.bit_kernels.pack

    def calibrate(self) -> float:
        self.own = self._chain._budget
        return self._chain._output_milliamps / 65535

    def prepare(self, milliamps: float) -> None:
        chain = self._chain
        if milliamps and chain._cascade.enable is None:
            raise ValueError(
                f"max_milliamps={milliamps} needs PWM on the chips' enable input:"
                " wire it and give enable="
            )
        if milliamps and chain._enable:
            chain._start_dimmer()

    def load(self, cap: "int | None") -> int:
        chain = self._chain
        chain._budget = cap
        load = self._pack(chain._canvas, chain._bits) * chain._wanted
        return load if cap is None else min(load, cap)


def gauge_of(engine: "Engine") -> Gauge:
    if hasattr(engine, "depth"):
        scan: "Scanned" = engine  # pyright: ignore[reportAssignmentType]
        scan.has_outer_limit = True
        return _OfGreyScan(scan) if scan.depth > 1 else _OfOnOffScan(scan)
    if hasattr(engine, "_encoder"):
        return _OfStrip(engine)  # pyright: ignore[reportArgumentType]
    if hasattr(engine, "_cascade"):
        return _OfSwitched(engine)  # pyright: ignore[reportArgumentType]
    return Gauge()
