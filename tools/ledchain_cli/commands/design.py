"""Size a circuit's resistors and supply, and check it against the chip's ratings.

  ledchain design cs8826an --current 20mA --vf 2,1V --count 4
  ledchain design ld1018 --rext 1k2 --size 32x16 --plot ld1018.png
  ledchain design 74hc595 --count 2 --series 470
  ledchain design hub75 --size 64x32 --wall 2x1
  ledchain design ws2818 --count 300

The exit status is 0 for a design within its ratings, with or without warnings, and 1 for one
that is unsafe or refused.
"""

import argparse
import warnings
from pathlib import Path

from ledchain import chips
from ledchain.chips import _P10 as P10
from ledchain_cli._chip_names import Chip, chip_names, find_part
from ledchain_cli._design import values
from ledchain_cli._design.report import Report
from ledchain_cli.errors import CommandError

_OTHERS = {"APA102": chips.APA102, "SK9822": chips.SK9822, "P10": P10}
# The options that each kind of design takes, beside those that all of them do.
_STRIP = {"count", "lanes", "brightness"}
_CHAIN, _PANEL = {"count", "depth", "refresh"}, {"size", "lanes", "rows", "depth", "refresh"}
_LOGIC = {"current", "vf", "vce", "series"}
_SINK = _LOGIC | {"rext", "vled", "shared", "duty", "plot"}
_P10 = _CHAIN | {"current", "wall"}
_HUB75 = _P10 | {"size", "rows"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    names = ", ".join([*chip_names(), *_OTHERS])
    parser.add_argument("chip", metavar="CHIP", help=f"{names}; or with a package, as CS8826AN")
    add = parser.add_argument
    add("--count", type=values.whole, metavar="N", help="pixels on a pin (60), chips or panels (1)")
    add("--lanes", type=values.whole, metavar="N", help="data pins of a strip or panel (1)")
    add("--vdd", type=values.volts, default=5.0, metavar="V", help="the chips' supply (5V)")
    add("--logic", type=values.volts, metavar="V", help="the high level at their inputs (3.3V)")
    add("--ambient", type=values.celsius, default=25.0, metavar="C", help="air temperature (25C)")
    add("--board", choices=("pico", "pico2"), default="pico", help="RP2040 (pico) or RP2350")
    add("--json", action="store_true", help="print JSON in place of text")

    add = parser.add_argument_group("strips").add_argument
    add("--brightness", type=values.share, metavar="SHARE", help="the most that is used (100%%)")

    sinks = parser.add_argument_group("shift registers and panels")
    add = sinks.add_mutually_exclusive_group().add_argument
    add("--current", type=values.milliamps, metavar="MA", help="wanted in each output (20mA)")
    add("--rext", type=values.ohms, metavar="OHMS", help="or the resistor that sets it")
    add = sinks.add_argument
    add("--vled", type=values.volts, metavar="V", help="the LEDs' supply (5V)")
    add("--vf", type=values.volts, metavar="V", help="their forward voltage (2V)")
    add("--vce", type=values.volts, metavar="V", help="the drop in a row switch (0V)")
    add("--series", type=values.ohms, metavar="OHMS", help="a resistor fitted with each LED")
    add("--shared", type=values.ohms, metavar="OHMS", help="one fitted with all a chip's LEDs")
    add("--duty", type=values.share, metavar="SHARE", help="of the time an output sinks (100%%)")
    add("--size", type=values.size, metavar="WxH", help="of a panel, in place of --count")
    add("--wall", type=values.size, metavar="WxH", help="HUB75 or P10 panels across and down (1x1)")
    add("--rows", type=values.whole, metavar="N", help="rows that it scans (all on a data pin)")
    add("--depth", type=values.whole, metavar="BITS", help="of grey (a chain 1, a panel 8)")
    add("--refresh", type=values.hertz, metavar="HZ", help="a refresh rate to ask for")
    add("--plot", type=Path, metavar="FILE", help="draw the curves to a .png, .svg or .pdf")


def run(args: argparse.Namespace) -> int:
    chip, package = find_part(args.chip, **_OTHERS)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".* is an estimate")  # the report marks each one
            report = _design(chip, package, args)
    except ValueError as error:
        raise CommandError(str(error)) from None
    print(report.as_json() if args.json else report.as_text())
    return 0 if report.safe else 1


def _design(chip: "Chip | chips.TwoWire", package: str | None, args: argparse.Namespace) -> Report:
    from ledchain_cli._design import circuit, logic, plot, ready_made, sinks, strip

    if not isinstance(chip, chips.ShiftRegister):
        _check_options(args, _STRIP, f"the {chip.name}")
        return strip.design(chip, args)
    if chip is P10:
        _check_options(args, _P10, "a P10 panel")
        return ready_made.p10(chip, args)
    if chips.HUB75.name in (chip.name, chip.borrowed):
        _check_options(args, _HUB75, "a HUB75 panel")
        return ready_made.hub75(chip, args)
    shape, where = (_PANEL, "a panel") if args.size else (_CHAIN, "a chain (a panel has --size)")
    _check_options(args, shape | _SINK | {"wall"}, where)
    if chip is chips.HC595:
        _check_options(args, shape | _LOGIC, f"the {chip.name}")
        return logic.design(chip, args)
    _check_options(args, shape | _SINK, f"the {chip.name}")
    around = circuit.from_options(chip, package, args)
    report = sinks.design(around, args)
    if args.plot:
        plot.draw(around, args.plot)
    return report


def _check_options(args: argparse.Namespace, allowed: set[str], where: str) -> None:
    for option in sorted((_STRIP | _PANEL | _SINK | _HUB75) - allowed):
        if getattr(args, option) is not None:
            raise CommandError(f"--{option} does not apply to {where}: leave it out")
