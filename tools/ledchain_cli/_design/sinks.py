"""The design of a chain or panel of constant-current sinks."""

from argparse import Namespace

from ledchain import chips, electrical
from ledchain_cli._design import common, drivers
from ledchain_cli._design.circuit import Circuit
from ledchain_cli._design.report import Report

_ROUNDING = 1e-6
_TYPICAL = {
    chips.CS8818: "24.6 mA at 700 Ω, where its formula gives 25.5",
    chips.LD1018: "20 mA at 1 kΩ, where its formula gives 23.4",
}
_BORROWED = {
    "current": "Currents and heat are estimates: this datasheet has no Rext formula, so the"
    " CS8818's stands in.",
    "limits": "Limits are estimates: this chip's note rates no ground pin or package, so the"
    " CS8826's stand in.",
}


def design(circuit: Circuit, args: Namespace) -> Report:
    chip = circuit.chip
    report = Report(chip.name)
    report.notes += [_BORROWED[what] for what in circuit.ratings.borrowed]
    if chip in _TYPICAL:
        report.notes.append(
            f"Expect a little less current: the datasheet's table has {_TYPICAL[chip]}."
        )
    _conditions(report, circuit)
    common.check_logic(report, circuit.ratings, circuit.vdd, args.logic, can_lower_vdd=True)
    _resistors(report, circuit, args.rext)
    report.section("Each chip, with every output lit")
    _ground(report, circuit)
    _headroom(report, circuit)
    _heat(report, circuit)
    report.section("The whole display")
    if args.size:
        _panel(report, circuit, args)
    else:
        count = common.chain_length(report, chip, args)
        _supply(report, circuit, count, count * chip.outputs)
        drivers.chain(report, args.board, chip, count, args.depth or 1, args.refresh)
    return report


def _guessed(circuit: Circuit) -> bool:
    """Whether the current, and so all that follows from it, is an estimate."""
    return "current" in circuit.ratings.borrowed


def _conditions(report: Report, c: Circuit) -> None:
    report.section(f"{c.chip}, package {c.package}")
    report.line(
        "Chips",
        f"{c.vdd:g} V at {c.ambient:g} °C, lit {100 * c.duty:.3g}% of the time",
        package=c.package,
        vdd_volts=c.vdd,
        ambient_celsius=c.ambient,
        duty=c.duty,
    )
    drops = [f"{c.vf:g} V in the LED"]
    drops += [f"{c.vce:g} V in the row switch"] if c.vce else []
    drops += [f"{c.series:g} Ω with each LED"] if c.series else []
    drops += [f"{c.shared:g} Ω shared"] if c.shared else []
    report.line(
        "LEDs",
        f"{c.vled:g} V supply; {', '.join(drops)}",
        vled_volts=c.vled,
        vf_volts=c.vf,
        vce_volts=c.vce,
    )


def _resistors(report: Report, c: Circuit, given: float | None) -> None:
    report.section("Resistors")
    estimate = _guessed(c)
    ohms = given or electrical.rext(c.chip, c.milliamps, c.vdd)
    report.line(
        "Rext",
        f"{ohms:,.0f} Ω gives {c.milliamps:.1f} mA an output",
        estimate=estimate,
        rext_ohms=ohms,
        milliamps=c.milliamps,
    )
    least = c.ratings.milliamps[0]
    if round(c.milliamps, 1) < least:
        report.warn(
            "current", f"{c.milliamps:.1f} mA is below the least that it holds, {least} mA."
        )
    for series in () if given else ("E24", "E96"):
        ohms = electrical.standard_rext(c.chip, c.milliamps, c.vdd, series)
        milliamps = electrical.current(c.chip, ohms, c.vdd)
        figures = {f"{series.lower()}_ohms": ohms, f"{series.lower()}_milliamps": milliamps}
        text = f"{ohms:,} Ω gives {milliamps:.1f} mA"
        report.line(f"Nearest {series}", text, estimate=estimate, **figures)
    if c.vled - c.vce - c.vf <= electrical.headroom(c.chip, c.milliamps):
        return
    for name, label in (("series", "With each LED"), ("shared", "Or one a chip")):
        ohms, watts = electrical.series_resistor(
            c.chip, c.milliamps, c.vled, c.vf, vce=c.vce, shared=name == "shared"
        )
        rounded_down = int(100 * ohms + _ROUNDING) / 100
        text = f"optional, to take heat: up to {rounded_down:g} Ω, which sheds {watts:.3f} W"
        report.line(
            label, text, estimate=estimate, **{f"{name}_ohms": ohms, f"{name}_watts": watts}
        )


