"""Pixels, lines, rectangles and circles."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython
from micropython import const

from ledchain._drawing import shapes as general
from ledchain._drawing.viper.colour import levels
from ledchain._kernels.viper.shapes import box, ring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint

# Places in `pixels.direct`
_QUIET = const(0)
_ADDRESS = const(1)
_WIDTH = const(2)
_HEIGHT = const(5)

_FARTHEST = const(512)  # a larger shape is sooner clipped than tried pixel by pixel


@micropython.viper
def pixel(display, x, y, colour):
    if _rect(display, x, y, 1, 1, colour, True):
        display._drawn()
    else:
        general.pixel(display, x, y, colour)


@micropython.viper
def rect(display, x, y, width, height, colour, filled):
    if not _rect(display, x, y, width, height, colour, filled):
        general.rect(display, x, y, width, height, colour, filled)
    elif display._auto_write:
        display._drawn()


@micropython.viper
def circle(display, x, y, radius, colour, filled):
    if not _circle(display, x, y, radius, colour, filled):
        general.circle(display, x, y, radius, colour, filled)
    elif display._auto_write:
        display._drawn()


@micropython.viper
def line(display, x0, y0, x1, y1, colour):
    direct = display._direct
    rgb = int(levels(direct, colour, 0))
    word = colour if rgb >= 0 else 1
    white = 0 if word & 1 else int(levels(direct, colour, 1))  # a number has no white
    x = x0 if rgb | white >= 0 else 0
    y = y0 if x else 0
    dx = x1 if x else 0
    dy = y1 if x else 0
    if x & y & dx & dy & 1 == 0:
        general.line(display, x0, y0, x1, y1, colour)
        return
    x, y = x >> 1, y >> 1
    dx, dy = (dx >> 1) - x, (dy >> 1) - y
    run, rise = dx if dx > 0 else 0 - dx, dy if dy > 0 else 0 - dy
    steep = rise > run
    if (dy if steep else dx) < 0:  # always the same way, whichever end came first
        x, y = x + dx, y + dy
        dx, dy = 0 - dx, 0 - dy
    dx, dy = 1 if dx > 0 else -1, 1 if dy > 0 else -1
    if steep:
        run, rise = rise, run
    if run > _FARTHEST:
        general.line(display, x0, y0, x1, y1, colour)
        return
    facts = ptr32(direct)
    width, height = facts[_WIDTH], facts[_HEIGHT]
    error = run
    for _ in range(run + 1):
        if uint(x) < uint(width) and uint(y) < uint(height):
            ptr32(facts[_ADDRESS])[y * width + x] = white << 24 | rgb
        error += 2 * rise
        if error >= 2 * run:
            error -= 2 * run
            x += dx
            y += dy
        elif steep:
            y += dy
        else:
            x += dx
    if facts[_QUIET] == 0:
        display._drawn()


@micropython.viper
def _rect(display, x, y, width, height, colour, filled) -> bool:
    direct = display._direct
    rgb = int(levels(direct, colour, 0))
    white = int(levels(direct, colour, 1))
    x0 = x if rgb | white >= 0 else 0
    y0 = y if x0 else 0
    x1 = width if x0 else 0
    y1 = height if x0 else 0
    if x0 & y0 & x1 & y1 & 1 == 0:
        return False
    if x1 <= 1 or y1 <= 1:
        return True
    x0, y0 = x0 >> 1, y0 >> 1
    x1, y1 = x0 + (x1 >> 1), y0 + (y1 >> 1)
    across, down = ptr32(direct)[_WIDTH], ptr32(direct)[_HEIGHT]
    for side in range(4 if filled else 0, 5 if filled else 4):  # or, as a fifth, the whole
        left = x1 - 1 if side == 0 else x0
        right = x0 + 1 if side == 1 else x1
        top = y1 - 1 if side == 2 else y0
        bottom = y0 + 1 if side == 3 else y1
        left, top = left if left > 0 else 0, top if top > 0 else 0
        right, bottom = right if right < across else across, bottom if bottom < down else down
        if left < right and top < bottom:
            box(
                display._canvas, top * across + left, right - left, bottom - top, across, rgb, white
            )
    return True


@micropython.viper
def _circle(display, x, y, radius, colour, filled) -> bool:
    direct = display._direct
    rgb = int(levels(direct, colour, 0))
    white = int(levels(direct, colour, 1))
    column = x if rgb | white >= 0 else 0
    row = y if column else 0
    reach = radius if column else 0
    if column & row & reach & 1 == 0 or uint(reach >> 1) > uint(_FARTHEST):
        return False
    width, height = ptr32(direct)[_WIDTH], ptr32(direct)[_HEIGHT]
    ring(display._canvas, width, height, x, y, radius, 1 if filled else 0, rgb, white)
    return True
