"""Drawing packed pixels, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, ptr32, uint


@micropython.viper
def paint(
    canvas: ptr32,
    at: int,
    across: int,
    columns: int,
    rows: int,
    source: ptr8,
    start: int,
    stride: int,
    bits: int,
    palette: ptr32,
    key: int,
):
    mask = (1 << bits) - 1
    while rows:
        to = at
        end = at + columns
        read = ptr8(uint(source) + (start >> 3))
        if bits <= 8:
            shift = 8 - (start & 7)
            while to < end:
                shift -= bits
                value = read[0] >> shift & mask
                if value != key:
                    canvas[to] = palette[value]
                if not shift:
                    shift = 8
                    read = ptr8(uint(read) + 1)
                to += 1
        elif bits == 16:
            while to < end:
                value = read[0] | read[1] << 8
                if value != key:
                    value = (value & 0xF800) << 8 | (value & 0x7E0) << 5 | (value & 0x1F) << 3
                    canvas[to] = value | value >> 5 & 0x070007 | value >> 6 & 0x000300
                read = ptr8(uint(read) + 2)
                to += 1
        else:
            while to < end:
                value = read[0] << 16 | read[1] << 8 | read[2]
                if value != key:
                    canvas[to] = value
                read = ptr8(uint(read) + 3)
                to += 1
        at += across
        start += stride << 3
        rows -= 1
