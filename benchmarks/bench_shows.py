"""Shows"""

import io
import struct
import tempfile
import tracemalloc
import zlib
from collections.abc import Iterator

import numpy as np
from bench import CIRCUITPYTHON, MICROPYTHON, Board, Cost, Row, frame_rate

from ledchain_cli._convert import shows

SIZE, FRAMES, SHOWN = 3 * 1024, 80, 6  # long enough for seeking in flash to count


def scenes() -> dict[str, list[bytes]]:
    """Noise has no copies at all, and sparkle as many as the converter allows."""
    random = np.random.default_rng(0)
    noise = random.integers(0, 256, (FRAMES, 1024, 3), np.uint8)
    chase = [np.roll(noise[frame // 8], frame, axis=0) for frame in range(FRAMES)]
    sparkle = noise * (random.random((FRAMES, 1024, 1)) < 0.1)
    frames = {"chase": chase, "sparkle": sparkle, "noise": noise}
    return {name: [frame.tobytes() for frame in each] for name, each in frames.items()}


def ledshow(frames: list[bytes]) -> bytes:
    shows.write(output := io.BytesIO(), frames, SIZE, 25_000)
    return output.getvalue()


def fseq(frames: list[bytes], compressed: bool) -> bytes:
    data = zlib.compress(b"".join(frames), 1) if compressed else b"".join(frames)
    fields = b"PSEQ", 40, 2, 32, SIZE, len(frames), 25, 2 * compressed, compressed, 0, len(data)
    return struct.pack("<4sHxBHIIBxBB10xII", *fields) + data


def step(board: Board, before: int, frame: int) -> Cost:
    """A step that finds `frame` due, by a clock that stands at 0."""
    late = (
        f"show.draw({before})\nshow._frame, show._into_us = {before}, {25_000 * (frame - before)}"
    )
    return board.cost("assert show.step()", before=f"{late}\nshow._tick, show._ticks_ms = 0, int")


def playing(board: Board, label: str, name: str, size: int) -> Iterator[Row]:
    board.run(f"show = None\nshow = shows.Show(strip, {name!r})\nshow.draw(0)")
    what = f"{label}: 1,024 pixels of {name}, {size // FRAMES:,} bytes a frame"
    if board.runtime != "micropython":
        loop = f"for n in range(20, {20 + SHOWN}):\n    show.draw(n)\n    strip.show()"
        fps = frame_rate(board, loop)
        yield Row(what, f"{fps:.1f} frames/s, with `show()`", "30 frames/s", fps >= 30)
        return
    costs = {what: max(step(board, n, n + 1) for n in (20, 47))}
    if name.startswith("chase"):
        costs[f"{label}: the same, skipping past a key frame"] = step(board, 20, 29)
    for what, (ms, allocated) in costs.items():
        met = ms <= 5 and not allocated
        yield Row(what, f"{ms:.1f} ms, {allocated} bytes", "5 ms, 0 bytes", met)


def peak_of_converting(frames: list[bytes]) -> int:
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as output:
        source.write(fseq(frames, True))
        source.seek(0)
        tracemalloc.start()
        shows.convert(source, output, None, None)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return peak


def measure() -> Iterator[Row]:
    frames = scenes()
    files = {f"{name}.ledshow": ledshow(each) for name, each in frames.items()}
    files["noise.fseq"] = fseq(frames["noise"], False)
    for label, image in (("MicroPython", MICROPYTHON), ("CircuitPython", CIRCUITPYTHON)):
        board = Board(image, files)
        board.run("from ledchain import Strip, shows\nstrip = Strip(2, 1024, brightness=0.25)")
        for name, content in files.items():
            yield from playing(board, label, name, len(content))
    _, short, long = (peak_of_converting(frames["noise"] * times) for times in (1, 3, 30))
    measured = f"{short // 1000} kB and {long // 1000} kB"
    what = "Python's peak memory to convert 240 frames, and 2,400"
    yield Row(what, measured, "the same", long < 1.1 * short)
