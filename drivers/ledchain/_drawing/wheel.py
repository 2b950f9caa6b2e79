"""The colour wheel. A rainbow is worked out once, and each frame is a rotated copy of it."""

import struct

from ledchain._base.colour import colour_at, turned
from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Surface

_rotated = late.frame_kernels.rotated


def rainbow(display: "Surface", offset: float = 0) -> None:
    display._check()
    offset = turned("offset", offset)
    width, canvas = display._width, display._canvas
    # A narrow display gets several rows, each a fraction of a pixel on, so that it moves smoothly.
    rows = (255 + width) // width
    wheel = display._wheel
    if wheel is None:
        wheel = display._wheel = _rows(width, rows)
    position = (int(offset * rows * width) + 128 >> 8) % (rows * width)
    _rotated(canvas, display._height, wheel, position % rows * width, width, position // rows)
    display._drawn()


def _rows(width: int, rows: int) -> bytearray:
    samples = width * rows
    wheel = bytearray(4 * samples)
    for sample in range(samples):
        place = sample % rows * width + sample // rows
        struct.pack_into("<I", wheel, 4 * place, colour_at(sample * 1530 // samples))
    return wheel
