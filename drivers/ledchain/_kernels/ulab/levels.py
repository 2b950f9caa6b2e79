"""Looking up the levels of LEDs, in ulab.

Assigning to a slice is ten times slower than `+=`, so a copy is zeros plus its source. `pack_into`
with a format such as "512s" is a memcpy, and a memset of the rest.
"""

from struct import pack_into

from ulab import numpy as np

from ledchain._base.late import late
from ledchain._kernels.portable.levels import tabulate as tabulate
from ledchain._kernels.ulab.scaling import cut, scaled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._kernels.protocols import Numbers, Plan
    from ledchain._types import Buffer
dim_tables = None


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
    """For each channel, what works out its levels, or None if they are only copied."""
    if gamma != 1:
        return late.gamma.curves(gamma, scales, rounding, top)
    if min(scales) < 4096:
        return scaled(None, scales, rounding, top)
    return [None] * len(scales)


class Lookup:
    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        self._source, self._levels, self._runs = source, levels, runs
        self._blocks, self._is_cut = [], False
        size = 0
        for run in runs:
            size += run[1] * run[6]
        self._all_levels = f"{size}s" if size == len(levels) else None

    def run(self, tables: bytearray, plan: "Plan | None") -> None:
        if plan is None:
            self._translate(memoryview(tables))
            return
        if not self._is_cut and any(plan):
            self._divide(cut(self._runs))
            self._is_cut = True
        elif not self._blocks:
            self._divide([(run, None) for run in self._runs])
        if self._all_levels:
            pack_into(self._all_levels, self._levels, 0, b"")
        for channel, source, levels, room in self._blocks:
            if not self._all_levels:  # the bytes between are not ours
                levels -= levels
            step = plan[channel]
            levels += step.apply(source, room) if step else source  # pyright: ignore

    def _divide(self, runs: "list[tuple[Numbers, object]]") -> None:
        blocks = []
        for (channel, count, start, step, to, to_step, rows, down, to_down), room in runs:
            source = block(self._source, start, step, count, rows, down)
            levels = block(self._levels, to, to_step, count, rows, to_down)
            blocks.append((channel, source, levels, room))
        self._blocks = blocks

    def _translate(self, tables: memoryview) -> None:
        """CircuitPython has no table lookup in C. This needs no room, however crowded the heap."""
        source, levels = self._source, self._levels
        for channel, count, start, step, to, to_step, rows, down, to_down in self._runs:
            table = tables[256 * channel :]
            for _ in range(rows):
                place = to
                for at in range(start, start + count * step, step):
                    levels[place] = table[source[at]]
                    place += to_step
                start += down
                to += to_down
