"""From levels to a wire, with ulab and CircuitPython's built-in transposer."""

from ulab import numpy as np

from ledchain._kernels.portable.wire import expand as expand
from ledchain._kernels.ulab.levels import ZERO

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels import Bytes
    from ledchain._types import Buffer
_CHUNK = 1024


class Lanes:
    def __init__(self, frames: "Sequence[Buffer]", lanes: int) -> None:
        from bitops import bit_transpose  # here, as only ports with lanes are sure to have it

        self._transpose, self._frames, self._lanes = bit_transpose, frames, lanes
        self.levels = bytearray(len(frames[0]) // (16 if lanes > 8 else 8) * lanes)
        self._half = bytearray(len(frames[0]) // 2 if lanes > 8 else 0)

    def run(self, which: int) -> None:
        frame, lanes, half = self._frames[which], self._lanes, self._half
        if not half:
            self._transpose(self.levels, frame, lanes)
            return
        low = min(8, lanes - 2)  # the transposer takes two to eight lanes
        levels, split = memoryview(self.levels), len(half) // 8 * low
        moments, part = np.frombuffer(frame, dtype=np.uint16), np.frombuffer(half, dtype=np.uint8)
        moments *= ZERO
        self._transpose(levels[split:], half, lanes - low)
        moments += part
        moments *= np.array([1 << low], dtype=np.uint16)
        self._transpose(levels[:split], half, low)
        moments += part


def total(levels: "Bytes") -> int:
    """`np.sum` is as slow as a Python loop, so it gets only the sums of columns."""
    array = np.frombuffer(levels, dtype=np.uint8)
    width = max(1, (len(array) + 15) // 16)
    sums = np.zeros(width, dtype=np.uint16)
    for start in range(0, len(array), width):
        row = array[start : start + width]
        head = sums[: len(row)]
        head += row
    return sum(sums)


def dim(levels: "Buffer", factor: int) -> None:
    array = np.frombuffer(levels, dtype=np.uint8)
    operand = np.array([factor >> 4], dtype=np.uint16)
    for start in range(0, len(array), _CHUNK):
        chunk = array[start : start + _CHUNK]
        wide = chunk * operand
        chunk *= ZERO
        chunk += np.frombuffer(wide, dtype=np.uint8)[1::2]
