"""The checks that ask no questions. Each adds a line to the report."""

from ledchain import chips
from ledchain._base.late import choices
from ledchain_cli._build.bundles import FALLBACK
from ledchain_cli._doctor.circuit import Circuit, chip_code
from ledchain_cli._doctor.install import Form
from ledchain_cli._doctor.link import Board, BoardError
from ledchain_cli._doctor.report import Report

_DOUBT_CYCLES = 2  # of board/pulses.py
_PIO_PINS = 32


def check_kernels(board: Board, runtime: str, form: Form, report: Report) -> None:
    """Run each kernel that is tuned for this runtime, and its portable twin."""
    board.load("kernel_cases")
    matched, faults, left_out = 0, [], False
    # Backwards, so that wire_kernels, which needs the most room, has an empty heap.
    for row in board.evaluate("sorted(CASES, reverse=True)", list):
        if len(modules := choices(row, runtime)) == 1:
            continue
        try:
            verdict = _matches(
                board, row, f"ledchain.{FALLBACK}" if form == "built" else modules[-1]
            )
        except BoardError as error:
            if report.is_minimal and error.lacks_a_module:
                left_out = True
            else:
                faults.append(f"{row} raised {error}")
            continue
        matched += verdict is True
        if verdict is False:
            faults.append(f"{row} differ from their portable twins")
    if faults:
        report.fail("Kernels", f"{'; '.join(faults)}. Please send us this report.")
    elif matched:
        report.ok("Kernels", f"{matched} native sets match their portable twins")
    elif left_out:
        report.fact("Kernels", "the install has no native ones to check")
    else:
        report.fact("Kernels", "this firmware takes no native ones, so drawing is slower")


def _matches(board: Board, row: str, portable: str | None) -> object:
    call = f"matches({row!r}, {portable!r})"
    try:
        return board.evaluate(call, object)
    except BoardError as error:
        if not error.is_out_of_memory:
            raise
    board.reset()  # the kernels before it have filled the heap
    board.load("kernel_cases")
    return board.evaluate(call, object)


def check_pins(board: Board, circuit: Circuit, report: Report) -> bool:
    """Whether the pins are safe to drive."""
    names = circuit.lines()
    guard, dark = None, 0
    if "enable" in circuit.pins:
        guard, dark = circuit.pin("enable"), int(circuit.kind != "P10 panel")
    elif "latch" in circuit.pins:
        guard = circuit.pin("latch")
    board.load("pins")
    stuck, shorts = board.evaluate(f"faults({list(names)}, {guard}, {dark})", tuple)
    for gpio, level in sorted(stuck.items()):
        state, rail = ("high", "a supply") if level else ("low", "ground")
        report.fail("Pins", f"{names[gpio]} is stuck {state}: look for a short to {rail}")
    for one, other in shorts:
        report.fail("Pins", f"{names[one]} is shorted to {names[other]}")
    if not (stuck or shorts):
        report.ok("Pins", f"GPIO {', '.join(map(str, names))}: none is stuck or shorted")
    return not (stuck or shorts)


def check_pulses(board: Board, gpio: int, chip: chips.OneWire, report: Report) -> None:
    if gpio >= _PIO_PINS or not board.evaluate("bool(__import__('ledchain')._late.pio)", bool):
        report.fact("Pulses", "not timed: that needs PIO, and a GPIO below 32")
        return
    board.load("pulses")
    board.run("from ledchain import chips")
    hertz, pulses = board.evaluate(f"measure({gpio}, {chip_code(chip)})", tuple)
    if len(pulses) < 4:
        report.fail("Pulses", f"they do not all reach GPIO {gpio}: is something loading the pin?")
        return
    cycle_ns = 1e9 / hertz
    highs, lows = ([cycles * cycle_ns for cycles in each] for each in zip(*pulses, strict=True))
    doubt = _DOUBT_CYCLES * cycle_ns
    times = {
        "T0H": ([highs[0], *highs[2:]], chip.t0h),
        "T0L": ([lows[0], lows[2]], chip.t0l),
        "T1H": ([highs[1]], chip.t1h),
        "T1L": ([lows[1]], chip.t1l),
    }
    faults = []
    for name, (seen, (least, most)) in times.items():
        if wrong := [ns for ns in seen if not least - doubt <= ns <= most + doubt]:
            faults.append(f"{name} is {wrong[0]:.0f} ns, not {least} to {most}")
    reset_us = lows[3] / 1000
    if reset_us < chip.reset_us:
        faults.append(f"the reset is {reset_us:.0f} µs, not {chip.reset_us} or more")
    if faults:
        cure = "Shorten the lead, or fit a 74AHCT541 buffer at the board."
        report.fail("Pulses", f"for a {chip}, {'; '.join(faults)}. {cure}")
        return
    figures = ", ".join(f"{name} {seen[0]:.0f}" for name, (seen, _) in times.items())
    report.ok("Pulses", f"{figures} ns (±{doubt:.0f}), reset {reset_us:.0f} µs: right for a {chip}")
