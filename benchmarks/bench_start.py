"""What it costs to start: heap, the time to the first frame, and each method's first use"""

from collections.abc import Iterator

from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row

from ledchain_cli._deploy.library import Library
from ledchain_cli._deploy.minimal import without_extras

_START = (
    "global strip\nfrom ledchain import Strip\n"
    "strip = Strip(2, 1024, order='GRB', brightness=0.5, gamma=2.2)\nstrip.show()"
)
# One for each group of methods that load together.
_FIRST_USES = (
    "strip[0]",
    "strip[:] = 1",
    "strip.line(0, 0, 9, 0, 1)",
    "strip.text('Hi')",
    "strip.rainbow()",
    "strip.fade(0.5)",
    "strip.scroll(1)",
    "strip.paused()",
)


def measure() -> Iterator[Row]:
    yield from start(Board(MICROPYTHON), "MicroPython", 46, 0.25)
    yield from start(Board(CIRCUITPYTHON), "CircuitPython", None, 0.3)
    source = without_extras(Library("micropython", is_source=True), {})  # as deploy gives a Pico
    yield from start(Board(MICROPYTHON, library=source), "From source")
    for call in _FIRST_USES:
        board = Board(MICROPYTHON)
        board.cost(_START)
        ms = board.cost(call).ms
        yield Row(f"The first `{call}`", f"{ms:.0f} ms", "60 ms or less", ms <= 60)


def start(
    board: Board, label: str, most_kb: float | None = None, most_seconds: float | None = None
) -> Iterator[Row]:
    before = board.evaluate("heap()")
    seconds = board.cost(_START).ms / 1000
    kb = (board.evaluate("heap()") - before) / 1000
    for what, measured, unit, most in (
        ("heap for the import and 1,024 pixels", round(kb, 1), "kB", most_kb),
        ("import to first `show()`", round(seconds, 3), "s", most_seconds),
    ):
        target = (f"{most} {unit} or less", measured <= most) if most else ()
        yield Row(f"{label}: {what}", f"{measured} {unit}", *target)
