"""Run a device script on a simulated board, and show its LEDs.

  ledchain run rainbow
  ledchain run main.py --watch
  ledchain run song.ledshow --map tree.ledmap
  ledchain run spectrum --sound song.wav
  ledchain run main.py --runtime circuitpython --seconds 3 --gif main.gif
  ledchain run lamp.py --press 15@1 --turn 26=0.8@2 --seconds 3
  ledchain run main.py --frames 2 --check --vcd main.vcd
  ledchain run other.py --matrix 32x8 --serpentine --columns
  ledchain run other.py --firmware RPI_PICO.uf2 --chip WS2812B --pin 2 --frames 2 --check

The exit status is 0; or 1 for an error in the script, a timing violation, a frame cut or a row
left lit; or 130 after Ctrl-C.
"""

import argparse
import ipaddress
import os
import re
import shutil
import tempfile
from pathlib import Path

from ledchain_boards import NAMES
from ledchain_cli._viewer.scripts import examples_folder, find_script
from ledchain_cli.errors import CommandError

_MOST_PIXELS = 65535
_LAST_GPIO = 48
_BOARDS = (*NAMES, "rp2350b", "esp32", "esp32s3", "samd51", "stm32")
_NUMBER = r"(\d+\.?\d*|\.\d+)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("script", metavar="FILE", help="a script, a show, or the name of a bundled example")
    add("--map", type=Path, metavar="FILE.ledmap", help="where the LEDs of a show are")
    add("--sound", type=Path, metavar="FILE.wav", help="play this into the microphone")
    add("--watch", action="store_true", help="start again whenever the script is saved")
    add("--frames", type=_count, metavar="N", help="stop after this many calls of show()")
    add("--seconds", type=_seconds, metavar="S", help="stop after this much of the board's time")
    add(
        "--board",
        choices=_BOARDS,
        metavar="NAME",
        help=f"{', '.join(_BOARDS)} (default: told from the script)",
    )
    add(
        "--runtime",
        choices=("micropython", "circuitpython", "blinka"),
        help="default: told from the imports",
    )
    add("--firmware", type=Path, metavar="IMAGE.uf2", help="emulate a Pico that runs this")
    add("--gif", type=Path, metavar="OUT.gif", help="record the run")
    add("--png", type=Path, metavar="OUT.png", help="draw the last frame")
    add("--vcd", type=Path, metavar="OUT.vcd", help="write every edge on the pins")
    add("--check", action="store_true", help="hold the pins to the datasheets")
    add("--listen", type=_address, metavar="ADDRESS", help="for UDP sockets (default: 127.0.0.1)")
    inputs = parser.add_argument_group("buttons and knobs, each as often as you like")
    for option, parse, form, what in (
        ("--press", _press, "GPIO@S[+HOLD]", "press a button S seconds in, as 15@1 or 15@1+2"),
        ("--turn", _turn, "GPIO=TO[@S]", "set a knob from 0 to 1, as 26=0.8@2"),
        ("--rotate", _rotate, "A,B=CLICKS[@S]", "turn a rotary encoder, as 10,11=-3@2"),
    ):
        inputs.add_argument(
            option, type=parse, action="append", default=[], metavar=form, help=what
        )
    add = parser.add_argument_group(
        "the LEDs, where the script does not say what they are"
    ).add_argument
    add("--chip", metavar="NAME", help="such as WS2812B or CS8818")
    add("--pin", type=_pins, metavar="GPIO", help="DIN, or DATA,CLOCK[,LATCH[,ENABLE]]")
    add("--count", type=_count, metavar="N", help="pixels, or chips in cascade")
    add("--order", help="a strip's colour order, such as GRB or GRBW")
    add("--matrix", type=_size, metavar="WxH", help="draw a strip as a grid, such as 32x8")
    add("--serpentine", action="store_true", help="every second line of the grid runs backwards")
    add("--columns", action="store_true", help="the lines of the grid are columns, not rows")


def run(args: argparse.Namespace) -> int:
    script = find_script(args.script)
    _check_options(args)
    _check_outputs(args, script)
    from ledchain_cli._viewer import preview
    from ledchain_cli._viewer.simulate import simulate

    try:
        if script.suffix.lower() in (".ledshow", ".fseq"):
            with preview.player_of(script, args.map) as player:
                return simulate(player, args)
        if args.map:
            raise CommandError("--map goes with a show: in a script, use layouts.points()")
        if script.parent == examples_folder() and not args.watch:  # what it writes must not stay
            with tempfile.TemporaryDirectory() as folder:
                shutil.copytree(
                    script.parent, folder, dirs_exist_ok=True, copy_function=shutil.copyfile
                )
                return simulate(Path(folder, script.name), args)
        return simulate(script, args)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CommandError(f"{error.filename or script}: {error.strerror or error}") from None


