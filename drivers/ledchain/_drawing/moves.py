"""Moving pixels between displays, and within one."""

from ledchain._core import colour as _colour
from ledchain._drawing import pixels, source_canvas
from ledchain._drawing.shapes import box
from ledchain._kernels import pick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Colour

_kernels = pick("moves")
_copy = pick("frames").copy


def blit(
    display: "Display",
    source: "Display",
    x: float = 0,
    y: float = 0,
    transparent: "Colour | None" = None,
) -> None:
    display._check()
    x, y = pixels("x", x), pixels("y", y)
    read = source_canvas(source, display)
    rgb, white = -1, 0
    if transparent is not None:
        rgb, white = _colour.rgb(transparent), _colour.white(transparent)
    stride, source_stride = display._width, source._width
    left, top = max(x, 0), max(y, 0)
    width = min(x + source_stride, stride) - left
    rows = min(y + source._height, display._height) - top
    if width > 0 and rows > 0:
        to, start = top * stride + left, (top - y) * source_stride + left - x
        _kernels.blit(
            display._canvas, to, stride, read, start, source_stride, width, rows, rgb, white
        )
    display._drawn()


def scroll(display: "Display", dx: float, dy: float = 0, wrap: bool = False) -> None:
    dx, dy = pixels("dx", dx), pixels("dy", dy)
    display._check()
    canvas, count = display._canvas, display._count
    width, height = display._width, display._height
    if wrap:
        if dx % width:
            _kernels.roll(canvas, width, height, dx % width)
        if dy % height:
            _kernels.roll(canvas, count, 1, dy % height * width)
    else:
        # Pixels that cross into another row land in the columns that are cleared.
        distance = dy * width + dx
        if abs(distance) < count:
            _copy(canvas, max(distance, 0), canvas, max(-distance, 0), count - abs(distance))
        box(display, 0, 0, dx, height, 0, 0)
        box(display, width + dx, 0, width, height, 0, 0)
        box(display, 0, 0, width, dy, 0, 0)
        box(display, 0, height + dy, width, height, 0, 0)
    display._drawn()
