"""Chooses what scans a display: PIO where it can, and otherwise Python."""

from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers.geometry import Geometry
    from ledchain._registers.wiring import Wiring
    from ledchain._types import Facts, Scanner


def make_scanner(
    wiring: "Wiring",
    geometry: "Geometry",
    frames: "list[bytearray]",
    depth: int,
    settle_us: float,
    refresh_rate: "float | None",
) -> "Scanner":
    port, rows = wiring.pins.port, geometry.rows
    backend = port.pio()
    if wiring.clock is None or not backend:
        from ledchain._registers.software import SoftwareScanner

        if refresh_rate is not None:
            raise ValueError(
                f"refresh_rate={refresh_rate} needs PIO: leave it out, and a software scan runs"
                " as fast as it can"
            )
        return SoftwareScanner(wiring, geometry, frames, depth, settle_us)
    from ledchain_pio import Wiring as MachinePins
    from ledchain_pio import scan
    from ledchain_pio.scan_timing import Timing

    assert wiring.enable is not None
    if wiring.spread:
        pins, levels = wiring.spread.machine_pins, list(map(wiring.spread.word, rows.levels))
    else:
        lines, data = list(map(int, rows.gpios)), list(map(int, wiring.data))
        row_pins = MachinePins(lines, rows.idle, int(wiring.latch), int(wiring.enable))
        pins, levels = (row_pins, MachinePins(data, side=int(wiring.clock))), rows.levels
    size, hz = (geometry.columns, rows.count, depth), port.cpu_hz()
    timing = Timing(
        wiring.chip, *size, hz, wiring.baudrate, settle_us, refresh_rate, rows.steps, rows.step_ns
    )
    inversions = geometry.invert_data, geometry.invert_enable
    scanner = scan.Scanner(backend, timing, frames, pins, levels, inversions, port, TICKS_MASK)
    scanner.start_up = wiring.start_up
    return scanner


def describe(wiring: "Wiring", geometry: "Geometry", scanner: "Scanner", depth: int) -> "Facts":
    from ledchain._registers import facts

    return facts.describe(wiring, geometry, scanner, depth)
