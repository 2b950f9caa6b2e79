"""Install the library on a board, and optionally a script to run at boot.

With neither --port nor --path, it uses the one board that is plugged in. It writes only what has
changed, so if it is interrupted, run it again.
"""

import argparse
import ast
import sys
from pathlib import Path

from ledchain_cli._deploy import blanking
from ledchain_cli._deploy.drive import Drive
from ledchain_cli._deploy.install import install
from ledchain_cli._deploy.precompile import precompile
from ledchain_cli.errors import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "script", nargs="?", metavar="SCRIPT", help="becomes the board's main.py or code.py"
    )
    board = parser.add_mutually_exclusive_group()
    board.add_argument("--port", help="a MicroPython board's serial port")
    board.add_argument("--path", metavar="DRIVE", help="a mounted CIRCUITPY drive")
    parser.add_argument(
        "-y", "--yes", action="store_true", help="change main.py, code.py or boot.py without asking"
    )
    parser.add_argument("--source", action="store_true", help="copy .py files; do not precompile")
    parser.add_argument(
        "--blank-pin",
        action="append",
        default=[],
        metavar="GPIO[:0]",
        help="have boot.py drive this enable pin high; a P10 needs :0, for low "
        "(MicroPython; repeatable)",
    )


def run(args: argparse.Namespace) -> int:
    from ledchain_cli._deploy.discovery import find_board

    script = None if args.script is None else _read_script(args.script)
    dark = blanking.dark_levels(args.blank_pin)
    blanking.check_polarity(args.blank_pin, script)
    if "" in (args.path, args.port):
        raise CommandError("--path or --port is empty: name a board, or leave the option out")
    board = Path(args.path).expanduser() if args.path else args.port or find_board()
    try:
        if isinstance(board, str):
            _to_micropython(board, script, dark, args)
        elif dark:
            raise CommandError(
                "--blank-pin is for MicroPython. CircuitPython floats its pins when a program "
                "ends, so fit a resistor that pulls enable to its dark level: up, or down on a P10."
            )
        else:
            _to_circuitpython(board, script, args)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CommandError(f"{board}: {error}. Check the board, and deploy again.") from None
    return 0


def _to_micropython(
    port: str, script: bytes | None, dark: dict[int, int], args: argparse.Namespace
) -> None:
    from ledchain_cli._deploy.repl import connect

    library = _library_without("circuitpython", "_ulab")
    with connect(port) as board:
        startup = {}
        if dark:
            # Connecting reset the board, perhaps in mid-row. This also proves the pins, since
            # a boot.py that raises would keep main.py from running.
            try:
                board.run(blanking.code(dark))
            except OSError as error:
                raise CommandError(f"--blank-pin {' '.join(args.blank_pin)}: {error}") from None
            boot = board.read("boot.py")
            startup["boot.py"] = blanking.with_block(boot or b"", dark)
            if boot not in (None, startup["boot.py"]):
                _confirm(f"Put blanking at the top of boot.py on {port}?", args.yes)
        if script is not None:
            startup["main.py"] = script
            if board.read("main.py") not in (None, script):
                _confirm(f"Replace main.py on {port}?", args.yes)
        if not args.source:
            library = precompile(library, board.evaluate("getattr(sys.implementation, '_mpy', 0)"))
        install(board, library, startup)


def _to_circuitpython(root: Path, script: bytes | None, args: argparse.Namespace) -> None:
    drive = Drive(root)
    if drive.read("boot_out.txt") is None:
        print(f"Note: {root} has no boot_out.txt, so it may not be a CIRCUITPY drive.")
    startup = {}
    if script is not None:
        startup["code.py"] = script
        # CircuitPython runs the first that it finds of code.txt, code.py, main.txt and main.py.
        if drive.read("code.txt") is not None:
            raise CommandError(f"code.txt on {root} would run instead of your script: rename it")
        code = drive.read("code.py")
        if code not in (None, script):
            _confirm(f"Replace code.py on {root}?", args.yes)
        elif code is None and (displaced := drive.survey(["main.txt", "main.py"])):
            _confirm(f"Add code.py to {root}, to run instead of {next(iter(displaced))}?", args.yes)
    install(drive, _library_without("micropython", "_viper", "_linux"), startup)


def _library_without(*words: str) -> dict[str, bytes]:
    """The device packages, less the modules whose names mark them for the other runtime."""
    from ledchain_mocks.firmware import library_files

    files = library_files().items()
    return {path: data for path, data in files if not any(word in path for word in words)}


def _read_script(name: str) -> bytes:
    try:
        # MicroPython takes the byte order mark that some editors write for part of a name.
        script = Path(name).read_bytes().removeprefix(b"\xef\xbb\xbf")
        ast.parse(script)
    except OSError as error:
        raise CommandError(f"cannot read {name}: {error.strerror}") from None
    except (SyntaxError, ValueError) as error:
        raise CommandError(f"{name} is not valid Python: {error}") from None
    return script


def _confirm(question: str, yes: bool) -> None:
    if yes:
        return
    if not (sys.stdin and sys.stdin.isatty()):
        raise CommandError(f"{question} Pass --yes to agree. Nothing was changed.")
    try:
        answer = input(f"{question} [y/N] ")
    except EOFError:
        answer = ""
    if answer.strip().lower() not in ("y", "yes"):
        raise CommandError("nothing was changed")
