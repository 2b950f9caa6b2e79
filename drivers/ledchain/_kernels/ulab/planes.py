"""Splitting levels into bit planes, with ulab and CircuitPython's built-in transposer."""

from bitops import bit_transpose
from ulab import numpy as np

from ledchain._kernels.ulab.levels import ZERO, block

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._types import Buffer


def brightest(canvas: "Buffer", grey: bytearray) -> None:
    pixels = np.frombuffer(canvas, dtype=np.uint8)
    maximum = np.maximum
    most = maximum(maximum(pixels[0::4], pixels[1::4]), maximum(pixels[2::4], pixels[3::4]))
    memoryview(grey)[:] = memoryview(most.tobytes())


class Planes:
    def __init__(
        self, levels: bytearray, frames: "Sequence[Buffer]", lanes: int, columns: int, depth: int
    ) -> None:
        rows = len(levels) // (lanes * columns)
        self._levels = levels
        self._frames = [np.frombuffer(frame, dtype=np.uint16) for frame in frames]
        # The transposer takes two lanes or more, and gives each column's bits from 7 down to 0.
        self._padded = bytearray(2 * len(levels)) if lanes == 1 else None
        self._lanes = max(2, lanes)
        self._by_column = bytearray(8 * rows * columns)
        self._copies = [
            (
                block(self._by_column, 7 - bit, 8, columns, rows, 8 * columns),
                [block(each, bit * columns, 1, columns, rows, depth * columns) for each in frames],
            )
            for bit in range(depth)
        ]

    def run(self, which: int) -> None:
        if self._padded:
            self._padded[: len(self._levels)] = self._levels
        bit_transpose(self._padded or self._levels, self._by_column, self._lanes)
        self._frames[which] *= ZERO
        for source, targets in self._copies:
            targets[which] += source
