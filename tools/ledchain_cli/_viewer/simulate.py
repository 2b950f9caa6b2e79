"""Carries out `ledchain run`, once its options are known to agree."""

import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ledchain_cli._viewer import foreign, verdict
from ledchain_cli._viewer.saves import Saves
from ledchain_cli._viewer.screen import is_terminal, open_screen
from ledchain_cli.errors import CommandError
from ledchain_mocks.simulator import ForeignLeds, Matrix, Outcome, Picture, Simulation
from ledchain_mocks.vcd import Recorder

if TYPE_CHECKING:
    from ledchain_cli._viewer.images import Film

_IMAGE_WIDTH = 800
_INTERRUPTED = 130
_PATIENCE_SECONDS = {True: 0.1, False: 2.0}  # on a terminal, and off one


def simulate(script: Path, args: Namespace) -> int:
    leds = args.chip and foreign.describe(args.chip, args.pin, args.count, args.order)
    library = args.firmware and _library_for(args.firmware)
    set_up = partial(_set_up, script, args, leds, library)
    return _watch(set_up, script, args) if args.watch else _play(set_up(), script, args)


def _watch(set_up: Callable[[], Simulation], script: Path, args: Namespace) -> int:
    """Only Ctrl-C ends this."""
    while True:
        saves, simulation = Saves(script), None
        try:
            simulation = set_up()
            simulation.on_advance.append(partial(_stop_if_due, simulation, saves))
            _play(simulation, script, args, saves)
        except (CommandError, FileNotFoundError) as error:
            _note(str(error))
        if simulation and simulation.interrupted:
            return _INTERRUPTED
        if not saves.happened():
            _note(f"save {script.name} to run it again, or press Ctrl-C")
        sys.stdout.flush()
        saves.wait()
        _note(f"starting {script.name} again")


def _stop_if_due(simulation: Simulation, saves: Saves) -> None:
    if simulation.interrupted or saves.happened():
        simulation.stop()


def _play(simulation: Simulation, script: Path, args: Namespace, saves: Saves | None = None) -> int:
    _schedule(simulation, args)
    screen = open_screen(simulation, limited=bool(args.frames or args.seconds))
    simulation.on_advance.append(screen.tick)
    film = None
    if args.gif:
        from ledchain_cli._viewer.images import Film

        film = Film(simulation)
        simulation.on_advance.append(film.tick)
    patience = _PATIENCE_SECONDS[is_terminal(sys.__stdout__ or sys.stdout)]
    with ExitStack() as stack:
        if args.vcd:
            stack.enter_context(Recorder(simulation.wires, args.vcd))
        stack.enter_context(screen.showing())
        try:
            outcome = simulation.run(patience=patience)
        except ValueError as error:
            raise CommandError(str(error)) from None
    if saves and saves.happened() and not simulation.interrupted:
        return 0  # the next run takes its place
    screen.finish(outcome.pictures)
    _save(outcome.pictures, film, args)
    return _report(outcome, script, args)


def _set_up(
    script: Path, args: Namespace, leds: ForeignLeds | None, library: dict[str, bytes] | None
) -> Simulation:
    try:
        return Simulation(
            script,
            frames=args.frames,
            seconds=args.seconds,
            board=None if args.firmware else args.board,
            runtime=args.runtime,
            listen=None if args.firmware else args.listen or "127.0.0.1",
            firmware=args.firmware,
            library=library,
            exact=bool(args.vcd or args.check),
            foreign=leds,
            matrix=args.matrix
            and Matrix(*args.matrix)._replace(serpentine=args.serpentine, columns=args.columns),
            note=_note,
        )
    except (SyntaxError, ValueError) as error:
        raise CommandError(str(error)) from None
    except TimeoutError:
        raise CommandError(f"{args.firmware} does not boot: use a release for the Pico") from None


def _library_for(firmware: Path) -> dict[str, bytes]:
    """The library as `ledchain deploy` would put it on a board that runs `firmware`."""
    from ledchain_cli._build.prebuilt import shipped

    with firmware.open("rb") as image:
        if image.read(4) != b"UF2\n":
            raise CommandError(f"{firmware} is no UF2 file: use a release for the Pico")
    if sys.stderr.isatty():
        _note(f"booting {firmware.name}, in an emulator far slower than a Pico")
    return shipped("circuitpython" if b"CircuitPython" in firmware.read_bytes() else "micropython")


def _schedule(simulation: Simulation, args: Namespace) -> None:
    if args.sound:
        from ledchain_cli._viewer import recordings

        simulation.play(*recordings.read(args.sound))
    for option in ("press", "turn", "rotate"):
        for text, *arguments in getattr(args, option):
            try:
                getattr(simulation, option)(*arguments)
            except ValueError as error:
                raise CommandError(f"--{option} {text}: {error}") from None


def _report(outcome: Outcome, script: Path, args: Namespace) -> int:
    """Say what went wrong, and give the exit status."""
    if not outcome.pictures and not outcome.traceback:
        _note(f"{script.name} made no display, and sent nothing to a strip or shift register")
    for title in outcome.unidentified if args.check else ():
        _note(f"to check the {title}, name its chip with --chip and --pin")
    for halt in outcome.halts:
        _note(str(halt))
    if outcome.traceback:
        print(outcome.traceback, end="", file=sys.stderr)
        return 1
    if args.check and not verdict.print_report(outcome.models):
        return 1
    if not outcome.pictures and (args.gif or args.png):
        return 1
    return _INTERRUPTED if outcome.interrupted else int(bool(outcome.halts))


def _save(pictures: list[Picture], film: "Film | None", args: Namespace) -> None:
    if not pictures or not (args.png or args.gif):
        return
    from ledchain_cli._viewer import images

    if args.png:
        images.render(pictures, _IMAGE_WIDTH).save(args.png, "PNG")
    if film is not None:
        film.add(pictures)
        film.save(args.gif, _IMAGE_WIDTH)
        if film.cut_short:
            _note(f"{args.gif} holds only the first {images.LONGEST_GIF_SECONDS} s")


def _note(message: str) -> None:
    print(f"ledchain: {message}", file=sys.stderr)
