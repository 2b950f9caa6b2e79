"""Copying a run of pixels, in viper."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint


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
