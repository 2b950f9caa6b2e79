"""Runs of one colour, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint


@micropython.viper
def fill(canvas: ptr32, start: int, count: int, rgb: int, white: int):
    canvas = ptr32(uint(canvas) + (start << 2))
    start = int(canvas) + (count << 2)  # the end and the colour, in registers
    count = white << 24 | rgb
    while start - int(canvas):
        canvas[0] = count
        canvas = ptr32(uint(canvas) + 4)
