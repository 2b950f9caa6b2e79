"""Every effect by name, on 1,024 pixels"""

from collections.abc import Iterator

from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row, frame_rate

from ledchain.effects import NAMES

DATA_PIN = 8
FRAMES = 3
SMALL = "layouts.matrix(Strip(2, 64), 8, 8)"
SHAPES = {
    "32×32": "layouts.matrix(strip, 32, 32, serpentine=True)",
    "strip": "strip",
    "tree": "layouts.points(strip, [(n * 7 % 41, n, n * 11 % 37) for n in range(64)] * 16)",
}


def prepared(image: str, display: str) -> Board:
    board = Board(image)
    board.run("from ledchain import Strip, effects, layouts")
    board.run(f"strip = Strip({DATA_PIN}, 1024, brightness=0.25)\n" * ("strip" in display))
    board.run(f"d = {display}", timeout=600)
    return board


def choose(board: Board, name: str) -> float:
    """The milliseconds that it takes."""
    board.run("effect = None")
    ms = board.cost(f"global effect\neffect = effects.Effect(d, {name!r})").ms
    board.run("effect.step()")
    return ms


def on_micropython(shape: str, names: tuple[str, ...] = NAMES) -> Iterator[Row]:
    board = prepared(MICROPYTHON, SHAPES[shape])
    for name in names:
        starting = choose(board, name)
        cost = board.cost("effect.step()")
        fps = frame_rate(board, f"for _ in range({FRAMES}):\n    effect.step(); d.show()", DATA_PIN)
        yield Row(
            f"MicroPython: `{name}`, {shape}",
            f"{fps:.1f} frames/s; a step takes {cost.ms:.1f} ms and {cost.allocated:,} bytes;"
            f" made in {starting:.0f} ms",
            "30 frames/s, 0 bytes",
            fps >= 30 and not cost.allocated,
        )


def on_circuitpython(names: tuple[str, ...] = NAMES) -> Iterator[Row]:
    board = prepared(CIRCUITPYTHON, SMALL)
    for name in names:
        starting = choose(board, name)
        ms = board.cost("effect.step()").ms
        yield Row(
            f"CircuitPython: `{name}`, 8×8", f"a step takes {ms:.1f} ms; made in {starting:.0f} ms"
        )


def crossfade() -> Iterator[Row]:
    board = prepared(MICROPYTHON, SHAPES["32×32"])
    board.run("fader = effects.Crossfade(d, 'fire', seconds=60); fader.to('plasma'); fader.step()")
    board.run("d.blur()")
    for what, call in (("a fade from `fire` to `plasma`", "fader.step()"), ("`blur`", "d.blur()")):
        cost = board.cost(call)
        yield Row(
            f"MicroPython: {what}, 32×32",
            f"{cost.ms:.1f} ms and {cost.allocated:,} bytes",
            "0 bytes",
            not cost.allocated,
        )


def measure() -> Iterator[Row]:
    yield from crossfade()
    for shape in SHAPES:
        yield from on_micropython(shape)
    yield from on_circuitpython()
