"""Whole frames, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes
    from ledchain._kernels.viper.types import ptr8, ptr32, uint
    from ledchain._types import Buffer


@micropython.viper
def copy(write: ptr32, to: int, read: ptr32, start: int, count: int):
    write = ptr32(uint(write) + 4 * to)
    read = ptr32(uint(read) + 4 * start)
    if uint(write) > uint(read):  # backwards, so that no pixel is overwritten before it is read
        to = int(write)
        write = ptr32(uint(write) + 4 * count)
        read = ptr32(uint(read) + 4 * count)
        while int(write) != to:
            write = ptr32(uint(write) - 4)
            read = ptr32(uint(read) - 4)
            write[0] = read[0]
    else:
        to = int(write) + 4 * count
        while int(write) != to:
            write[0] = read[0]
            write = ptr32(uint(write) + 4)
            read = ptr32(uint(read) + 4)


@micropython.viper
def rotated(write: ptr32, rows: int, read: ptr32, start: int, width: int, by: int):
    first = int(read) + 4 * start
    for run in range(2 * rows):
        read = ptr32(first if run & 1 else first + 4 * by)
        end = first + 4 * (by if run & 1 else width)
        while int(read) != end:
            write[0] = read[0]
            write = ptr32(uint(write) + 4)
            read = ptr32(uint(read) + 4)


@micropython.viper
def unpack(canvas: ptr32, data: ptr8, count: int, size: int):
    count = int(data) + count * size  # the end, in a variable that has a register
    if size == 4:
        while count - int(data):
            canvas[0] = ((data[3] << 8 | data[0]) << 8 | data[1]) << 8 | data[2]
            canvas = ptr32(uint(canvas) + 4)
            data = ptr8(uint(data) + 4)
    while count - int(data):
        canvas[0] = (data[0] << 8 | data[1]) << 8 | data[2]
        canvas = ptr32(uint(canvas) + 4)
        data = ptr8(uint(data) + 3)


@micropython.viper
def _look_up(canvas: ptr32, indices: ptr8, table: ptr32, count: int, offset: int):
    end = uint(indices) + count
    while uint(indices) != end:
        canvas[0] = table[indices[0] + offset & 255]
        canvas = ptr32(uint(canvas) + 4)
        indices = ptr8(uint(indices) + 1)


class PaletteLookup:
    def __init__(self, table: bytearray) -> None:
        self._table = table

    def run(self, canvas: "Buffer", indices: "Bytes", count: int, offset: int) -> None:
        _look_up(canvas, indices, self._table, count, offset)


@micropython.viper
def spread_wheel(wheel: ptr32, width: int, rows: int):
    for sample in range(width * rows):
        position = sample * 1530 // (width * rows)
        edge = position // 255
        rising = position - 255 * edge
        colour = (255 - rising) << 16 | 0xFF00 if edge & 1 else 0xFF0000 | rising << 8
        for _ in range(edge >> 1):
            colour = colour >> 8 | (colour & 255) << 16
        wheel[sample % rows * width + sample // rows] = colour
