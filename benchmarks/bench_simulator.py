"""The live view of `ledchain run`, on this computer"""

import gc
import io
import os
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

from bench import Row

from ledchain_cli._viewer.screen import Terminal
from ledchain_mocks.simulator import Simulation

_SCRIPT = """
from ledchain import Strip, panels
from ledchain_boards import wiring
display = {}
for step in range(10**9):
    display.rainbow(step * 3)
    display.show()
    display.hold({})
"""
# The strip runs at its wire's limit of 32 frames a second, and the panel at about 50.
_DISPLAYS = {
    "1,024 pixels": _SCRIPT.format("Strip(2, 1024)", 0),
    "64×32 panel": _SCRIPT.format("panels.hub75(64, 32, **wiring.hub75)", 0.02),
}
_SECONDS = 5
_LONG_RUN_FRAMES = 1200


class _Sink(io.TextIOBase):
    """A terminal that takes no time."""

    encoding = "utf-8"

    def write(self, text: str) -> int:
        return len(text.encode())


def _watch(
    source: str,
    *,
    frames: int | None = None,
    seconds: float | None = None,
    heap: list[int] | None = None,
) -> Terminal:
    """A run of so many `seconds` keeps to real time. One of so many `frames` draws each."""
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "main.py")
        script.write_text(source, "utf-8")
        simulation = Simulation(script, frames=frames, seconds=seconds)
        terminal = Terminal(simulation, _Sink())  # pyright: ignore[reportArgumentType]
        displays, last_frame = simulation._session.monitor.displays, 0

        def draw_each_frame() -> None:
            nonlocal last_frame
            frame = max((leds.frames for leds in displays.values()), default=0)
            if frame != last_frame:
                last_frame = frame
                terminal._draw()
                if heap is not None and frame % (_LONG_RUN_FRAMES // 6) == 1:
                    gc.collect()
                    heap.append(tracemalloc.get_traced_memory()[0])

        simulation.on_advance.append(terminal.tick if seconds else draw_each_frame)
        outcome = simulation.run()
    if outcome.traceback or outcome.interrupted:
        raise SystemExit(outcome.traceback or "Interrupted.")
    return terminal


def measure() -> Iterator[Row]:
    os.environ.update(COLUMNS="160", LINES="50", NO_COLOR="")
    for name, source in _DISPLAYS.items():
        _watch(source, frames=2)  # imports
        started = time.perf_counter()
        rate = _watch(source, seconds=_SECONDS).draws / (time.perf_counter() - started)
        yield Row(f"New pictures a second, {name}", f"{rate:.1f}", "30 or more", rate >= 30)
        started = time.process_time()
        rate = _watch(source, frames=150).draws / (time.process_time() - started)
        yield Row("The same for each second of CPU time", f"{rate:.0f}", "30 or more", rate >= 30)
    for name, source in _DISPLAYS.items():
        heap: list[int] = []
        tracemalloc.start()
        _watch(source, frames=_LONG_RUN_FRAMES + 2, heap=heap)
        tracemalloc.stop()
        growth = (heap[-1] - heap[1]) / 1000
        what = f"Heap growth over {_LONG_RUN_FRAMES * 5 // 6:,} frames, {name}"
        yield Row(what, f"{growth:+.1f} kB of {heap[-1] / 1000:,.0f}", "level", growth < 20)
