"""Drawing masks, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, ptr32


@micropython.viper
def stamp(
    canvas: ptr32,
    at: int,
    across: int,
    columns: int,
    rows: int,
    source: ptr8,
    start: int,
    stride: int,
    rgb: int,
    white: int,
):
    colour = white << 24 | rgb
    while rows:
        to = at
        bit = start
        end = start + columns
        while bit < end:
            if source[bit >> 3] << (bit & 7) & 0x80:
                canvas[to] = colour
            to += 1
            bit += 1
        at += across
        start += stride << 3
        rows -= 1


@micropython.viper
def enlarge(
    canvas: ptr32,
    at: int,
    across: int,
    columns: int,
    rows: int,
    source: ptr8,
    left: int,
    top: int,
    stride: int,
    scale: int,
    rgb: int,
    white: int,
):
    colour = white << 24 | rgb
    for row in range(top, top + rows):
        bit = (row // scale * stride << 3) + left // scale
        to = at
        end = at + columns
        stop = at - left % scale
        while to < end:
            stop = stop + scale if stop + scale < end else end
            if source[bit >> 3] << (bit & 7) & 0x80:
                while to < stop:
                    canvas[to] = colour
                    to += 1
            to = stop
            bit += 1
        at += across
