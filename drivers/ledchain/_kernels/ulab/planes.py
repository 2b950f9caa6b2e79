"""Splitting levels into bit planes, with ulab and CircuitPython's built-in transposer."""

from bitops import bit_transpose
from ulab import numpy as np

from ledchain._kernels.ulab.levels import ZERO, block

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels import Gatherer, Numbers
    from ledchain._types import Buffer


def brightest(canvas: "Buffer", grey: bytearray) -> None:
    pixels = np.frombuffer(canvas, dtype=np.uint8)
    maximum = np.maximum
    most = maximum(maximum(pixels[0::4], pixels[1::4]), maximum(pixels[2::4], pixels[3::4]))
    memoryview(grey)[:] = memoryview(most.tobytes())


class Planes:
    def __init__(
        self,
        levels: "Sequence[bytearray]",
        frames: "Sequence[Buffer]",
        lanes: int,
        columns: int,
        depth: int,
    ) -> None:
        rows = len(levels[0]) // (lanes * columns)
        self._frames = [np.frombuffer(frame, dtype=np.uint16) for frame in frames]
        # The transposer takes two lanes or more, and gives each column's bits from 7 down to 0.
        self._padded = bytearray(2 * len(levels[0])) if lanes == 1 else None
        self._lanes = max(2, lanes)
        self._by_column = bytearray(8 * rows * columns)
        self._parts = [(each, []) for each in levels]
        for bit in range(depth):
            source = block(self._by_column, 7 - bit % 8, 8, columns, rows, 8 * columns)
            targets = [block(f, bit * columns, 1, columns, rows, depth * columns) for f in frames]
            self._parts[bit >> 3][1].append((source, targets))

    def run(self, which: int) -> None:
        self._frames[which] *= ZERO
        for levels, copies in self._parts:
            if self._padded:
                self._padded[: len(levels)] = levels
            bit_transpose(self._padded or levels, self._by_column, self._lanes)
            for source, targets in copies:
                targets[which] += source


def Shuffle(straight: bytearray, levels: "Buffer", table: "Numbers") -> "Gatherer":
    from ledchain._kernels.ulab import _shuffle

    return _shuffle.Shuffle(straight, levels, table)
