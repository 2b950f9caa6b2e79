"""From levels to a wire, with ulab and CircuitPython's built-in transposer."""

from struct import pack_into

from ulab import numpy as np

from ledchain._kernels.portable.wire import expand as expand
from ledchain._kernels.ulab.scaling import CHUNK, SCRATCH_FORMAT, add_scratch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ulab import ndarray

    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer
_kept = None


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
        pack_into(f"{len(frame)}s", frame, 0, b"")
        self._transpose(levels[split:], half, lanes - low)
        moments += part
        moments *= np.array([1 << low], dtype=np.uint16)
        self._transpose(levels[:split], half, low)
        moments += part


def total(levels: "Bytes") -> int:
    """`np.sum` is as slow as a Python loop, so it gets only the sums of columns."""
    whole, part, row, wide_bytes, wide, _ = _kept or _scratch()
    levels, size, load = memoryview(levels), len(row), 0
    for first in range(0, len(levels), 256 * size):  # as many rows as 16 bits can sum
        pack_into(whole, wide_bytes, 0, b"")
        for start in range(first, min(len(levels), first + 256 * size), size):
            pack_into(whole, part, 0, levels[start : start + size])
            wide += row
        load += sum(memoryview(wide_bytes).cast("H")[: len(levels)])
    return load


def dim(levels: "Buffer", factor: int) -> None:
    whole, part, row, wide_bytes, wide, high = _kept or _scratch()
    levels, size = memoryview(levels), len(row)
    operand, dimmed = np.array([factor >> 4], dtype=np.uint16), memoryview(part)
    for start in range(0, len(levels), size):
        chunk = levels[start : start + size]
        pack_into(whole, part, 0, chunk)
        pack_into(whole, wide_bytes, 0, b"")
        wide += row
        wide *= operand
        pack_into(whole, part, 0, b"")
        row += high
        chunk[:] = dimmed[: len(chunk)]


def _scratch() -> "tuple[str, bytearray, ndarray, bytearray, ndarray, ndarray]":
    """The format of a buffer; one, and a row of bytes in it; another, its words and high bytes."""
    global _kept
    room = []
    add_scratch(room, 2, (CHUNK,))
    part = room[1][0]
    _kept = (SCRATCH_FORMAT, part, np.frombuffer(part, dtype=np.uint8)[:CHUNK]) + room[0]
    return _kept
