"""What the benchmarks share: a board with a stopwatch, and the rows of the report."""

import sys
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
sys.path.insert(0, str(Path(__file__).parent.parent / "tools" / "dev"))

import firmware_images
from compiled import built
from ledchain import chips
from ledchain_mocks.firmware import Emulator
from ledchain_mocks.models import StripModel

MICROPYTHON, CIRCUITPYTHON = firmware_images.NEWEST

# GPIO 22 is high while the measured call runs, so the emulator's own clock does the timing.
_STOPWATCH_PIN = 22
_STOPWATCH = """
import gc
try:
    from machine import Pin
    _mark = Pin(22, Pin.OUT, value=0).value
except ImportError:
    import board, digitalio
    _pin = digitalio.DigitalInOut(board.GP22)
    _pin.switch_to_output()
    def _mark(level):
        _pin.value = level

def _measure(call):
    gc.collect()
    before = gc.mem_alloc()
    _mark(1)
    call()
    _mark(0)
    return gc.mem_alloc() - before

def heap():
    gc.collect()
    return gc.mem_alloc()
"""


class Row(NamedTuple):
    """One line of the report. `met` is None where there is no target."""

    what: str
    measured: str
    target: str = ""
    met: bool | None = None


class Cost(NamedTuple):
    ms: float
    allocated: int


class Board(Emulator):
    """A Pico with the built library on it, or another `library`."""

    def __init__(
        self,
        image: str,
        files: dict[str, bytes] | None = None,
        *,
        library: dict[str, bytes] | None = None,
    ) -> None:
        if image in firmware_images.missing():
            raise SystemExit(f"{image}.uf2 is missing: run `make firmware`")
        library = built(image.partition("-")[0]) if library is None else library
        super().__init__(firmware_images.path(image), library | (files or {}))
        self.run(_STOPWATCH)
        self._marks: list[float] = []
        self.wires.watch(_STOPWATCH_PIN, lambda time_ns, _level: self._marks.append(time_ns))
        self._idle = Cost(0, 0)
        self._idle = self.cost("pass")

    def cost(self, statements: str, *, before: str = "") -> Cost:
        """Time and heap that `statements` take inside a function, less the stopwatch's own."""
        body = "".join(f"    {line}\n" for line in statements.strip().splitlines())
        allocated = int(self.run(f"def _call():\n{body}{before}\nprint(_measure(_call))"))
        ms = (self._marks[-1] - self._marks[-2]) / 1e6
        return Cost(ms - self._idle.ms, allocated - self._idle.allocated)


def frame_rate(board: Board, code: str, pin: int = 2) -> float:
    """Frames a second that `code` sends from `strip`, by the edges on `pin`."""
    board.run("strip.wait()")
    model = StripModel(board.wires, chips.WS2818, None, data=pin)
    board.run(f"{code}\nstrip.wait()")
    model.detach()
    starts = [frame.start_ns for frame in model.frames]
    return 1e9 * (len(starts) - 1) / (starts[-1] - starts[0])
