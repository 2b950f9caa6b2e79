"""Hold a logic analyser's capture to a chip's datasheet.

  ledchain check strip.vcd --chip WS2818 --data D0
  ledchain check chain.vcd --chip CS8818 --count 4 --data D0 --clock D1 --latch D2 --enable D3
  ledchain check panel.sr --chip HUB75 --data R1,G1,B1,R2,G2,B2 --address A,B,C,D \\
      --clock CLK --latch LAT --enable OE --png panel.png

The exit status is 0 for a pass, 1 for a violation or for a capture that is incomplete or unusable,
and 3 if it is too coarse to judge.
"""

import argparse
import re
from math import inf
from pathlib import Path

from ledchain.chips import OneWire
from ledchain_cli._chip_names import Chip, chip_names, find_chip
from ledchain_cli.errors import CommandError

_INPUTS = {
    "data": "the signal on DIN, or on serial in; for a panel, a list such as R1,G1,B1,R2,G2,B2",
    "backup": "the signal on a strip's BIN",
    "clock": "the signal on a shift register's clock",
    "latch": "the signal on its latch",
    "enable": "the signal on its enable, if captured",
    "address": "a panel's address lines, such as A,B,C,D",
    "rows": "a panel's row lines, if it has one for each row",
}
_PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}
_UNIT_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "µs": 1e3, "ns": 1}
_MOST_CHIPS = 1_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "capture", type=Path, metavar="CAPTURE", help="a VCD, PulseView's .sr or Saleae Logic's CSV"
    )
    parser.add_argument("--chip", required=True, metavar="NAME", help=", ".join(chip_names()))
    for role, meaning in _INPUTS.items():
        parser.add_argument(f"--{role}", metavar="SIGNAL", help=meaning)
    parser.add_argument("--invert", metavar="SIGNALS", help="those that work the other way up")
    parser.add_argument("--count", type=_count, metavar="N", help="pixels, or chips in cascade")
    parser.add_argument("--order", help="a strip's colour order, such as GRB or GRBW")
    parser.add_argument(
        "--sample-rate",
        type=_hertz,
        metavar="RATE",
        help="the analyser's, such as 24MHz (default: from the file)",
    )
    parser.add_argument(
        "--until", type=_time_ns, default=inf, metavar="TIME", help="stop there, as with 9.5ms"
    )
    parser.add_argument("--png", type=_png, metavar="FILE.png", help="draw what the LEDs showed")


def run(args: argparse.Namespace) -> int:
    from ledchain_cli._capture.check import check_capture
    from ledchain_cli._capture.probes import Request

    chip = find_chip(args.chip)
    _check_options(chip, args)
    signals = {role: getattr(args, role) for role in _INPUTS if getattr(args, role) is not None}
    options = args.invert, args.count, args.order, args.sample_rate, args.until, args.png
    try:
        return check_capture(Request(args.capture, chip, signals, *options))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CommandError(f"cannot read {args.capture}: {error.strerror}") from None
    except ValueError as error:
        raise CommandError(str(error)) from None


def _check_options(chip: Chip, args: argparse.Namespace) -> None:
    if isinstance(chip, OneWire):
        needed = ["data"] if args.backup is None else []
        foreign = ["clock", "latch", "enable", "address", "rows"] + (
            [] if chip.backup else ["backup"]
        )
    else:
        needed, foreign = ["data", "clock", "latch"], ["backup", "order"]
    if args.address is not None and args.rows is not None:
        raise CommandError("--address and --rows both choose the row: give only one")
    for option in foreign:
        if getattr(args, option) is not None:
            raise CommandError(f"--{option} does not apply to the {chip.name}: leave it out")
    if missing := [f"--{option} SIGNAL" for option in needed if getattr(args, option) is None]:
        raise CommandError(f"the {chip.name} needs {' and '.join(missing)}")


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= _MOST_CHIPS:
        raise argparse.ArgumentTypeError(f"{text!r}: use a whole number from 1 to {_MOST_CHIPS}")
    return int(text)


def _hertz(text: str) -> float:
    match = re.fullmatch(r"(\d+\.?\d*(?:e\d\d?)?) *([kmg]?)(?:hz|sa?/s)?", text.strip().lower())
    if not match or not 1 <= float(match[1]) * _PREFIXES[match[2]] <= 1e15:
        raise argparse.ArgumentTypeError(f"{text!r}: use a rate such as 24MHz or 24000000")
    return float(match[1]) * _PREFIXES[match[2]]


def _time_ns(text: str) -> float:
    if not (match := re.fullmatch(r"(-?\d+\.?\d*) *([mµun]?s)", text.strip().lower())):
        raise argparse.ArgumentTypeError(f"{text!r}: use a time such as 9.5ms or 200us")
    return float(match[1]) * _UNIT_NS[match[2]]


def _png(text: str) -> Path:
    if not text.lower().endswith(".png"):
        raise argparse.ArgumentTypeError(f"{text!r}: use a name that ends in .png")
    return Path(text)
