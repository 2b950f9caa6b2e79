"""Mixing colours, in ulab."""

from ulab import numpy as np

from ledchain._kernels.portable.mixing import ramp as ramp
from ledchain._kernels.portable.mixing import weight_of as weight_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels import Bytes
    from ledchain._types import Buffer
_CHUNK = 1024


def mix(canvas: "Buffer", other: "Buffer", count: int, weight: int) -> None:
    _mix(canvas, other, count, 1, weight)


def tint(canvas: "Buffer", count: int, weight: int, rgb: int, white: int) -> None:
    _mix(canvas, (white << 24 | rgb).to_bytes(4, "little"), count, 0, weight)


def _mix(canvas: "Buffer", other: "Bytes", count: int, step: int, weight: int) -> None:
    ours = np.frombuffer(canvas, dtype=np.uint8)
    theirs = np.frombuffer(other if step else bytes(other) * (_CHUNK // 4), dtype=np.uint8)
    factors = np.array([256 - weight, weight, 0], dtype=np.uint16)
    for start in range(0, 4 * count, _CHUNK):
        levels = ours[start : start + _CHUNK]
        wide = levels * factors[:1]
        if step or any(other):
            wide += theirs[start * step : start * step + len(levels)] * factors[1:2]
        levels *= factors[2:]  # adding to zeros is ten times as fast as assigning to a slice
        levels += np.frombuffer(wide, dtype=np.uint8)[1::2]
