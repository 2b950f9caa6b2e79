"""Carries out `ledchain run`, once its options are known to agree."""

import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING

from ledchain_cli._deploy.precompile import precompile
from ledchain_cli._deploy.slimming import slimmed
from ledchain_cli._viewer import foreign, signals, verdict
from ledchain_cli._viewer.guess import Needs
from ledchain_cli._viewer.screen import is_terminal, open_screen
from ledchain_cli.errors import CommandError
from ledchain_mocks._inputs import Inputs
from ledchain_mocks._simulator.modules import way_forward
from ledchain_mocks._simulator.monitor import Monitor, Picture
from ledchain_mocks._simulator.on_board import WatchedBoard, script_traceback
from ledchain_mocks._simulator.scripts import EncodingError, read_source
from ledchain_mocks._simulator.searching import SearchingMonitor
from ledchain_mocks._simulator.session import IDLE_SECONDS, Limits, Session
from ledchain_mocks.vcd import Recorder

if TYPE_CHECKING:
    from ledchain_cli._viewer.images import Film

_IMAGE_WIDTH = 800
_INTERRUPTED = 130
_NUDGE_SECONDS = {True: 0.1, False: 2.0}  # on a terminal, and off one

# Runs the script, and gives its traceback if it failed.
_Runner = Callable[[], str | None]


def simulate(script: Path, args: Namespace) -> int:
    chips = args.chip and foreign.describe(args.chip, args.pin, args.count, args.order)
    try:
        source = read_source(script)
    except EncodingError as error:
        raise CommandError(str(error)) from None
    session, inputs, run = (_on_firmware if args.firmware else _on_board)(script, source, args)
    if chips:
        session.watch_foreign(chips)
    session.on_begin.append(lambda: _schedule(inputs, args))
    screen = open_screen(session, inputs)
    session.observers.append(screen.tick)
    film = None
    if args.gif:
        from ledchain_cli._viewer.images import Film

        film = Film(session)
        session.observers.append(film.tick)
    failure, status = None, 0
    with ExitStack() as stack:
        if args.vcd:
            stack.enter_context(Recorder(session.monitor.wires, args.vcd))
        try:
            with screen.showing(), signals.gentle_interrupts(session):
                failure = run()
        except KeyboardInterrupt:
            status = _INTERRUPTED
        pictures = session.end()
    screen.finish(pictures)
    _save(pictures, film, args)
    if session.went_idle:
        _note(f"stopped after {IDLE_SECONDS} s of the board's time with no new frame")
    if not pictures and not failure:
        _note(f"{script.name} made no display, and sent nothing to a strip or shift register")
    if args.check and isinstance(session.monitor, SearchingMonitor):
        for leds in session.monitor.found:
            _note(f"to check the {leds.title}, name its chip with --chip and --pin")
    for halt in session.monitor.halts.values():
        _note(str(halt))
        status = status or 1
    if args.check and not failure and not verdict.print_report(session.all_displays):
        return 1
    if failure:
        print(failure, end="", file=sys.stderr)
        return 1
    return status if pictures or not (args.gif or args.png) else 1


def _schedule(inputs: Inputs, args: Namespace) -> None:
    for option in ("press", "turn", "rotate"):
        for text, *arguments in getattr(args, option):
            try:
                getattr(inputs, option)(*arguments)
            except ValueError as error:
                raise CommandError(f"--{option} {text}: {error}") from None


def _session(monitor: Monitor, args: Namespace) -> Session:
    return Session(monitor, Limits(args.frames, args.seconds), keep_all=args.check)


