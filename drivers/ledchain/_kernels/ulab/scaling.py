"""Brightness by arithmetic, and the scratch arrays that sums are worked in.

`+=`, `-=` and `*=` take 19 cycles a number, whatever the types and strides. Other operators make a
new array, which costs several times that to collect.
"""

from array import array
from struct import pack_into

from ulab import numpy as np

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._kernels.protocols import Numbers, Plan
    from ledchain._kernels.ulab.gamma import Curve

    Room = list[tuple[bytearray, ndarray, ndarray]]

CHUNK, SCRATCH_FORMAT = (
    512,
    "1024s",
)  # the numbers in a scratch array, and the format of all its bytes
_buffers = []  # displays can share them, as CircuitPython has no threads or interrupts


def word(value: int) -> "ndarray":
    """An operand. ulab would make an array of a plain number each time."""
    return np.array([value & 0xFFFF], dtype=np.uint16)


def add_scratch(room: "Room", arrays: int, shape: "tuple[int, ...]") -> None:
    """Give `room` that many of: a buffer, its 16-bit numbers in `shape`, and their high bytes."""
    while len(room) < arrays:
        if len(_buffers) == len(room):
            _buffers.append(bytearray(2 * CHUNK))
        buffer = _buffers[len(room)]
        wide, both = np.frombuffer(buffer, dtype=np.uint16), np.frombuffer(buffer, dtype=np.uint8)
        if len(shape) == 1:
            room.append((buffer, wide[: shape[0]], both[1 : 2 * shape[0] : 2]))
        else:
            rows, count = shape
            high = both[: 2 * rows * count].reshape((rows, 2 * count))[:, 1::2]
            room.append((buffer, wide[: rows * count].reshape(shape), high))


def cut(runs: "list[Numbers]") -> "list[tuple[Numbers, object]]":
    """Runs that fit a scratch array, each with the room that those of its shape share."""
    pieces, rooms = [], {}
    for channel, length, start, step, to, to_step, lines, down, to_down in runs:
        height = max(1, CHUNK // length)
        for y in range(0, lines, height):
            for x in range(0, length, CHUNK):
                shape = count, rows = min(CHUNK, length - x), min(height, lines - y)
                at, to_at = start + y * down + x * step, to + y * to_down + x * to_step
                run = array("i", (channel, count, at, step, to_at, to_step, rows, down, to_down))
                pieces.append((run, rooms.setdefault(shape, [])))
    return pieces


def scaled(curve: "Curve | None", scales: "Numbers", rounding: int, top: float) -> "Plan":
    steps: "dict[int, object]" = {4096: curve}
    for scale in scales:
        if scale not in steps:  # 8 bits of it keep the product in 16, within a level of the table
            steps[scale] = Scale(curve, min(int(top), (scale + 8) >> 4), rounding)
    return [steps[scale] for scale in scales]


class Scale:
    """Multiplies levels by `factor` 256ths, after a `curve` if there is one."""

    def __init__(self, curve: "Curve | None", factor: int, rounding: int) -> None:
        self._curve, self._factor, self._rounding = curve, word(factor), word(rounding)

    def apply(self, source: "ndarray", room: "Room") -> "ndarray":
        if self._curve:
            source = self._curve.apply(source, room)
        elif not room:
            add_scratch(room, 1, source.shape)
        buffer, wide, high = room[0]
        pack_into(SCRATCH_FORMAT, buffer, 0, b"")
        wide += source
        wide *= self._factor
        wide += self._rounding
        return high
