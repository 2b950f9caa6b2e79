"""The colour wheel. A rainbow is worked out once, and each frame is a rotated copy of it."""

from ledchain._base.colour import turned
from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Surface


def rainbow(display: "Surface", offset: float = 0) -> None:
    display._check()
    offset = turned("offset", offset)
    width, canvas = display._width, display._canvas
    # A narrow display gets several rows, each a fraction of a pixel on, so that it moves smoothly.
    rows = (255 + width) // width
    wheel = display._wheel
    if wheel is None:
        wheel = bytearray(4 * width * rows)
        late.frame_kernels.spread_wheel(wheel, width, rows)
        display._wheel = wheel
    position = (int(offset * rows * width) + 128 >> 8) % (rows * width)
    late.frame_kernels.rotated(
        canvas, display._height, wheel, position % rows * width, width, position // rows
    )
    display._drawn()
