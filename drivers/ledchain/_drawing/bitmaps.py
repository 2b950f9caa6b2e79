"""Puts packed pixels on a display. The kernels check no bounds, so all clipping is done here."""

from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Surface

fill = late.canvas_kernels.fill
OPAQUE = -1  # a key that no pixel has


def stamp(
    display: "Surface",
    x: int,
    y: int,
    mask: bytearray,
    width: int,
    height: int,
    rgb: int,
    white: int,
    scale: int,
) -> None:
    """Draw the set bits of `mask`, whose rows are whole bytes, with its top left at x, y."""
    # Text comes here for each glyph, and comparisons cost a tenth of min() and max().
    across, down = display._width, display._height
    stride = width + 7 >> 3
    width, height = width * scale, height * scale
    left = 0 if x > 0 else -x
    top = 0 if y > 0 else -y
    columns = (width if x + width < across else across - x) - left
    rows = (height if y + height < down else down - y) - top
    if columns <= 0 or rows <= 0:
        return
    canvas, at = display._canvas, (y + top) * across + x + left
    if scale == 1:
        start = 8 * top * stride + left
        late.mask_kernels.stamp(canvas, at, across, columns, rows, mask, start, stride, rgb, white)
    else:
        late.mask_kernels.enlarge(
            canvas, at, across, columns, rows, mask, left, top, stride, scale, rgb, white
        )


def clear(
    display: "Surface", x: int, y: int, width: int, height: int, rgb: int, white: int
) -> None:
    across = display._width
    left, top = max(x, 0), max(y, 0)
    columns, bottom = min(x + width, across) - left, min(y + height, display._height)
    if columns <= 0 or bottom <= top:
        return
    if columns == across:
        fill(display._canvas, top * across, (bottom - top) * across, rgb, white)
    else:
        for row in range(top, bottom):
            fill(display._canvas, row * across + left, columns, rgb, white)
