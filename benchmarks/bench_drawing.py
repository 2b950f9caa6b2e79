"""Effects, on strips and layouts"""

from collections.abc import Iterator

from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row, frame_rate

DATA_PIN = 8
FRAMES = 4
EFFECTS = ("Rainbow", "Comet", "Fire", "Twinkle", "Plasma")
LIMITED = "gamma=2.2, max_milliamps=2000"  # a rainbow of 1,024 pixels would draw ten times as much


def repeated(board: Board, frame: str) -> float:
    """Frames a second, once `frame` has loaded what it needs."""
    board.run(frame)
    return frame_rate(board, f"for _ in range({FRAMES}):\n    {frame}", DATA_PIN)


def moving_rainbow(board: Board, label: str, is_target: bool) -> Iterator[Row]:
    frame = "d.rainbow(77); d.show()"
    what = f"{label}: rainbow with gamma and a power limit, 1,024 pixels"
    board.run(f"d = strip = Strip({DATA_PIN}, 1024, {LIMITED})")
    fps = repeated(board, frame)
    cost = board.cost(frame)
    assert 1000 < board.evaluate("d.milliamps") <= 2000
    share = min(100, cost.ms * fps / 10)  # one frame may take longer than the mean
    measured = f"{fps:.2f} frames/s, {share:.0f}% of the CPU, {cost.allocated:,} bytes a frame"
    if is_target:
        met = round(fps, 1) >= 32 and share <= 20 and not cost.allocated
        yield Row(what, measured, "32.0 frames/s, 20%, 0 bytes", met)
    else:
        yield Row(what, measured)


def each_effect(board: Board, label: str, is_target: bool) -> Iterator[Row]:
    board.run(f"strip = Strip({DATA_PIN}, 1024, brightness=0.25)")
    shapes = {"1,024 pixels": "strip", "32×32": "layouts.matrix(strip, 32, 32, serpentine=True)"}
    for shape, display in shapes.items():
        board.run(f"d = {display}")
        for name in EFFECTS:
            board.run(f"effect = None; effect = effects.{name}(d)")
            fps = repeated(board, "effect.step(); d.show()")
            cost = board.cost("effect.step()")
            yield Row(
                f"{label}: `{name}`, {shape}",
                f"{fps:.1f} frames/s; a step takes {cost.ms:.1f} ms and {cost.allocated:,} bytes",
                "30 frames/s, 0 bytes" if is_target else "",
                fps >= 30 and not cost.allocated if is_target else None,
            )
    board.run("strip.deinit(); del strip, d, effect")


def growth(board: Board, label: str, is_target: bool) -> Iterator[Row]:
    """Each effect through a serpentine layout, at two sizes."""
    costs = {}
    board.run("d = layouts.mirror(Strip(2, 1))")  # loaded code is no part of either figure
    board.run("".join(f"effects.{name}(d).step()\n" for name in EFFECTS) + "d.deinit(); del d")
    for width, height in ((20, 10), (50, 40)):
        before = board.evaluate("heap()")
        board.run(
            f"d = layouts.matrix(Strip({DATA_PIN}, {width * height}), {width}, {height},"
            " serpentine=True)"
        )
        for name in EFFECTS:
            board.run(f"effect = effects.{name}(d); effect.step()")
            memory = board.evaluate("heap()") - before
            ms = board.cost("effect.step(); d.show()", before="d.wait()").ms
            costs.setdefault(name, []).append((ms, memory))
            board.run("del effect")
        board.run("d.deinit(); del d")
    time = max(large[0] / small[0] for small, large in costs.values())
    memory = max(large[1] / small[1] for small, large in costs.values())
    yield Row(
        f"{label}: ten times the pixels, in the worst effect",
        f"{time:.1f} times the time, {memory:.1f} times the memory",
        "11 times" if is_target else "",
        max(time, memory) <= 11 if is_target else None,
    )


def measure() -> Iterator[Row]:
    for label, image in (("MicroPython", MICROPYTHON), ("CircuitPython", CIRCUITPYTHON)):
        for part in (moving_rainbow, each_effect, growth):
            board = Board(image)
            board.run("from ledchain import Strip")
            if part is not moving_rainbow:
                board.run("from ledchain import effects, layouts")
            yield from part(board, label, image == MICROPYTHON)
