"""Mixing colours, in ulab."""

from struct import pack_into

from ulab import numpy as np

from ledchain._kernels.portable.mixing import blur_with
from ledchain._kernels.portable.mixing import ramp as ramp
from ledchain._kernels.portable.mixing import weight_of as weight_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer
_MOST, _LEAST = 512, 64  # bytes at a time. A crowded heap has room only for short arrays.
_ONE = np.array([1], dtype=np.uint16)


def mix(canvas: "Buffer", other: "Buffer", count: int, weight: int) -> None:
    _mix(canvas, other, count, 1, weight)


def tint(canvas: "Buffer", count: int, weight: int, rgb: int, white: int) -> None:
    _mix(canvas, (white << 24 | rgb).to_bytes(4, "little"), count, 0, weight)


def _mix(canvas: "Buffer", other: "Bytes", count: int, step: int, weight: int) -> None:
    """Adds the top byte of (theirs - ours) * weight. Both that and the sum wrap round."""
    size, end = min(_MOST, 4 * count), 4 * count
    while True:
        try:
            scratch = bytearray(2 * size)
            pattern = other if step else bytes(other) * (size // 4) if any(other) else None
            break
        except MemoryError:
            if size <= _LEAST:
                raise
            size = size // 8 * 4
    ours = np.frombuffer(canvas, dtype=np.uint8, count=end)
    theirs = None if pattern is None else np.frombuffer(pattern, dtype=np.uint8)
    wide = np.frombuffer(scratch, dtype=np.uint16)
    high = np.frombuffer(scratch, dtype=np.uint8)[1::2]
    factor, whole = np.array([weight], dtype=np.uint16), b"%ds" % (2 * size)
    start = 0
    while start < end:
        if end - start < size:
            size = end - start
            wide, high = wide[:size], high[:size]
        pack_into(whole, scratch, 0, b"")
        if theirs is not None:
            wide += theirs[step * start : step * start + size]
        levels = ours[start : start + size]
        wide -= levels
        wide *= factor
        levels += high
        start += size


def blur(canvas: "Buffer", width: int, height: int, side: int) -> None:
    blur_with(_weigh, canvas, width, height, side)


def _weigh(behind: bytes, ours: bytes, ahead: bytes, side: int) -> bytes:
    wide = np.frombuffer(behind, dtype=np.uint8) * _ONE
    wide += np.frombuffer(ahead, dtype=np.uint8)
    wide *= np.array([side], dtype=np.uint16)
    wide += np.frombuffer(ours, dtype=np.uint8) * np.array([256 - 2 * side], dtype=np.uint16)
    return bytes(np.frombuffer(wide, dtype=np.uint8)[1::2].copy().tobytes())
