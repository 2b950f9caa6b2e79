"""Pixels, lines, rectangles and circles.

Viper's arithmetic wraps, so it gets only small numbers: huge shapes are drawn here, in Python.
"""

from builtins import int  # noqa: UP029 - a module's own names are found sooner

from ledchain._base import colour as _colour
from ledchain._base.checks import coordinate
from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Colour, Surface

_LONGEST = 1 << 27  # a line whose error term still fits a machine word
_WIDEST = 1 << 11  # a circle that is soon drawn by trying every row, in view or not


def pixel(display: "Surface", x: float, y: float, colour: "Colour") -> None:
    x, y = coordinate("x", x), coordinate("y", y)
    width = display._width
    display._check()
    if 0 <= x < width and 0 <= y < display._height:
        display._set(y * width + x, colour)
    else:
        _colour.rgb(colour)
        display._drawn()


def line(display: "Surface", x0: float, y0: float, x1: float, y1: float, colour: "Colour") -> None:
    x0, y0 = coordinate("x0", x0), coordinate("y0", y0)  # assigning four at once would allocate
    x1, y1 = coordinate("x1", x1), coordinate("y1", y1)
    rgb, white = display._begin_drawing(colour), _colour.white(colour)
    width, height = display._width, display._height
    if x0 == x1 or y0 == y1:
        _box(display, min(x0, x1), min(y0, y1), max(x0, x1) + 1, max(y0, y1) + 1, rgb, white)
    elif abs(x1 - x0) >= abs(y1 - y0):
        _slope(display, x0, x1, width, 1, y0, y1, height, width, rgb, white)
    else:
        _slope(display, y0, y1, height, width, x0, x1, width, 1, rgb, white)
    display._drawn()


def rect(
    display: "Surface",
    x: float,
    y: float,
    width: float,
    height: float,
    colour: "Colour",
    filled: bool = False,
) -> None:
    left, top = coordinate("x", x), coordinate("y", y)
    right, bottom = left + coordinate("width", width), top + coordinate("height", height)
    rgb, white = display._begin_drawing(colour), _colour.white(colour)
    if filled:
        _box(display, left, top, right, bottom, rgb, white)
    elif left < right and top < bottom:
        _box(display, left, top, right, top + 1, rgb, white)
        _box(display, left, bottom - 1, right, bottom, rgb, white)
        _box(display, left, top, left + 1, bottom, rgb, white)
        _box(display, right - 1, top, right, bottom, rgb, white)
    display._drawn()


def circle(
    display: "Surface", x: float, y: float, radius: float, colour: "Colour", filled: bool = False
) -> None:
    x, y, radius = coordinate("x", x), coordinate("y", y), coordinate("radius", radius)
    rgb, white = display._begin_drawing(colour), _colour.white(colour)
    if abs(x) + abs(y) + abs(radius) < _WIDEST:
        width, height, solid = display._width, display._height, 1 if filled else 0
        late.shape_kernels.ring(display._canvas, width, height, x, y, radius, solid, rgb, white)
    else:
        for row in range(display._height):
            rise = abs(row - y)
            if rise > radius:
                continue
            outer = _half_width(radius, rise)
            inner = 0 if filled else min(outer, _half_width(radius, rise + 1) + 1)
            _box(display, x - outer, row, x - inner + 1, row + 1, rgb, white)
            _box(display, x + inner, row, x + outer + 1, row + 1, rgb, white)
    display._drawn()


def _box(
    display: "Surface", left: int, top: int, right: int, bottom: int, rgb: int, white: int
) -> None:
    """Fill a rectangle, up to but without `right` and `bottom`."""
    width = display._width
    left = left if left > 0 else 0  # four times as fast as max() and min()
    top = top if top > 0 else 0
    right = right if right < width else width
    bottom = bottom if bottom < display._height else display._height
    if left < right and top < bottom:
        start = top * width + left
        late.shape_kernels.box(
            display._canvas, start, right - left, bottom - top, width, rgb, white
        )


def _half_width(radius: int, rise: int) -> int:
    """How far a circle reaches to each side, `rise` rows from its centre; or -1."""
    if rise > radius:
        return -1
    square, half = radius * radius + radius - rise * rise, radius
    while half * half > square:  # Newton's method
        half = (half + square // half) // 2
    return half


def _slope(
    display: "Surface",
    along: int,
    along_end: int,
    length: int,
    along_step: int,
    across: int,
    across_end: int,
    breadth: int,
    across_step: int,
    rgb: int,
    white: int,
) -> None:
    """A line with a pixel for each place along one axis, and the nearest place across it.

    The display is `length` by `breadth`, and a step is the distance between pixels in its canvas.
    """
    if along > along_end:
        along, along_end = along_end, along
        across, across_end = across_end, across
    origin = 0
    if across > across_end:  # mirror the display, so that the line rises
        origin = (breadth - 1) * across_step
        across, across_end = breadth - 1 - across, breadth - 1 - across_end
        across_step = -across_step
    run, rise = along_end - along, across_end - across
    # After n pixels it has risen (2 * n * rise + run) // (2 * run). Solve that for both edges.
    first = max(0, -along, -((2 * across + 1) * run // (2 * rise)))
    last = min(run, length - 1 - along, ((2 * (breadth - across) - 1) * run - 1) // (2 * rise))
    if run >= _LONGEST:
        for n in range(last - first + 1 if first <= last else 0):
            risen = (2 * (first + n) * rise + run) // (2 * run)
            at = origin + (along + first + n) * along_step + (across + risen) * across_step
            late.shape_kernels.box(display._canvas, at, 1, 1, 1, rgb, white)
    elif first <= last:
        error = 2 * first * rise + run
        at = origin + (along + first) * along_step + (across + error // (2 * run)) * across_step
        count, error = last - first + 1, error % (2 * run)
        late.shape_kernels.stroke(
            display._canvas, at, error, count, along_step, across_step, rise, run, rgb, white
        )
