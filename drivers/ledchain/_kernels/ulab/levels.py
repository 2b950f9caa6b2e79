"""Looking up the levels of LEDs, in ulab.

Assigning to a slice goes through floats and is ten times slower than `+=`, so an array is copied
by zeroing its target and adding it.
"""

from ulab import numpy as np

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._kernels import Numbers, Plan
    from ledchain._types import Buffer
ZERO = np.array([0], dtype=np.uint8)
dim = None
_MOST, _LEAST = 1024, 128  # LEDs at a time. A crowded heap has room only for short arrays.


def block(
    buffer: "Buffer", start: int, step: int, count: int, rows: int, row_step: int
) -> "ndarray":
    """A view of `rows` by `count` bytes of `buffer`."""
    array = np.frombuffer(buffer, dtype=np.uint8)
    upward = rows > 1 and row_step < 0
    if upward:
        start, row_step = start + (rows - 1) * row_step, -row_step
    last = start + step * (count - 1)
    if rows > 1:
        origin = min(start, last, len(array) - rows * row_step)
        array = array[origin : origin + rows * row_step].reshape((rows, row_step))
        if upward:
            array = array[::-1, :]
        start -= origin
        last -= origin
    span = slice(min(start, last), max(start, last) + 1, abs(step))
    array = array[:, span] if rows > 1 else array[span]
    if step < 0:
        return array[:, ::-1] if rows > 1 else array[::-1]
    return array


def tabulate(
    tables: bytearray, curve: "Numbers", scales: "Numbers", rounding: int, shift: int
) -> None:
    for at in range(len(tables)):  # not the portable kernel's, whose import would cost more heap
        tables[at] = ((curve[at & 255] * scales[at >> 8] >> 12) + rounding) >> shift & 255


def plan(gamma: float, scales: "Numbers", rounding: int, top: float) -> "Plan":
    """For each channel: a curve, and then a factor and what rounds its product. Or None of each."""
    steps = {}
    for scale in set(scales):  # channels of one scale share their arrays
        # 8 bits of scale keep the product in 16 bits, within one level of the table.
        curve, factor = None, None if scale == 4096 else min(int(top), (scale + 8) >> 4)
        if gamma != 1:
            from ledchain._kernels.ulab import _gamma

            peak = 255  # at fewer bits a level is too coarse for the curve to scale it as well
            if top == 255:
                peak, factor = ((0xFF00 * scale >> 12) + rounding) >> 8, None
            curve = _gamma.Curve(_gamma.corners(gamma), gamma > 1, peak)
        operands = np.array([factor or 0, rounding], dtype=np.uint16)
        steps[scale] = curve, None if factor is None else operands[:1], operands[1:]
    return [steps[scale] for scale in scales]


def high_bytes(wide: "ndarray") -> "ndarray":
    """A view of the high byte of each number of a 16-bit array."""
    shape, both = wide.shape, np.frombuffer(wide, dtype=np.uint8)
    return both[1::2] if len(shape) == 1 else both.reshape((shape[0], 2 * shape[1]))[:, 1::2]


class Lookup:
    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        self._task = source, levels, runs
        self._divide(_MOST)

    def run(self, tables: bytearray, plan: "Plan | None") -> None:
        while True:
            try:
                for channel, source, levels in self._blocks:
                    if plan is None:
                        source = source.copy()
                        _translate(memoryview(source), memoryview(tables)[256 * channel :])
                    else:
                        curve, factor, rounding = plan[channel]  # pyright: ignore
                        if curve:
                            source = curve.apply(source, high_bytes)
                        if factor is not None:
                            source = source * factor
                            source += rounding
                            source = high_bytes(source)
                    levels *= ZERO
                    levels += source
                return
            except MemoryError:
                if self._most <= _LEAST:
                    raise
                self._divide(self._most // 2)

    def _divide(self, most: int) -> None:
        """Into blocks of `most` LEDs or so."""
        source, levels, runs = self._task
        blocks = []
        for channel, whole, start, step, to, to_step, rows, row_step, to_row_step in runs:
            width = max(1, most // rows)
            for done in range(0, whole, width):
                count = min(width, whole - done)
                read = block(source, start + done * step, step, count, rows, row_step)
                write = block(levels, to + done * to_step, to_step, count, rows, to_row_step)
                blocks.append((channel, read, write))
        self._blocks, self._most = blocks, most


def _translate(levels: memoryview, table: memoryview) -> None:
    """CircuitPython has no table lookup in C, and no loop that is much faster than this one."""
    index = 0
    for level in levels:
        levels[index] = table[level]
        index += 1  # noqa: SIM113 - enumerate would allocate
