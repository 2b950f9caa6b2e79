"""Looking up the levels of LEDs, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

from array import array

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels import Numbers
    from ledchain._kernels.viper.types import ptr8, ptr16, ptr32, uint
    from ledchain._types import Buffer


@micropython.viper
def tabulate(tables, curve: ptr16, scales: ptr16, rounding: int):
    table = ptr8(tables)
    for index in range(int(len(tables))):
        table[index] = ((curve[index & 255] * scales[index >> 8] >> 12) + rounding) >> 8


@micropython.viper
def _look_up(read: ptr8, write: ptr8, table: ptr8, run: ptr32, to_step: int):
    # Viper keeps its first three variables in registers, so they are the ones that move.
    count = run[1]
    step = run[3]
    read = ptr8(uint(read) + run[2])
    write = ptr8(uint(write) + run[4])
    table = ptr8(uint(table) + (run[0] << 8))
    for _ in range(run[6]):
        end = uint(write) + count * to_step
        while uint(write) != end:
            write[0] = table[read[0]]
            read = ptr8(uint(read) + step)
            write = ptr8(uint(write) + to_step)
        read = ptr8(uint(read) + run[7] - count * step)
        write = ptr8(uint(write) + run[8] - count * to_step)


@micropython.viper
def _look_up_pixels(write: ptr8, table: ptr8, pixel: int, canvas: ptr8, run: ptr32, to_step: int):
    """Each pixel is read once, so that one drawn meanwhile is not part old and part new."""
    blue = run[4]
    green = run[9]
    red = run[10]
    white = run[11]
    has_white = run[0]
    origin = uint(write)
    for row in range(run[6]):
        read = ptr32(uint(canvas) + run[2] + row * run[7])
        write = ptr8(origin + row * run[8])
        end = uint(read) + (run[1] << 2)
        while uint(read) != end:
            pixel = read[0]
            write[blue] = table[pixel & 255]
            write[green] = table[pixel >> 8 & 255 | 256]
            write[red] = table[pixel >> 16 & 255 | 512]
            if has_white:
                write[white] = table[pixel >> 24 & 255 | 768]
            read = ptr32(uint(read) + 4)
            write = ptr8(uint(write) + to_step)


class Lookup:
    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        self._source = source
        self._levels = levels
        self._runs = []
        self._pixel_runs = []
        groups = {}  # the runs that read the same pixels, with blue first
        for run in sorted(runs, key=tuple):
            groups.setdefault((run[1], run[2] - run[0], run[3]) + tuple(run[5:]), []).append(run)
        for group in groups.values():
            fields = tuple(zip(*group))
            if fields[0] in ((0, 1, 2), (0, 1, 2, 3)) and group[0][3] == 4:
                # As blue's run, but for a flag for white, and where the other colours go.
                run = (len(group) - 3,) + tuple(group[0][1:]) + fields[4][1:] + (0,)
                self._pixel_runs.append(array("i", run))
            else:
                self._runs += group

    def run(self, tables: bytearray, scales: "Numbers | None", rounding: int) -> None:
        # The one step that can be negative goes by itself, as ptr32 reads no sign on a PC.
        for run in self._pixel_runs:
            _look_up_pixels(self._levels, tables, 0, self._source, run, run[5])
        for run in self._runs:
            _look_up(self._source, self._levels, tables, run, run[5])
