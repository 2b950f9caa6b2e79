"""What the simulator is told of a chain or a panel. No other program loads this."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers.cascade import Cascade
    from ledchain._registers.geometry import Geometry
    from ledchain._types import Facts, Scanner


def of_cascade(cascade: "Cascade") -> "Facts":
    return {
        "chip": cascade.chip,
        "count": cascade.count,
        "data": cascade.data,
        "clock": cascade.clock,
        "latch": cascade.latch,
        "enable": cascade.enable,
        "spi": cascade.spi,
    }


def of_scan(cascade: "Cascade", geometry: "Geometry", scanner: "Scanner", depth: int) -> "Facts":
    rows, rate = geometry.rows, scanner.refresh_rate if scanner.runs_alone else None
    tick_ns = 1e9 / rate / scanner.frame if rate else 1000
    facts = of_cascade(cascade)
    facts.update(
        kind="scan",
        depth=depth,
        columns=geometry.columns,
        runs=geometry.runs(),
        coloured=bool(geometry.order),
        invert_data=geometry.invert_data,
        invert_enable=geometry.invert_enable,
        rows=rows.count,
        address=rows.gpios if rows.decoded else [],
        row_pins=[] if rows.decoded else rows.gpios,
        row_outputs=list(rows.outputs),
        rows_active_low=rows.active_low,
        row_driver=rows.driver and dict(rows.driver.__dict__),
        row_steps=rows.steps,
        bits=cascade.spread and (cascade.spread.lane_bits, cascade.spread.row_bits),
        shuffle=list(geometry.shuffle or ()),
        ticks=scanner.pulses(),
        tick_ns=tick_ns,
        full_ns=tick_ns * scanner.unit * ((1 << depth) - 1),
        pass_ns=1e9 / rate if rate else 0,
    )
    return facts
