"""Mixing colours, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import math

import micropython

from ledchain._kernels.viper.words import FLOAT, word_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint


def weight_of(amount: float) -> int:
    """Read from the float's bits where that can be done, as arithmetic allocates."""
    if not (FLOAT and type(amount) is float and amount):
        return math.ceil(amount * 256)
    bits = word_in(amount, 1)
    return -(-(bits & 0x7FFFFF | 0x800000) >> min(24, 142 - (bits >> 23)))


@micropython.viper
def mix(canvas: ptr32, other: ptr32, count: int, weight: int):
    end = uint(canvas) + 4 * count
    keep = 256 - weight
    even = 0x00FF00FF  # every second byte, so that each product has room
    odd = even << 8
    while uint(canvas) != end:
        ours = canvas[0]
        theirs = other[0]
        low = ((ours & even) * keep + (theirs & even) * weight) >> 8 & even
        canvas[0] = low | ((ours >> 8 & even) * keep + (theirs >> 8 & even) * weight) & odd
        canvas = ptr32(uint(canvas) + 4)
        other = ptr32(uint(other) + 4)


@micropython.viper
def tint(canvas: ptr32, count: int, weight: int, rgb: int, white: int):
    end = uint(canvas) + 4 * count
    keep = 256 - weight
    even = 0x00FF00FF
    odd = even << 8
    blue_red = (rgb & even) * weight
    green_white = (white << 16 | rgb >> 8 & 255) * weight
    while uint(canvas) != end:
        ours = canvas[0]
        low = ((ours & even) * keep + blue_red) >> 8 & even
        canvas[0] = low | ((ours >> 8 & even) * keep + green_white) & odd
        canvas = ptr32(uint(canvas) + 4)


@micropython.viper
def blur(canvas: ptr32, width: int, height: int, side: int):
    first = uint(canvas)
    keep = 256 - 2 * side
    even = 0x00FF00FF
    odd = even << 8
    for line in range(height + width if height > 1 else 1):  # the rows, and then the columns
        stride = 4 if line < height else 4 * width
        canvas = ptr32(first + 4 * (line * width if line < height else line - height))
        left = width if line < height else height
        low = canvas[0] & even
        high = canvas[0] >> 8 & even
        low_behind = low
        high_behind = high
        while left:
            left -= 1
            ahead = ptr32(uint(canvas) + stride)[0] if left else canvas[0]
            blue_red = ((low_behind + (ahead & even)) * side + low * keep) >> 8 & even
            canvas[0] = blue_red | ((high_behind + (ahead >> 8 & even)) * side + high * keep) & odd
            canvas = ptr32(uint(canvas) + stride)
            low_behind = low
            high_behind = high
            low = ahead & even
            high = ahead >> 8 & even


@micropython.viper
def ramp(
    canvas: ptr32,
    start: int,
    width: int,
    rows: int,
    vertical: int,
    rgb: int,
    white: int,
    last_rgb: int,
    last_white: int,
):
    # A shade is a row or a column, and a level has 20 bits of fraction.
    count = rows if vertical else width
    along = 4 if vertical else 4 * width
    onward = 4 * width if vertical else 4
    length = along * (width if vertical else rows)
    gaps = count - 1 if count > 1 else 1
    blue_step = ((last_rgb & 255) - (rgb & 255) << 20) // gaps
    green_step = ((last_rgb >> 8 & 255) - (rgb >> 8 & 255) << 20) // gaps
    red_step = ((last_rgb >> 16) - (rgb >> 16) << 20) // gaps
    white_step = (last_white - white << 20) // gaps
    blue = (rgb & 255) << 20 | 1 << 19
    green = (rgb >> 8 & 255) << 20 | 1 << 19
    red = rgb >> 16 << 20 | 1 << 19
    white = white << 20 | 1 << 19
    first = uint(canvas) + 4 * start
    for _ in range(count):
        pixel = white >> 20 << 24 | red >> 20 << 16 | green >> 20 << 8 | blue >> 20
        canvas = ptr32(first)
        end = first + length
        while uint(canvas) != end:
            canvas[0] = pixel
            canvas = ptr32(uint(canvas) + along)
        first += onward
        blue += blue_step
        green += green_step
        red += red_step
        white += white_step
