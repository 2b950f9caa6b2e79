"""Looking up the levels of LEDs, in ulab.

Assigning to a slice goes through floats and is ten times slower than `+=`, so an array is copied
by zeroing its target and adding it.
"""

from ulab import numpy as np

from ledchain._kernels.portable.levels import tabulate as tabulate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._kernels import Numbers, Plan
    from ledchain._types import Buffer
ZERO = np.array([0], dtype=np.uint8)
dim = None
_MOST = 1024  # LEDs at a time, so that the arrays of a curve fit in a crowded heap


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


def plan(gamma: float, scales: "Numbers", rounding: int, top: float) -> "Plan":
    """For each channel: a curve, and then a factor and what rounds its product. Or None of each."""
    steps = []
    for scale in scales:
        # 8 bits of scale keep the product in 16 bits, within one level of the table.
        curve, factor = None, None if scale == 4096 else min(int(top), (scale + 8) >> 4)
        if gamma != 1:
            from ledchain._kernels.ulab import _gamma

            peak = 255  # at fewer bits a level is too coarse for the curve to scale it as well
            if top == 255:
                peak, factor = ((0xFF00 * scale >> 12) + rounding) >> 8, None
            curve = _gamma.Curve(_gamma.corners(gamma), gamma > 1, peak)
        operands = np.array([factor or 0, rounding], dtype=np.uint16)
        steps.append((curve, None if factor is None else operands[:1], operands[1:]))
    return steps


class Lookup:
    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        scratch = memoryview(bytearray(2 * max([_width(run) * run[6] for run in runs])))
        self._blocks = []
        for run in runs:
            channel, whole, start, step, to, to_step, rows, row_step, to_row_step = run
            for done in range(0, whole, _width(run)):
                count = min(_width(run), whole - done)
                wide = np.frombuffer(scratch[: 2 * count * rows], dtype=np.uint16)
                self._blocks.append(
                    (
                        channel,
                        block(source, start + done * step, step, count, rows, row_step),
                        block(levels, to + done * to_step, to_step, count, rows, to_row_step),
                        wide.reshape((rows, count)) if rows > 1 else wide,
                        block(scratch, 1, 2, count, rows, 2 * count),  # the high bytes of `wide`
                        block(scratch, 0, 1, count, rows, count),
                        scratch[: count * rows],
                    )
                )

    def run(self, tables: bytearray, plan: "Plan | None") -> None:
        for channel, source, levels, wide, high, narrow, plain in self._blocks:
            levels *= ZERO
            if plan is None:
                narrow *= ZERO
                narrow += source
                _translate(plain, memoryview(tables)[256 * channel :])
                levels += narrow
                continue
            curve, factor, rounding = plan[channel]  # pyright: ignore[reportGeneralTypeIssues]
            if curve:
                wide *= ZERO
                source = curve.apply(source, wide, high)
            if factor is not None:
                if source is high:
                    source = high.copy()
                wide *= ZERO
                wide += source
                wide *= factor
                wide += rounding
                source = high
            levels += source


def _width(run: "Numbers") -> int:
    return min(run[1], max(1, _MOST // run[6]))


def _translate(levels: memoryview, table: memoryview) -> None:
    """CircuitPython has no table lookup in C, and no loop that is much faster than this one."""
    index = 0
    for level in levels:
        levels[index] = table[level]
        index += 1  # noqa: SIM113 - enumerate would allocate
