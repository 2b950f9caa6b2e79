"""Finds a chain's length, and which of its lines are swapped."""

from dataclasses import replace
from itertools import permutations

from ledchain import chips
from ledchain_cli._doctor.asking import MOST_MILLIAMPS, YES_NO, Fault, Interview
from ledchain_cli._doctor.circuit import Circuit, chip_code
from ledchain_cli._doctor.link import Board, Picture
from ledchain_cli._doctor.report import Report

_MOST_CHIPS = 64
_DIM = f"brightness=0.25, max_milliamps={MOST_MILLIAMPS}"


def self_test(board: Board, circuit: Circuit, report: Report) -> Circuit | None:
    """The circuit with its true count, data and clock, if anything comes back."""
    assert circuit.chip
    board.load("showing")
    board.run("from ledchain import chips, selftest")
    most = max(_MOST_CHIPS, 2 * (circuit.count or 0))
    first_verdict, tried = "", set()
    for wiring in _rewirings(circuit):
        if (pair := (wiring.pin("data"), wiring.pin("clock"))) in tried:
            continue
        tried.add(pair)
        board.run(
            f"try:\n result = selftest.run({chip_code(circuit.chip)}, {circuit.count},"
            f" {wiring.arguments()}, loopback={circuit.loopback}, most={most})\n"
            f"finally:\n let_go({_loose(circuit)})"
        )
        fault, count, verdict = board.evaluate("(result.fault, result.chips, repr(result))", tuple)
        first_verdict = first_verdict or verdict
        if fault in (None, "wrong count"):
            _name_swaps(circuit, wiring, report)
            (report.fail if fault else report.ok)("Chain", verdict.removeprefix("ok: "))
            return replace(wiring, count=count) if count else None
    report.fail("Chain", first_verdict)
    return None


def identify_chain(ask: Interview, given: Circuit, report: Report) -> str:
    """With a loop-back, `given` has been through `self_test`."""
    chip = given.chip
    assert isinstance(chip, chips.ShiftRegister)
    circuit = _find_lines(ask, given)
    _name_swaps(given, circuit, report)

    def marks(indices: range) -> Picture:
        return _picture(circuit, [index * chip.outputs for index in indices])

    count = circuit.count or ask.count(marks, (8, 1), (_MOST_CHIPS,))
    circuit = replace(circuit, count=count)
    question = "Are just two LEDs lit: the first chip's first, and the last chip's last?"
    if not ask.choose(_picture(circuit, [0, count * chip.outputs - 1]), question, YES_NO):
        raise Fault(
            f"it does not behave as {count} {chip}. Check --chip, and the wire from each chip's"
            " serial out. The count needs an LED on each chip's OUT0: without, give --count."
        )
    return f"chain = {_call(circuit)}"


def _find_lines(ask: Interview, given: Circuit) -> Circuit:
    """Tries the lines as given, then each swap of two. Only blinking tells enable from latch."""
    blink = "enable" in given.pins
    question = "Are just the first chip's first three LEDs lit"
    question += ", going bright and faint by turns?" if blink else "?"
    for wiring in _rewirings(given):
        moved = set(_moved(given, wiring))
        is_ruled_out = given.loopback is not None and moved & {"data", "clock"}
        if len(moved) <= 2 and not is_ruled_out:
            picture = _picture(wiring, [0, 1, 2])._replace(blink=blink)
            if ask.choose(picture, question, YES_NO):
                return wiring
    ask.why_dark("Does data go to the first chip's serial in, and each LED's cathode to a chip?")


def _call(circuit: Circuit, *more: str) -> str:
    assert circuit.chip
    arguments = chip_code(circuit.chip), str(circuit.count or _MOST_CHIPS), circuit.arguments()
    return f"Chain({', '.join([*arguments, *more])})"


def _picture(circuit: Circuit, outputs: list[int]) -> Picture:
    make = _call(circuit, _DIM) if "enable" in circuit.pins else _call(circuit)
    return Picture(make, [("pixel", (output, 0, 255)) for output in outputs], loose=_loose(circuit))


def _loose(circuit: Circuit) -> list[int]:
    return list(circuit.lines()) if "enable" in circuit.pins else []


def _rewirings(circuit: Circuit) -> list[Circuit]:
    """Every way to give the same pins to the same lines, with the fewest changes first."""
    orders = permutations(circuit.pins.values())
    ways = [replace(circuit, pins=dict(zip(circuit.pins, each, strict=True))) for each in orders]
    return sorted(ways, key=lambda way: len(_moved(circuit, way)))


def _moved(given: Circuit, found: Circuit) -> list[str]:
    return [role for role in given.pins if given.pins[role] != found.pins[role]]


def _name_swaps(given: Circuit, found: Circuit, report: Report) -> None:
    if moved := _moved(given, found):
        places = ", ".join(f"{role} is on GPIO {found.pin(role)}" for role in moved)
        report.fail("Lines", f"{' and '.join(moved)} are swapped: {places}")
