"""Moving pixels between displays, and within one."""

from ledchain._base import colour as _colour
from ledchain._base.checks import coordinate
from ledchain._base.late import late
from ledchain._drawing import source_canvas

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Colour, Surface


def blit(
    display: "Surface",
    source: "Surface",
    x: float = 0,
    y: float = 0,
    transparent: "Colour | None" = None,
) -> None:
    display._check()
    x, y = coordinate("x", x), coordinate("y", y)
    read = source_canvas(source, display)
    rgb, white = -1, 0
    if transparent is not None:
        rgb, white = _colour.rgb(transparent), _colour.white(transparent)
    stride, source_stride = display._width, source._width
    left, top = x if x > 0 else 0, y if y > 0 else 0  # four times as fast as max() and min()
    width = (x + source_stride if x + source_stride < stride else stride) - left
    rows = (y + source._height if y + source._height < display._height else display._height) - top
    if width > 0 and rows > 0:
        to, start = top * stride + left, (top - y) * source_stride + left - x
        late.move_kernels.blit(
            display._canvas, to, stride, read, start, source_stride, width, rows, rgb, white
        )
    display._drawn()


def scroll(display: "Surface", dx: float, dy: float = 0, wrap: bool = False) -> None:
    dx, dy = coordinate("dx", dx), coordinate("dy", dy)
    display._check()
    canvas, count = display._canvas, display._count
    width, height = display._width, display._height
    if wrap:
        if dx % width:
            late.move_kernels.roll(canvas, width, height, dx % width)
        if dy % height:
            late.move_kernels.roll(canvas, count, 1, dy % height * width)
    elif -width < dx < width and -height < dy < height:
        # Pixels that cross into another row land in the columns that are cleared.
        distance = dy * width + dx
        if distance > 0:
            late.move_kernels.copy(canvas, distance, canvas, 0, count - distance)
        else:
            late.move_kernels.copy(canvas, 0, canvas, -distance, count + distance)
        if dx:
            late.move_kernels.box(
                canvas, 0 if dx > 0 else width + dx, dx if dx > 0 else -dx, height, width, 0, 0
            )
        if dy:
            start = 0 if dy > 0 else count + dy * width
            late.move_kernels.box(canvas, start, width, dy if dy > 0 else -dy, width, 0, 0)
    else:
        display._erase()
    display._drawn()
