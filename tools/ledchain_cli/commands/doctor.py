"""Find what is wrong with a board and its LEDs, and print the code that drives them.

  ledchain doctor
  ledchain doctor --pin 2
  ledchain doctor --chip CS8826 --data 3 --clock 2 --latch 4 --enable 5 --loopback 16
  ledchain doctor --wiring hub75
  ledchain doctor --chip P10 --data 3 --clock 2 --latch 4 --enable 5 --address 6,7

It stops the board's program, changes no file, and drives only the pins that you give.
The exit status is 0 if it found no fault, and 1 if it did.
"""

import argparse
import re

from ledchain_cli.errors import CommandError

_LINES = {
    "data": "a strip's DIN, or serial in; for a HUB75 panel, R1,G1,B1,R2,G2,B2, such as 0-5",
    "address": "a panel's address lines from A upward, such as 6-10 or 10,16,18",
    "clock": "the clock of a chain, a panel or an APA102 strip",
    "latch": "the latch of a chain or a panel",
    "enable": "its enable, or OE",
}
_WIRINGS = ("chain", "hub75", "featherwing", "pico_rgb_matrix")
_MOST_COUNT = 4096


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", help="the board's serial port (default: the only board)")
    for role, meaning in _LINES.items():
        flags = ["--pin", "--data"] if role == "data" else [f"--{role}"]
        parser.add_argument(*flags, dest=role, type=_gpios, metavar="GPIO", help=meaning)
    parser.add_argument(
        "--loopback", type=_gpio, metavar="GPIO", help="the pin on a chain's last serial out"
    )
    parser.add_argument("--wiring", choices=_WIRINGS, help="take the pins from the board's wiring")
    parser.add_argument("--chip", metavar="NAME", help="such as WS2812B, CS8826 or P10")
    parser.add_argument("--count", type=_count, metavar="N", help="pixels or chips, if you know")
    parser.add_argument("--no-questions", action="store_true", help="only print the report")


def run(args: argparse.Namespace) -> int:
    from ledchain_cli._doctor.circuit import describe
    from ledchain_cli._doctor.link import connect, find_port
    from ledchain_cli._doctor.visit import visit, wiring_pins

    pins = {role: gpios for role in _LINES if (gpios := getattr(args, role))}
    others = args.chip, args.loopback, args.count
    if pins and args.wiring:
        raise CommandError("--wiring gives the pins: leave it out, or them")
    is_described = not args.wiring and (pins or others != (None, None, None))
    circuit = describe(pins, *others) if is_described else None
    with connect(args.port or find_port()) as board:
        if args.wiring:
            wired = wiring_pins(board, args.wiring)
            circuit = describe({role: wired[role] for role in _LINES if role in wired}, *others)
        return 0 if visit(board, circuit, None if args.no_questions else input) else 1


def _gpio(text: str) -> int:
    if not (match := re.fullmatch(r"(?:GP(?:IO)?)?(\d\d?)", text.strip().upper())):
        raise argparse.ArgumentTypeError(f"{text!r}: use a GPIO number, such as 2")
    return int(match[1])


def _gpios(text: str) -> list[int]:
    gpios: list[int] = []
    for part in text.split(","):
        start, dash, end = part.partition("-")
        first, last = _gpio(start), _gpio(end if dash else start)
        step = 1 if first <= last else -1
        gpios += range(first, last + step, step)
    return gpios


def _count(text: str) -> int:
    if not re.fullmatch(r"\d{1,4}", text) or not 1 <= int(text) <= _MOST_COUNT:
        raise argparse.ArgumentTypeError(f"{text!r}: use a whole number from 1 to {_MOST_COUNT}")
    return int(text)
