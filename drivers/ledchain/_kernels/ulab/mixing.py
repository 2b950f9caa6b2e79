"""Mixing colours, in ulab."""

from ulab import numpy as np

from ledchain._kernels.portable.mixing import ramp as ramp
from ledchain._kernels.portable.mixing import weight_of as weight_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels import Bytes
    from ledchain._types import Buffer
_CHUNK = 1024
_ONE = np.array([1], dtype=np.uint16)


def mix(canvas: "Buffer", other: "Buffer", count: int, weight: int) -> None:
    _mix(canvas, other, count, 1, weight)


def tint(canvas: "Buffer", count: int, weight: int, rgb: int, white: int) -> None:
    _mix(canvas, (white << 24 | rgb).to_bytes(4, "little"), count, 0, weight)


def _mix(canvas: "Buffer", other: "Bytes", count: int, step: int, weight: int) -> None:
    """Adds the top byte of (theirs - ours) * weight. Both that and the sum wrap round."""
    ours = np.frombuffer(canvas, dtype=np.uint8)
    factor = np.array([weight if step else -weight & 0xFFFF], dtype=np.uint16)
    theirs = colour = None
    if step:
        theirs = np.frombuffer(other, dtype=np.uint8)
    elif any(other):
        colour = np.frombuffer(bytes(other) * (_CHUNK // 4), dtype=np.uint8) * factor
    for start in range(0, 4 * count, _CHUNK):
        levels = ours[start : start + _CHUNK]
        if theirs is None:
            wide = levels * factor
            if colour is not None:
                wide -= colour[: len(levels)]
        else:
            wide = theirs[start : start + _CHUNK] * _ONE
            wide -= levels
            wide *= factor
        levels += np.frombuffer(wide, dtype=np.uint8)[1::2]
