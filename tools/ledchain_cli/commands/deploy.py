"""Install the library on a board, and optionally a script to run at boot.

The script's own modules, images and fonts go with it.

With neither --port nor --path, it uses the one board that is plugged in. It writes only what has
changed, so if it is interrupted, run it again.
"""

import argparse
import sys
from pathlib import Path

from ledchain_cli._deploy import blanking, suiting
from ledchain_cli._deploy.drive import Drive
from ledchain_cli._deploy.install import Storage, Stored, TooFull, install
from ledchain_cli._deploy.own_files import OwnFiles
from ledchain_cli._viewer.scripts import find_script
from ledchain_cli.errors import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "script",
        nargs="?",
        metavar="SCRIPT",
        help="a script, or the name of a bundled example; becomes the board's main.py or code.py",
    )
    board = parser.add_mutually_exclusive_group()
    board.add_argument("--port", help="a MicroPython board's serial port")
    board.add_argument("--path", metavar="DRIVE", help="a mounted CIRCUITPY drive")
    parser.add_argument(
        "-y", "--yes", action="store_true", help="replace your files on the board without asking"
    )
    parser.add_argument(
        "--minimal", action="store_true", help="install only the modules that SCRIPT can reach"
    )
    parser.add_argument(
        "--source", action="store_true", help="copy the readable source, not the precompiled files"
    )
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

    if args.minimal and args.script is None:
        raise CommandError("--minimal installs what a script can reach: give it a SCRIPT")
    own = None if args.script is None else OwnFiles(_script(args.script))
    dark = blanking.dark_levels(args.blank_pin)
    blanking.check_polarity(args.blank_pin, own.script if own else None)
    if "" in (args.path, args.port):
        raise CommandError("--path or --port is empty: name a board, or leave the option out")
    board = Path(args.path).expanduser() if args.path else args.port or find_board()
    try:
        if isinstance(board, str):
            _to_micropython(board, own, dark, args)
        elif dark:
            raise CommandError(
                "--blank-pin is for MicroPython. CircuitPython floats its pins when a program "
                "ends, so fit a resistor that pulls enable to its dark level: up, or down on a P10."
            )
        else:
            _to_circuitpython(board, own, args)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CommandError(f"{board}: {error}. Check the board, and deploy again.") from None
    return 0


def _script(name: str) -> Path:
    if Path(name).is_file():
        return Path(name)  # not resolved, as a link's own files lie beside the link
    example = find_script(name)
    print(f"Using the example {example}")
    return example


def _to_micropython(
    port: str, own: OwnFiles | None, dark: dict[int, int], args: argparse.Namespace
) -> None:
    from ledchain_cli._deploy.repl import connect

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
        if own:
            if board.read("main.py") not in (None, own.script):
                _confirm(f"Replace main.py on {port}?", args.yes)
            startup = _bring(own, board, args.yes) | startup | {"main.py": own.script}
        mpy = board.evaluate("getattr(sys.implementation, '_mpy', 0)")
        objection = suiting.micropython_objection(mpy)
        if not (objection or args.source or suiting.runs_machine_code(mpy)):
            print(
                "Note: this firmware cannot run the precompiled machine code, so slower loops will"
                " stand in. With --source, it compiles fast ones itself if it has viper."
            )
        _install(board, "micropython", objection, own, startup, args)


def _to_circuitpython(root: Path, own: OwnFiles | None, args: argparse.Namespace) -> None:
    drive = Drive(root)
    if (boot_out := drive.read("boot_out.txt")) is None:
        print(f"Note: {root} has no boot_out.txt, so it may not be a CIRCUITPY drive.")
    startup = {}
    if own:
        # CircuitPython runs the first that it finds of code.txt, code.py, main.txt and main.py.
        if drive.read("code.txt") is not None:
            raise CommandError(f"code.txt on {root} would run instead of your script: rename it")
        code = drive.read("code.py")
        if code not in (None, own.script):
            _confirm(f"Replace code.py on {root}?", args.yes)
        elif code is None and (displaced := drive.survey(["main.txt", "main.py"])):
            _confirm(f"Add code.py to {root}, to run instead of {next(iter(displaced))}?", args.yes)
        startup = _bring(own, drive, args.yes) | {"code.py": own.script}
    _install(drive, "circuitpython", suiting.circuitpython_objection(boot_out), own, startup, args)


def _install(
    board: Storage,
    runtime: str,
    objection: str | None,
    own: OwnFiles | None,
    startup: dict[str, bytes],
    args: argparse.Namespace,
) -> None:
    """`objection` says why the firmware cannot have the precompiled files."""
    from ledchain_cli._deploy.library import Library, every_path
    from ledchain_cli._deploy.minimal import EXTRAS, TooDynamic, reached, without_extras

    if objection and not args.source:
        print(f"Copying source, as {objection}.")
    library = Library(runtime, is_source=args.source or bool(objection))
    files = library.files
    if args.minimal and own:
        program = own.sources
        if b"ledchain" in (boot := blanking.without_block(board.read("boot.py") or b"")):
            program["the board's boot.py"] = boot
        compiled = [path for path in own.files if path.endswith(".mpy")]
        try:
            if unread := [*compiled, *sorted(own.missing_modules)]:
                raise TooDynamic(f"the source of {unread[0]} is not beside the script")
            files = reached(library, program)
            print(f"The script can reach {len(files)} of the library's {len(library.files)} files.")
        except (TooDynamic, SyntaxError) as doubt:
            print(f"Installing the whole library, as --minimal cannot tell what is used: {doubt}.")
    try:
        try:
            install(board, files, startup, spare=every_path())
        except TooFull:
            if args.minimal or not library.is_source:
                raise
            files = without_extras(library, own.sources if own else {})
            install(board, files, startup, spare=every_path())
            print(f"The whole source does not fit. Left out, where unused: {', '.join(EXTRAS)}.")
    except TooFull as error:
        cures = ["Delete some files from it"]
        cures += ["deploy a script with --minimal"] * (not args.minimal)
        cures += ["leave out --source, as source is far larger"] * (args.source and not objection)
        raise CommandError(f"{error} {', or '.join(cures)}; nothing was changed.") from None


def _bring(own: OwnFiles, board: Storage, yes: bool) -> dict[str, bytes]:
    """The script's own files that are to be on the board. Says which, and which are lacking."""
    stored = board.survey(own.files)
    files = dict(own.files)
    for path in sorted(own.written & stored.keys()):
        print(f"Keeping {path} on {board.name}, as the script writes to it.")
        del files[path]
    if files:
        print(f"The script's own files: {', '.join(sorted(files))}")
    endings = ("", ".py", ".mpy")
    lacking = [path for path in sorted(own.missing_files) if not board.exists(path)] + [
        f"the module {name}"
        for name in sorted(own.missing_modules)
        if not any(board.exists(root + name + end) for root in ("", "lib/") for end in endings)
    ]
    if lacking:
        print(f"Note: found neither beside the script nor on {board.name}: {', '.join(lacking)}")
    differing = [
        path for path in sorted(files) if stored.get(path) not in (None, Stored.of(files[path]))
    ]
    if differing:
        _confirm(f"Replace {', '.join(differing)} on {board.name}?", yes)
    return files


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
