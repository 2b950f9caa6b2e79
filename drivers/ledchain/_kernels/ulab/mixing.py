"""Mixing colours, in ulab."""

from ulab import numpy as np

from ledchain._kernels.portable.mixing import blur_with
from ledchain._kernels.portable.mixing import ramp as ramp
from ledchain._kernels.portable.mixing import weight_of as weight_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer
_MOST, _LEAST = 1024, 128  # bytes at a time. A crowded heap has room only for short arrays.
_ONE = np.array([1], dtype=np.uint16)


def mix(canvas: "Buffer", other: "Buffer", count: int, weight: int) -> None:
    _mix(canvas, other, count, 1, weight)


def tint(canvas: "Buffer", count: int, weight: int, rgb: int, white: int) -> None:
    _mix(canvas, (white << 24 | rgb).to_bytes(4, "little"), count, 0, weight)


def _mix(canvas: "Buffer", other: "Bytes", count: int, step: int, weight: int) -> None:
    """Adds the top byte of (theirs - ours) * weight. Both that and the sum wrap round."""
    ours = np.frombuffer(canvas, dtype=np.uint8)
    factor = np.array([weight if step else -weight & 0xFFFF], dtype=np.uint16)
    theirs = np.frombuffer(other, dtype=np.uint8) if step else None
    has_colour, colour = not step and any(other), None
    start, size = 0, _MOST
    while start < 4 * count:
        try:
            levels = ours[start : start + size]
            if theirs is None:
                if has_colour and colour is None:
                    colour = np.frombuffer(bytearray(other) * (size // 4), dtype=np.uint8) * factor
                wide = levels * factor
                if colour is not None:
                    wide -= colour[: len(levels)]
            else:
                wide = theirs[start : start + size] * _ONE
                wide -= levels
                wide *= factor
            levels += np.frombuffer(wide, dtype=np.uint8)[1::2]
            start += size
        except MemoryError:
            if size <= _LEAST:
                raise
            size, colour, wide = size // 2, None, None


def blur(canvas: "Buffer", width: int, height: int, side: int) -> None:
    blur_with(_weigh, canvas, width, height, side)


def _weigh(behind: bytes, ours: bytes, ahead: bytes, side: int) -> bytes:
    wide = np.frombuffer(behind, dtype=np.uint8) * _ONE
    wide += np.frombuffer(ahead, dtype=np.uint8)
    wide *= np.array([side], dtype=np.uint16)
    wide += np.frombuffer(ours, dtype=np.uint8) * np.array([256 - 2 * side], dtype=np.uint16)
    return bytes(np.frombuffer(wide, dtype=np.uint8)[1::2].copy().tobytes())
