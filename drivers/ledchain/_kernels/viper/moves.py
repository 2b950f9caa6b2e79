"""Copying pixels with a transparent colour, and rotating them, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

from ledchain._kernels.viper.frames import copy as copy
from ledchain._kernels.viper.shapes import box as box

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint
    from ledchain._types import Buffer


@micropython.viper
def blit(
    write: ptr32,
    at: int,
    stride: int,
    read: ptr32,
    start: int,
    source_stride: int,
    width: int,
    rows: int,
    rgb: int,
    white: int,
):
    transparent = white << 24 | rgb
    write = ptr32(uint(write) + 4 * at)
    read = ptr32(uint(read) + 4 * start)
    for _ in range(rows):
        at = int(write) + 4 * width
        if rgb >= 0:
            while at - int(write):
                if read[0] ^ transparent:
                    write[0] = read[0]
                write = ptr32(uint(write) + 4)
                read = ptr32(uint(read) + 4)
        while at - int(write):
            write[0] = read[0]
            write = ptr32(uint(write) + 4)
            read = ptr32(uint(read) + 4)
        write = ptr32(uint(write) + 4 * (stride - width))
        read = ptr32(uint(read) + 4 * (source_stride - width))


@micropython.viper
def _reverse(canvas, first: int, last: int, stride: int, rows: int):
    """Reverse the pixels from `first` to `last` inclusive, in each row."""
    row = int(ptr32(canvas))
    low = first << 2
    high = last << 2
    for _ in range(rows):
        first = row + low  # addresses, from here on
        last = row + high
        while uint(first) < uint(last):
            pixel = ptr32(first)[0]
            ptr32(first)[0] = ptr32(last)[0]
            ptr32(last)[0] = pixel
            first += 4
            last -= 4
        row += stride << 2


def roll(canvas: "Buffer", width: int, rows: int, distance: int) -> None:
    """Three reversals make a rotation, and need no buffer."""
    _reverse(canvas, 0, width - 1, width, rows)
    _reverse(canvas, 0, distance - 1, width, rows)
    _reverse(canvas, distance, width - 1, width, rows)
