"""The design of a chain or panel of 74HC595, where a resistor with each LED sets its current."""

from argparse import Namespace

from ledchain import chips, electrical
from ledchain_cli._design import common, drivers
from ledchain_cli._design.report import Report
from ledchain_cli.errors import CommandError

_DEFAULT_VF = 2.0
_OUTPUT_MILLIAMPS = 35  # the absolute greatest of one output,
_SUPPLY_PIN_MILLIAMPS = 70  # and of VCC or ground


class _Ratings(electrical.Ratings):
    vdd = 2.0, 6.0
    overdrive = 0.5


def design(chip: chips.ShiftRegister, args: Namespace) -> Report:
    common.require_conditions(chip.name, _Ratings(), args.vdd, args.ambient)
    common.require_positive(args, "vf", "vce", "series", "logic")
    report = Report(chip.name)
    report.section(chip.name)
    common.check_logic(report, _Ratings(), args.vdd, args.logic, can_lower_vdd=True)
    milliamps = _resistor(report, chip, args)
    load, limit = milliamps * chip.outputs, _SUPPLY_PIN_MILLIAMPS
    report.line(
        "Supply pins",
        f"{load:.0f} mA of {limit} mA, with every output lit",
        ground_milliamps=load,
        ground_limit_milliamps=limit,
    )
    if load > limit:
        report.fail(
            "supply pins",
            f"{load:.0f} mA is above their {limit} mA. Keep each output under"
            f" {limit / chip.outputs:g} mA, or use a constant-current chip such as the CS8818.",
        )
    report.notes.append("An output drops some voltage itself, so expect a little less current.")
    report.section("The whole display")
    if args.size:
        rows, lanes, columns, _ = common.panel_shape(report, chip, args)
        common.size_supply(report, lanes * columns * milliamps)
        drivers.panel(report, args, chip, rows, lanes)
    else:
        count = common.chain_length(report, chip, args)
        common.size_supply(report, count * load)
        drivers.chain(report, args.board, chip, count, args.depth or 1, args.refresh)
    return report


def _resistor(report: Report, chip: chips.ShiftRegister, args: Namespace) -> float:
    """The mA in each LED."""
    drop = (_DEFAULT_VF if args.vf is None else args.vf) + (args.vce or 0)
    volts = args.vdd - drop
    if volts <= 0:
        raise CommandError(f"--vdd {args.vdd:g} V cannot light these LEDs: use over {drop:g} V")
    if args.series is None:
        milliamps = chip.milliamps if args.current is None else args.current
        span = 0.1, _OUTPUT_MILLIAMPS
        common.require("--current", milliamps, span, "mA", f"the {chip}'s output range")
        ohms = 1000 * volts / milliamps
    elif args.current is not None:
        raise CommandError("--series sets the current: give it or --current, not both")
    else:
        ohms, least = args.series, 1000 * volts / _OUTPUT_MILLIAMPS
        if ohms < least:
            raise CommandError(
                f"--series {ohms:g} Ω passes more than an output's {_OUTPUT_MILLIAMPS} mA:"
                f" use {int(least) + 1} Ω or more"
            )
        milliamps = 1000 * volts / ohms
    report.line(
        "With each LED",
        f"{ohms:,.0f} Ω gives {milliamps:.1f} mA with {volts:.3g} V across it",
        series_ohms=ohms,
        milliamps=milliamps,
    )
    return milliamps
