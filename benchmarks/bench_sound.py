"""Sound from an analogue microphone, and the effects that follow it on 32×32"""

from collections.abc import Iterator

from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row, frame_rate

from ledchain.effects import SOUND_NAMES
from ledchain_mocks.firmware._inputs import EmulatedInputs
from sound.sounds import RATE, drums

DATA_PIN = 8
FRAMES = 6
I2S = "12, sck=10, ws=11"


def listening(image: str, side: int, pins: str = "26") -> tuple[Board, int]:
    """The board, and the heap that its listener takes."""
    board = Board(image)
    EmulatedInputs(board._mcu).play(drums(180, 4, 0.5, band=True), RATE)
    board.run(f"from ledchain import Strip, effects, layouts\nstrip = Strip({DATA_PIN}, {side**2})")
    board.run(f"d = layouts.matrix(strip, {side}, {side}, serpentine=True)\nbefore = heap()")
    board.run(f"from ledchain import sound\nlistener = sound.Listener({pins})")
    return board, board.evaluate("heap() - before")


def frames_a_second(board: Board, name: str) -> float:
    board.run(f"effect = None\neffect = effects.Effect(d, {name!r}, sound=listener)")
    return frame_rate(board, f"for _ in range({FRAMES}):\n    effect.step(); d.show()", DATA_PIN)


def on_micropython() -> Iterator[Row]:
    board, heap = listening(MICROPYTHON, 32)
    yield Row("MicroPython: heap for a listener", f"{heap / 1000:.1f} kB")
    costs = []
    for _ in range(12):  # a whole beat
        board.advance(0.024)
        costs.append(board.cost("assert listener.poll()"))
    ms, allocated = max(cost.ms for cost in costs), max(cost.allocated for cost in costs)
    measured = f"{ms:.1f} ms and {allocated} bytes"
    yield Row(
        "MicroPython: `poll()` at worst", measured, "8 ms, 0 bytes", ms <= 8 and not allocated
    )
    for name in SOUND_NAMES:
        fps = frames_a_second(board, name)
        board.advance(0.024)
        cost = board.cost("effect.step()")
        measured = f"{fps:.1f} frames/s; a step takes {cost.ms:.1f} ms and {cost.allocated} bytes"
        yield Row(f"MicroPython: `{name}`", measured, "30 frames/s", fps >= 30)
    fps = frames_a_second(listening(MICROPYTHON, 32, I2S)[0], "spectrum")
    yield Row("MicroPython: `spectrum`, by I2S", f"{fps:.1f} frames/s", "30 frames/s", fps >= 30)


def measure() -> Iterator[Row]:
    yield from on_micropython()
    board, _ = listening(CIRCUITPYTHON, 16)
    yield Row("CircuitPython: `poll()`", f"{board.cost('listener.poll()').ms:.0f} ms")
    fps = frames_a_second(board, "spectrum")
    yield Row("CircuitPython: `spectrum` on 16×16", f"{fps:.1f} frames/s")
