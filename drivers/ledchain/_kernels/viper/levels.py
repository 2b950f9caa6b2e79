"""Looking up the levels of LEDs, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

from ledchain._kernels.runs import joined_runs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Numbers
    from ledchain._kernels.viper.types import ptr8, ptr16, ptr32, uint
    from ledchain._types import Buffer
plan = dim_tables = None


@micropython.viper
def tabulate(tables, curve: ptr16, scales: ptr16, rounding: int, shift: int):
    table = ptr8(tables)
    for index in range(int(len(tables))):
        table[index] = ((curve[index & 255] * scales[index >> 8] >> 12) + rounding) >> shift


@micropython.viper
def _look_up(read: ptr8, write: ptr8, table: ptr8, run):
    # Viper keeps its first three variables in registers, so they are the ones that move.
    # `run` is read as an object, as ptr32 reads no sign on a PC.
    count = int(run[1])
    step = int(run[3])
    to_step = int(run[5])
    row_skip = int(run[7]) - count * step
    to_row_skip = int(run[8]) - count * to_step
    read = ptr8(uint(read) + int(run[2]))
    write = ptr8(uint(write) + int(run[4]))
    table = ptr8(uint(table) + (int(run[0]) << 8))
    for _ in range(int(run[6])):
        end = uint(write) + count * to_step
        while uint(write) != end:
            write[0] = table[read[0]]
            read = ptr8(uint(read) + step)
            write = ptr8(uint(write) + to_step)
        read = ptr8(uint(read) + row_skip)
        write = ptr8(uint(write) + to_row_skip)


@micropython.viper
def _look_up_pixels(write: ptr8, table: ptr8, pixel: int, canvas: ptr8, run):
    """Each pixel is read once, so that one drawn meanwhile is not part old and part new."""
    size = int(run[1]) << 2
    to_step = int(run[5])
    row_step = int(run[7])
    to_row_step = int(run[8])
    green = int(run[9])
    red = int(run[10])
    white = int(run[11])
    start = uint(canvas) + int(run[2])
    origin = uint(write) + int(run[4])
    for row in range(int(run[6])):
        read = ptr32(start + row * row_step)
        write = ptr8(origin + row * to_row_step)
        end = uint(read) + size
        while uint(read) != end:
            pixel = read[0]
            write[0] = table[pixel & 255]
            write[green] = table[pixel >> 8 & 255 | 256]
            write[red] = table[pixel >> 16 & 255 | 512]
            if white:
                write[white] = table[pixel >> 24 & 255 | 768]
            read = ptr32(uint(read) + 4)
            write = ptr8(uint(write) + to_step)


class Lookup:
    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        self._source = source
        self._levels = levels
        self._runs = joined_runs(runs)

    @micropython.native
    def run(self, tables: bytearray, plan: object) -> None:
        for run in self._runs:
            if run[9]:
                _look_up_pixels(self._levels, tables, 0, self._source, run)
            else:
                _look_up(self._source, self._levels, tables, run)