def _check_options(args: argparse.Namespace) -> None:
    if args.firmware and (args.runtime or args.board not in (None, "pico")):
        raise CommandError("--firmware decides the runtime, on a Pico: drop --runtime and --board")
    if args.firmware and args.listen:
        raise CommandError("--firmware reaches no network: drop it, or --listen")
    if (args.chip is None) != (args.pin is None):
        raise CommandError("--chip and --pin go together: give both")
    if args.chip is None and (args.count or args.order):
        raise CommandError("--count and --order describe --chip: give it, and --pin")
    if args.matrix is None and (args.serpentine or args.columns):
        raise CommandError(
            "--serpentine and --columns describe --matrix: give it, as --matrix 32x8"
        )
    if (args.count or 0) > _MOST_PIXELS:
        raise CommandError(f"--count {args.count}: use {_MOST_PIXELS} or fewer")


def _check_outputs(args: argparse.Namespace, script: Path) -> None:
    """Fail before the run, not after it, and never write over an input."""
    taken = {script, *(path.resolve() for path in (args.firmware, args.map, args.sound) if path)}
    for option in ("gif", "png", "vcd"):
        if path := getattr(args, option):
            whole = path.resolve()
            if whole in taken:
                raise CommandError(f"--{option} {path} is named twice: use another file")
            if whole.is_dir() or not os.access(whole if whole.exists() else whole.parent, os.W_OK):
                raise CommandError(f"--{option} {path}: use a file in a folder you can write to")
            taken.add(whole)


def _address(text: str) -> str:
    try:
        return str(ipaddress.IPv4Address(text))
    except ValueError:
        cure = "use an address of this computer, or 0.0.0.0 for all"
        raise argparse.ArgumentTypeError(f"{text!r}: {cure}") from None


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r}: use a whole number from 1 up")
    return int(text)


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,5})[xX×](\d{1,5})", text)
    if not match or not 0 < int(match[1]) * int(match[2]) <= _MOST_PIXELS:
        cure = f"use a width and a height, as 32x8, with {_MOST_PIXELS} pixels or fewer"
        raise argparse.ArgumentTypeError(f"{text!r}: {cure}")
    return int(match[1]), int(match[2])


def _seconds(text: str) -> float:
    if not text.replace(".", "", 1).isdecimal() or not float(text):
        raise argparse.ArgumentTypeError(f"{text!r}: use a number above 0")
    return float(text)


def _press(text: str) -> tuple[object, ...]:
    if not (match := re.fullmatch(rf"([^@]+)@{_NUMBER}(?:\+{_NUMBER})?", text)):
        raise argparse.ArgumentTypeError(f"{text!r}: use a GPIO and a time, as 15@1 or 15@1+2")
    return text, _pins(match[1]), *(float(time) for time in match.groups()[1:] if time)


def _turn(text: str) -> tuple[object, ...]:
    match = re.fullmatch(rf"([^=,]+)={_NUMBER}(%?)(?:@{_NUMBER})?", text)
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r}: use a GPIO and 0 to 1, as 26=0.8 or 26=0.8@2")
    return text, *_pins(match[1]), float(match[2]) / (100 if match[3] else 1), float(match[4] or 0)


def _rotate(text: str) -> tuple[object, ...]:
    if not (match := re.fullmatch(rf"([^=,]+,[^=,]+)=([-+]?\d+)(?:@{_NUMBER})?", text)):
        raise argparse.ArgumentTypeError(f"{text!r}: use two GPIOs and the clicks, as 10,11=-3@2")
    return text, _pins(match[1]), int(match[2]), float(match[3] or 0)


def _pins(text: str) -> list[int]:
    numbers = [part.strip().upper().removeprefix("GP") for part in text.split(",")]
    if not all(number.isdecimal() and int(number) <= _LAST_GPIO for number in numbers):
        raise argparse.ArgumentTypeError(f"{text!r}: use GPIO numbers, as 2 or 3,2,4,5")
    return [int(number) for number in numbers]
