"""`show()` with each outdoor mapping and on walls, beside a plain panel of that size"""

from collections.abc import Iterator

from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row

from ledchain._registers.mappings import named

MOST_TIMES = 1.5
_PANELS_A_BOARD = 8  # many more leave CircuitPython's heap in pieces too small for the next
_PINS = "data=range(6), clock=11, latch=12, enable=13, address=range(6, 10)"
# All are 64×32. At gamma 1 the rest of `show()` is quickest, so a mapping weighs most.
CASES = [f"64, 32, mapping={name!r}" for name in named(64)] + [
    "32, 16, wide=2, high=2, serpentine=True",
    "32, 16, wide=2, high=2, serpentine=True, mapping='z'",
]


def show_ms(board: Board, arguments: str) -> float:
    board.run(f"gc.collect()\npanel = panels.hub75({arguments}, {_PINS})\npanel.fill(0x804020)")
    ms = board.cost("panel.show()", before="panel.show()\npanel.wait()").ms
    board.run("panel.deinit()\ndel panel")
    return ms


def _fresh(image: str) -> Board:
    board = Board(image)
    board.run("from ledchain import panels")
    return board


def measure() -> Iterator[Row]:
    for label, image in (("MicroPython", MICROPYTHON), ("CircuitPython", CIRCUITPYTHON)):
        board = _fresh(image)
        plain = show_ms(board, "64, 32")
        yield Row(f"{label}: a plain 64×32 panel", f"{plain:.2f} ms")
        for number, arguments in enumerate(CASES, 1):
            if number % _PANELS_A_BOARD == 0:
                board = _fresh(image)
            ms = show_ms(board, arguments)
            measured, met = f"{ms:.2f} ms, {ms / plain:.2f} times", ms <= MOST_TIMES * plain
            yield Row(f"{label}: `hub75({arguments})`", measured, f"{MOST_TIMES} times", met)
