"""Splitting levels into bit planes, with ulab and CircuitPython's built-in transposer."""

from struct import pack_into

from bitops import bit_transpose
from ulab import numpy as np

from ledchain._kernels.ulab.shuffle import Shuffle as Shuffle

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
        self,
        levels: "Sequence[bytearray]",
        frames: "Sequence[Buffer]",
        lanes: int,
        columns: int,
        depth: int,
    ) -> None:
        rows = len(levels[0]) // (lanes * columns)
        self._frames = [memoryview(frame) for frame in frames]
        # The transposer takes two lanes or more, and gives each column's bits from 7 down to 0.
        self._padded = bytearray(2 * len(levels[0])) if lanes == 1 else None
        self._lanes = max(2, lanes)
        # At 8 bits that is the size of a frame, whose rows are then turned where they lie.
        self._by_column = None if depth == 8 else memoryview(bytearray(8 * rows * columns))
        # A row as the transposer gives it, and then that row by bit.
        self._row = row = bytearray((8 + min(8, depth)) * columns)
        self._format, self._step, self._stride = f"{len(row)}s", 8 * columns, depth * columns
        self._parts = []
        both = np.frombuffer(row, dtype=np.uint8)
        by_bit = both[: 8 * columns].reshape((columns, 8))[:, ::-1].transpose()
        for low, each in zip((0, 8), levels):
            bits = min(8, depth - low)
            target = both[8 * columns : (8 + bits) * columns].reshape((bits, columns))
            self._parts.append((each, low * columns, by_bit[:bits, :], target, f"{target.size}s"))

    def run(self, which: int) -> None:
        frame, row, row_format = self._frames[which], self._row, self._format
        by_column, step, stride = self._by_column or frame, self._step, self._stride
        turned = memoryview(row)[step:]
        for levels, to, source, target, turned_format in self._parts:
            if self._padded:
                self._padded[: len(levels)] = levels
            bit_transpose(self._padded or levels, by_column, self._lanes)
            for at in range(0, len(by_column), step):
                pack_into(row_format, row, 0, by_column[at : at + step])  # and zeros for `target`
                target += source
                pack_into(turned_format, frame, to, turned)
                to += stride
