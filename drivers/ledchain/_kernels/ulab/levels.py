"""Looking up the levels of LEDs, in ulab.

Assigning to a slice goes through floats and is ten times slower than `+=`, so an array is copied
by zeroing its target and adding it.
"""

from ulab import numpy as np

from ledchain._kernels.portable.levels import tabulate as tabulate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._kernels import Numbers
    from ledchain._types import Buffer
ZERO = np.array([0], dtype=np.uint8)


def block(
    buffer: "Buffer", start: int, step: int, count: int, rows: int, row_step: int
) -> "ndarray":
    """A view of `rows` by `count` bytes of `buffer`."""
    array = np.frombuffer(buffer, dtype=np.uint8)
    last = start + step * (count - 1)
    if rows > 1:
        origin = min(start, last, len(array) - rows * row_step)
        array = array[origin : origin + rows * row_step].reshape((rows, row_step))
        start -= origin
        last -= origin
    span = slice(min(start, last), max(start, last) + 1, abs(step))
    array = array[:, span] if rows > 1 else array[span]
    if step < 0:
        return array[:, ::-1] if rows > 1 else array[::-1]
    return array


class Lookup:
    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        scratch = memoryview(bytearray(2 * max(run[1] * run[6] for run in runs)))
        self._operand = np.array([0], dtype=np.uint16)
        self._blocks = []
        for channel, count, start, step, to, to_step, rows, row_step, to_row_step in runs:
            size = count * rows
            wide = np.frombuffer(scratch[: 2 * size], dtype=np.uint16)
            self._blocks.append(
                (
                    channel,
                    block(source, start, step, count, rows, row_step),
                    block(levels, to, to_step, count, rows, to_row_step),
                    wide.reshape((rows, count)) if rows > 1 else wide,
                    block(scratch, 1, 2, count, rows, 2 * count),  # the high bytes of `wide`
                    block(scratch, 0, 1, count, rows, count),
                    scratch[:size],
                )
            )

    def run(self, tables: bytearray, scales: "Numbers | None", rounding: int) -> None:
        operand = self._operand
        for channel, source, levels, wide, high, narrow, plain in self._blocks:
            levels *= ZERO
            if scales is None:
                narrow *= ZERO
                narrow += source
                _translate(plain, memoryview(tables)[256 * channel :])
                levels += narrow
            elif scales[channel] == 4096:
                levels += source
            else:  # 8 bits of scale keep the product in 16 bits, within one level of the table
                wide *= ZERO
                wide += source
                operand[0] = (scales[channel] + 8) >> 4
                wide *= operand
                operand[0] = rounding
                wide += operand
                levels += high


def _translate(levels: memoryview, table: memoryview) -> None:
    """CircuitPython has no table lookup in C, and no loop that is much faster than this one."""
    index = 0
    for level in levels:
        levels[index] = table[level]
        index += 1  # noqa: SIM113 - enumerate would allocate
