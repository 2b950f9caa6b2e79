"""Patterns"""

from collections.abc import Iterator

from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row

from patterns import samples

PIXELS = 32 * 32
SAMPLES = 6
PATTERNS = """
def reference(p):
    v = wave(p.x * 1.5 + p.t / 3) + wave(p.y * 2 - p.t / 4) + wave((p.x + p.y) * 0.7 + p.t / 5)
    return rgb(wave(v / 3), wave(v / 3 + 0.33) * 0.8, wave(v / 3 + 0.67) * p.y)

def clouds(p):
    return noise(p.x * 4, p.y * 4, p.t)
"""
# The same functions with floats, and with words that are written for speed.
PLAIN = """
from math import floor, sin
table = bytes([n * n * 31 + n * 17 >> 3 & 255 for n in range(256)]) * 2
palette = colours.Palette(colours.HEAT)

def wave(v):
    return 0.5 + 0.5 * sin(6.2831853 * v)

def rgb(r, g, b):
    return int(r * 255) << 16 | int(g * 255) << 8 | int(b * 255)

def noise(x, y, z):
    i, j, k = floor(x), floor(y), floor(z)
    x, y, z = x - i, y - j, z - k
    x, y, z = x * x * (3 - 2 * x), y * y * (3 - 2 * y), z * z * (3 - 2 * z)
    ends = []
    for plane in (table[k & 255] + j, table[k + 1 & 255] + j):
        a, b = table[plane & 255] + (i & 255), table[plane + 1 & 255] + (i & 255)
        near = table[a] + (table[a + 1] - table[a]) * x
        far = table[b] + (table[b + 1] - table[b]) * x
        ends.append(near + (far - near) * y)
    return palette[int(ends[0] + (ends[1] - ends[0]) * z)]

class Place:
    t = 1.5

def plain(function, rows):
    p = Place()
    for row in range(rows):
        p.y = (row + 0.5) / 32
        for column in range(32):
            p.x = (column + 0.5) / 32
            d[32 * row + column] = function(p)
"""
PLAIN_ROWS = 4


def speed(board: Board, what: str, function: str, least: int | None, plain: float) -> Row:
    board.run(f"effect = Pattern(d, {function}, colours.HEAT)\neffect.step()")
    cost = board.cost("effect.step()")
    rate, is_native = 1000 * PIXELS / cost.ms, board.runtime == "micropython"
    measured = f"{rate:,.0f} pixels/s, {cost.allocated:,} bytes a frame; plain Python {plain:,.0f}"
    if least is None:
        return Row(what, measured)
    met = rate >= least and not (is_native and cost.allocated)
    return Row(what, measured, f"{least:,} pixels/s" + ", 0 bytes" * is_native, met)


def compiling(board: Board, label: str) -> Row:
    """What is kept is counted from before the import, so it has the compiler in it."""
    before = board.evaluate("heap()")
    first = board.cost(
        "global Pattern, noise, rgb, wave, effect\n"
        "from ledchain.patterns import Pattern, noise, rgb, wave\n"
        "effect = Pattern(d, reference)"
    )
    kept = board.evaluate("heap()") - before
    cost = board.cost("Pattern(d, reference)")
    what = f"{label}: compiling the reference pattern"
    measured = (
        f"{cost.ms:.0f} ms, or {first.ms:.0f} with the import; {kept / 1000:.1f} kB kept in all"
    )
    if board.runtime != "micropython":
        return Row(what, measured)
    return Row(what, measured, "150 ms, 20 kB", cost.ms <= 150 and kept <= 20_000)


def accuracy(board: Board, label: str) -> Row:
    board.run(samples.PRELUDE)
    errors = []
    for sample in map(samples.sample, range(SAMPLES)):
        errors += samples.errors(sample, board.run(samples.call(sample)))
    return Row(
        f"{label}: {SAMPLES} random patterns against floats",
        f"within {max(errors):.1f} levels, over {len(errors)} pixels",
        "3 levels of 255",
        max(errors) <= 3,
    )


def measure() -> Iterator[Row]:
    for label, image, targets in (
        ("MicroPython", MICROPYTHON, (200_000, 150_000)),
        ("CircuitPython", CIRCUITPYTHON, (15_000, None)),
    ):
        board = Board(image)
        board.run("from ledchain import colours, layouts\nd = layouts.Canvas(32, 32)")
        board.run(PATTERNS + PLAIN)
        plain = [
            1000 * 32 * PLAIN_ROWS / board.cost(f"plain({function}, {PLAIN_ROWS})").ms
            for function in ("reference", "clouds")
        ]
        board.run("plain_words = wave, rgb, noise")  # so that the heap does not lose them
        yield compiling(board, label)
        what = f"{label}: the reference pattern, 32×32"
        yield speed(board, what, "reference", targets[0], plain[0])
        what = f"{label}: 3D noise through a palette, 32×32"
        yield speed(board, what, "clouds", targets[1], plain[1])
        yield accuracy(board, label)
