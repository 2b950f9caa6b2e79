"""Chooses what scans a display: PIO where it can, and otherwise Python."""

from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain_pio import MachinePins, scan
from ledchain_pio.scan_timing import Timing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers.cascade import Cascade
    from ledchain._registers.geometry import Geometry
    from ledchain._types import Scanner


def make_scanner(
    cascade: "Cascade",
    geometry: "Geometry",
    frames: "list[bytearray]",
    depth: int,
    settle_us: float,
    refresh_rate: "float | None",
    before: "Scanner | None",
) -> "Scanner":
    # A panel's deepest calls begin here. CircuitPython's stack is small, so they are made in turn.
    backend = late.pio
    if cascade.clock is None or not backend:
        if refresh_rate is not None:
            raise ValueError(
                f"refresh_rate={refresh_rate} needs PIO: leave it out, and a software scan runs"
                " as fast as it can"
            )
        return late.software.SoftwareScanner(cascade, geometry, frames, depth, settle_us)
    timing = _timing(cascade, geometry, depth, settle_us)
    timing.fit(refresh_rate)
    group = scan.machines(
        backend, timing, _pins(cascade, geometry), geometry.invert_data, geometry.invert_enable
    )
    levels = geometry.rows.levels
    if cascade.spread:
        levels = list(map(cascade.spread.word, levels))
    return scan.Scanner(
        group,
        late.pio_loop.Loop,
        timing,
        frames,
        levels,
        cascade.start_up,
        cascade.pins.port,
        TICKS_MASK,
        before,  # pyright: ignore[reportArgumentType]
    )


def _timing(cascade: "Cascade", geometry: "Geometry", depth: int, settle_us: float) -> "Timing":
    rows, hz = geometry.rows, cascade.pins.port.cpu_hz()
    size, steps = (geometry.columns, rows.count, depth), (rows.steps, rows.step_ns)
    return Timing(cascade.chip, size, hz, cascade.baudrate, settle_us, steps)


def _pins(cascade: "Cascade", geometry: "Geometry") -> "tuple[MachinePins, MachinePins]":
    """Those of the row machine, and of the column machine."""
    if cascade.spread:
        return cascade.spread.machine_pins
    assert cascade.clock is not None and cascade.enable is not None
    lines, data = list(map(int, geometry.rows.gpios)), list(map(int, cascade.data))
    rows = MachinePins(lines, geometry.rows.idle, int(cascade.latch), int(cascade.enable))
    return rows, MachinePins(data, side=int(cascade.clock))
