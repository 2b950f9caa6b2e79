"""From levels to a wire, with ulab and CircuitPython's built-in transposer."""

from ulab import numpy as np

from ledchain._kernels.portable.wire import expand as expand
from ledchain._kernels.ulab.levels import ZERO

try:
    from bitops import bit_transpose as interleave
except ImportError:  # some ports have ulab without it
    from ledchain._kernels.portable.wire import interleave as interleave

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels import Bytes
    from ledchain._types import Buffer
_CHUNK = 1024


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
