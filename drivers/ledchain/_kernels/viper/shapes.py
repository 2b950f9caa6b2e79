"""Lines, circles and boxes, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint


@micropython.viper
def stroke(
    canvas: ptr32,
    at: int,
    error: int,
    count: int,
    step: int,
    side_step: int,
    rise: int,
    run: int,
    rgb: int,
    white: int,
):
    colour = white << 24 | rgb
    for _ in range(count):
        ptr32(uint(canvas) + (at << 2))[0] = colour
        at += step
        error += 2 * rise
        if error >= 2 * run:
            error -= 2 * run
            at += side_step


@micropython.viper
def ring(
    canvas: ptr32,
    width: int,
    height: int,
    x: int,
    y: int,
    radius: int,
    filled: int,
    rgb: int,
    white: int,
):
    colour = white << 24 | rgb
    reach = radius * radius + radius
    half = radius
    rise = 0
    while half >= 0:
        narrower = half
        while narrower >= 0 and narrower * narrower + (rise + 1) * (rise + 1) > reach:
            narrower -= 1
        inner = 0 if filled else narrower + 1 if narrower < half else half
        for quarter in range(4):
            row = y + rise if quarter & 1 else y - rise
            if row >= 0 and row < height:
                left = x + inner if quarter & 2 else x - half
                right = left + half - inner + 1
                left = left if left > 0 else 0
                right = right if right < width else width
                while left < right:
                    canvas[row * width + left] = colour
                    left += 1
        half = narrower
        rise += 1


@micropython.viper
def box(canvas: ptr32, start: int, width: int, rows: int, stride: int, rgb: int, white: int):
    colour = white << 24 | rgb
    canvas = ptr32(uint(canvas) + (start << 2))
    for _ in range(rows):
        start = int(canvas) + (width << 2)  # the row's end, in a variable that has a register
        while int(canvas) != start:
            canvas[0] = colour
            canvas = ptr32(uint(canvas) + 4)
        canvas = ptr32(uint(canvas) + (stride - width << 2))
