"""One run of the doctor: the checks, then the questions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from ledchain import __version__, chips
from ledchain_cli._doctor import checks, install
from ledchain_cli._doctor.asking import Fault, Interview
from ledchain_cli._doctor.chain import identify_chain, self_test
from ledchain_cli._doctor.circuit import Circuit
from ledchain_cli._doctor.link import Board, BoardError
from ledchain_cli._doctor.panel import identify_hub75, identify_p10
from ledchain_cli._doctor.report import Report
from ledchain_cli._doctor.strip import chip_of, identify_strip
from ledchain_cli.errors import CommandError

_RUNTIMES = {"micropython": "MicroPython", "circuitpython": "CircuitPython"}
_NAMES = {
    "Strip(": "Strip",
    "Chain(": "Chain",
    "chips.": "chips",
    "layouts.": "layouts",
    "panels.": "panels",
}


def visit(board: Board, circuit: Circuit | None, read: Callable[[str], str] | None) -> bool:
    """Whether all is well. With no `read`, it asks nothing."""
    report = Report()
    has_library = _check_board(board, report)
    if circuit is None:
        print("\nTo check the LEDs too, give their pins, as in `ledchain doctor --pin 2`.")
    elif (circuit := _check_circuit(board, circuit, has_library, report)) and read:
        board.reset()
        try:
            with _reporting("LEDs", report):
                code = identify(Interview(board.showing, read), circuit, report)
                print(f"\nPut this in your program:\n\n{code}")
        except EOFError:
            print("\nThere are no more answers, so the LEDs were not identified.")
    print("\nSomething is wrong: see FAIL above." if report.failed else "\nNo fault was found.")
    return not report.failed


def identify(ask: Interview, circuit: Circuit, report: Report) -> str:
    """The lines that make the user's display."""
    if circuit.kind == "strip":
        code = identify_strip(ask, circuit)
    elif circuit.kind == "chain":
        code = identify_chain(ask, circuit, report)
    else:
        code = (identify_p10 if circuit.kind == "P10 panel" else identify_hub75)(ask, circuit)
    names = ", ".join(name for mark, name in _NAMES.items() if mark in code)
    return f"from ledchain import {names}\n\n{code}"


def wiring_pins(board: Board, name: str) -> Mapping[str, Sequence[int]]:
    """The pins of one of the board's own `wiring`s."""
    try:
        board.run(f"from ledchain_boards import wiring\npins = wiring.{name}")
    except BoardError as error:
        raise CommandError(f"the board has no wiring.{name}: give each pin. ({error})") from None
    listed = "{k: [v] if isinstance(v, int) else list(v) for k, v in pins.items()}"
    return board.evaluate(listed, dict)


def _check_board(board: Board, report: Report) -> bool:
    """Whether it has a library that the other checks can use."""
    report.fact("Doctor", f"ledchain {__version__}")
    board.load("survey")
    runtime, version, name = board.evaluate("firmware()", tuple)
    if runtime not in _RUNTIMES:
        raise CommandError(f"this board runs {runtime}, not MicroPython or CircuitPython")
    report.fact("Firmware", f"{_RUNTIMES[runtime]} {version}")
    report.fact("Board", name)
    version, file, error = board.evaluate("imported()", tuple)
    files, deployed = board.evaluate("files()", dict), board.evaluate(f"deployed({file!r})", list)
    survey = install.Survey(version, file, error, files, deployed)
    form = install.judge(survey, runtime, report)
    if form:
        with _reporting("Kernels", report):
            checks.check_kernels(board, runtime, form, report)
    return bool(form)


def _check_circuit(
    board: Board, circuit: Circuit, has_library: bool, report: Report
) -> Circuit | None:
    """The circuit as it was found, if it is fit to light."""
    board.reset()
    with _reporting("Pins", report):
        if not checks.check_pins(board, circuit, report) or not has_library:
            return None
        if circuit.loopback is not None:
            with _reporting("Chain", report):
                return self_test(board, circuit, report)
            return None
        if circuit.kind == "strip" and isinstance(chip := chip_of(circuit), chips.OneWire):
            with _reporting("Pulses", report):
                checks.check_pulses(board, circuit.pin("data"), chip, report)
        return circuit
    return None


@contextmanager
def _reporting(subject: str, report: Report) -> Iterator[None]:
    try:
        yield
    except (BoardError, Fault) as error:
        if report.is_minimal and isinstance(error, BoardError) and error.lacks_a_module:
            report.fact(
                subject, "not checked: that needs the whole library. Run `ledchain deploy`."
            )
        else:
            report.fail(subject, str(error))