def _judge(
    report: Report, c: Circuit, topic: str, load: float, limit: float, text: str, cure: str
) -> None:
    """`text` has a place for the verb, between the load and the limit."""
    if load > limit + _ROUNDING:
        report.fail(topic, f"{text.format('is above')}. {cure}")
    elif load * (1 + c.ratings.spread) > limit:
        spread = f"is within the chips' {c.ratings.spread:.0%} tolerance of"
        report.warn(topic, f"{text.format(spread)}. {cure}")


def _ground(report: Report, c: Circuit) -> None:
    load, limit = c.milliamps * c.chip.outputs, c.ratings.ground_milliamps
    report.line(
        "Ground pin",
        f"{load:.0f} mA of {limit} mA",
        estimate=bool(c.ratings.borrowed),
        ground_milliamps=load,
        ground_limit_milliamps=limit,
    )
    cure = f"Keep each output under {limit / c.chip.outputs:.3g} mA."
    _judge(report, c, "ground pin", load, limit, f"{load:.0f} mA {{}} its {limit} mA", cure)


def _headroom(report: Report, c: Circuit) -> None:
    vout, least = max(0.0, c.vout(c.chip.outputs)), electrical.headroom(c.chip, c.milliamps)
    report.line(
        "Headroom",
        f"{vout:.2f} V across an output, which needs {least:.1f} V",
        estimate=_guessed(c),
        vout_volts=vout,
        headroom_volts=least,
    )
    if vout < least - _ROUNDING:
        cure = "Use a smaller series resistor" if c.series or c.shared else "Raise --vled"
        report.warn(
            "headroom",
            f"{vout:.2f} V is less than {least:.1f} V, so the LEDs will be dim and uneven. {cure}.",
        )


def _heat(report: Report, c: Circuit) -> None:
    estimate = bool(c.ratings.borrowed)
    watts = electrical.dissipation(c.chip, c.milliamps, c.heating_vout, duty=c.duty, vdd=c.vdd)
    limits = {
        name: electrical.max_dissipation(c.chip, name, c.ambient) for name in c.ratings.packages
    }
    limit = limits[c.package]
    part_lit = (
        " at its worst, part lit" if c.heating_vout > c.vout(c.chip.outputs) + _ROUNDING else ""
    )
    report.line(
        "Heat",
        f"{watts:.2f} W of {limit:.2f} W{part_lit}",
        estimate=estimate,
        watts=watts,
        watts_limit=limit,
    )
    safe = {name: c.safe_milliamps(name, c.duty) for name in limits}
    report.line(
        "Safe current",
        ", ".join(f"{name} {milliamps:.1f} mA" for name, milliamps in safe.items()),
        estimate=estimate,
        safe_milliamps=safe[c.package],
        safe_milliamps_by_package={name: round(value, 3) for name, value in safe.items()},
    )
    cooler = [name for name in limits if limits[name] >= watts * (1 + c.ratings.spread)]
    cure = "Lower --current or --vled, or fit a resistor (--series or --shared)"
    cure += f", or use package {' or '.join(cooler)}." if cooler else "."
    text = f"{watts:.2f} W {{}} the {limit:.2f} W of package {c.package} at {c.ambient:g} °C"
    _judge(report, c, "heat", watts, limit, text, cure)


def _supply(report: Report, c: Circuit, count: int, lit: int) -> None:
    own = count * electrical.supply_current(c.chip, c.milliamps)
    common.size_supply(report, lit * c.milliamps + own, _guessed(c))


def _panel(report: Report, c: Circuit, args: Namespace) -> None:
    rows, lanes, columns, count = common.panel_shape(report, c.chip, args)
    row_amps = lanes * args.size[0] * c.milliamps / 1000 / (2 if lanes == 6 else 1)
    report.line(
        "A row of LEDs",
        f"{row_amps:.2f} A through its switch; an LED's mean is under {c.milliamps / rows:.2f} mA",
        estimate=_guessed(c),
        row_amps=row_amps,
    )
    _supply(report, c, count, lanes * columns)
    if rows > 1 and c.duty < 1:
        report.warn(
            "duty",
            "scanning does not rest the chips, which sink one row after another. Leave --duty out"
            " unless the brightness is always that low.",
        )
    drivers.panel(report, args, c.chip, rows, lanes)