def _on_board(script: Path, source: str, args: Namespace) -> tuple[Session, Inputs, _Runner]:
    needs = Needs(script)
    name = args.board or ("raspberry_pi" if args.runtime == "blinka" else needs.board)
    if name == "raspberry_pi" and not args.board and args.runtime not in (None, "blinka"):
        name = "pico"
    runtime = args.runtime or ("blinka" if name == "raspberry_pi" else needs.runtime)
    lacking = [pin for pin in needs.missing_from("pico") if pin not in needs.missing_from(name)]
    if lacking and not args.board:
        _note(f"a Pico has no {lacking[0]}, so this runs on {name}: --board chooses another")
    try:
        board = WatchedBoard(name, runtime, exact=bool(args.vcd or args.check))
    except ValueError as error:
        raise CommandError(str(error)) from None
    session = _session(board._monitor, args)
    board._links.reach_out(args.listen or "127.0.0.1", _note)

    def run() -> str | None:
        with ExitStack() as stack:
            try:
                stack.enter_context(board)
            except ModuleNotFoundError as error:
                raise CommandError(str(error)) from None
            nudge = _NUDGE_SECONDS[is_terminal(sys.__stdout__ or sys.stdout)]
            stack.enter_context(signals.nudging(session, board.advance, nudge))
            try:
                board._run_script(session, source, script)
            except SystemExit as stop:
                return f"SystemExit: {stop.code}\n" if stop.code else None
            except (BrokenPipeError, CommandError):
                raise
            except Exception as error:
                advice = way_forward(error, runtime, script.parent)
                return script_traceback(error, script) + (f"ledchain: {advice}\n" if advice else "")
        return None

    return session, board._soc.inputs, run


def _on_firmware(script: Path, source: str, args: Namespace) -> tuple[Session, Inputs, _Runner]:
    from ledchain_cli._deploy.library import CIRCUITPYTHON, MICROPYTHON, Library
    from ledchain_mocks._simulator.on_firmware import FirmwareRun, files_beside
    from ledchain_mocks.firmware import DeviceError, Emulator, library_files
    from ledchain_mocks.firmware._inputs import BOARDS_OWN, EmulatedInputs

    with args.firmware.open("rb") as image:
        if image.read(4) != b"UF2\n":
            raise CommandError(f"{args.firmware} is no UF2 file: use a release for the Pico")
    if sys.stderr.isatty():
        _note(f"booting {args.firmware.name}, in an emulator far slower than a Pico")
    try:
        own, pico = files_beside(script), Emulator(args.firmware)
        on_micropython = pico.runtime == "micropython"
        library = Library(library_files(), MICROPYTHON if on_micropython else CIRCUITPYTHON).files
        if on_micropython:  # compiling would take the emulated Pico longer than a second boot
            version = pico.evaluate("getattr(__import__('sys').implementation, '_mpy', 0)")
            with redirect_stdout(sys.stderr):
                library = precompile(library, version)
        pico = Emulator(args.firmware, slimmed(library) | own)
    except ValueError as error:
        raise CommandError(str(error)) from None
    except TimeoutError:
        raise CommandError(f"{args.firmware} does not boot: use a release for the Pico") from None
    has_handlers = any(b".irq(" in file for file in (source.encode(), *own.values()))
    # A pin that moved as the firmware booted has its status pixel, which a script may take over.
    pins = [pin for pin in range(30) if "NEOPIXEL" in source or not pico.wires._has_moved(pin)]
    monitor = SearchingMonitor(
        pico.wires, lambda ns: pico.advance(ns / 1e9), pins, not_for_chains=BOARDS_OWN
    )
    session, inputs = _session(monitor, args), EmulatedInputs(pico._mcu)

    def run() -> str | None:
        try:
            on_pico = FirmwareRun(
                pico, session, sys.stdout.write, not args.chip, inputs if has_handlers else None
            )
            on_pico.run(source, str(script))
        except DeviceError as error:
            return None if error.kind == "SystemExit" else str(error)
        except (TimeoutError, ValueError) as error:
            raise CommandError(f"on {args.firmware.name}: {error}") from None
        return None

    return session, inputs, run


def _save(pictures: list[Picture], film: "Film | None", args: Namespace) -> None:
    if not pictures or not (args.png or args.gif):
        return
    from ledchain_cli._viewer import images

    if args.png:
        images.render([each.levels for each in pictures], _IMAGE_WIDTH).save(args.png, "PNG")
    if film is not None:
        film.add(pictures)
        film.save(args.gif, _IMAGE_WIDTH)
        if film.cut_short:
            _note(f"{args.gif} holds only the first {images.LONGEST_GIF_SECONDS} s")


def _note(message: str) -> None:
    print(f"ledchain: {message}", file=sys.stderr)
