"""What the designs have in common: ratings, logic levels, sizes and the supply."""

from argparse import Namespace

from ledchain.chips import ShiftRegister
from ledchain.electrical import Ratings
from ledchain_cli._design.report import Report
from ledchain_cli.errors import CommandError

_GPIO_VOLTS = 3.3
_MOST_ROWS = 256
_SUPPLY_LOAD = 0.8  # of its rating


def require(option: str, value: float, span: tuple[float, float], unit: str, what: str) -> None:
    least, most = span
    if not least <= value <= most:
        raise CommandError(
            f"{option} {value:g} {unit} is outside {what}: use {least:g} to {most:g} {unit}"
        )


def require_positive(args: Namespace, *options: str) -> None:
    for option in options:
        if (getattr(args, option) or 0) < 0:
            raise CommandError(f"--{option} {getattr(args, option):g}: use 0 or more")


def require_conditions(chip: str, ratings: Ratings, vdd: float, ambient: float) -> None:
    require("--vdd", vdd, ratings.vdd, "V", f"the {chip}'s supply range")
    require("--ambient", ambient, ratings.ambient, "°C", f"the {chip}'s operating range")


def check_logic(
    report: Report, ratings: Ratings, vdd: float, logic: float | None, can_lower_vdd: bool = False
) -> None:
    logic = _GPIO_VOLTS if logic is None else logic
    least, most = round(ratings.logic_high * vdd, 6), round(vdd + ratings.overdrive, 6)
    report.line(
        "Logic high",
        f"{logic:g} V, where the inputs need {least:.2f} to {most:.2f} V",
        logic_volts=logic,
        logic_high_volts=least,
    )
    if logic > most:
        report.fail("logic", f"{logic:g} V is above the {most:.2f} V that an input survives.")
    elif logic < least:
        other = ", or run the chips at 3.3 V" if can_lower_vdd else ""
        report.warn(
            "logic",
            f"{logic:g} V is below the {least:.2f} V of a logic high. Fit a 74AHCT541"
            f" (then give --logic {vdd:g}){other}.",
        )


def size_supply(report: Report, milliamps: float, estimate: bool = False) -> None:
    amps = milliamps / 1000
    report.line(
        "Supply",
        f"{amps:.2f} A with everything lit; choose {amps / _SUPPLY_LOAD:.2f} A or more",
        estimate=estimate,
        peak_amps=amps,
        supply_amps=amps / _SUPPLY_LOAD,
    )


def chain_length(report: Report, chip: ShiftRegister, args: Namespace) -> int:
    count = args.count or 1
    report.line("Chain", f"{count} chip(s), {count * chip.outputs} outputs", chips=count)
    return count


def panel_shape(report: Report, chip: ShiftRegister, args: Namespace) -> tuple[int, int, int, int]:
    """The rows scanned, the data lines, the LEDs that each lights at a time, and all the chips."""
    (width, height), lanes = args.size, args.lanes or 1
    if lanes not in (1, 3, 6):
        raise CommandError(f"--lanes {lanes}: use 1 (one colour), 3 (RGB) or 6 (RGB, two halves)")
    if lanes == 6 and height % 2:
        raise CommandError(f"--size {width}x{height}: six lanes need an even height")
    lane_height = height // 2 if lanes == 6 else height
    rows = args.rows or lane_height
    if rows > _MOST_ROWS:
        raise CommandError(f"{rows} rows are too many to scan: give --rows {_MOST_ROWS} or fewer")
    if lane_height % rows:
        raise CommandError(
            f"--rows {rows}: use {lane_height}, the rows on a data line, or a factor of it"
        )
    columns = width * lane_height // rows
    count = lanes * -(-columns // chip.outputs)
    report.line(
        "Panel",
        f"{width}×{height} on {lanes} data line(s), 1/{rows} scan, {count} chip(s)",
        width=width,
        height=height,
        lanes=lanes,
        rows=rows,
        chips=count,
    )
    return rows, lanes, columns, count
