"""The colour wheel. A rainbow is worked out once, and each frame is a rotated copy of it."""

import struct

from ledchain._core.checks import NUMBERS, plain
from ledchain._kernels import pick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display

_rotated = pick("frames").rotated


def take_over(cls: "type[Display]") -> None:
    cls.rainbow = rainbow  # pyright: ignore[reportAttributeAccessIssue]


def rainbow(display: "Display", offset: float = 0) -> None:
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


def turned(name: str, hue: float) -> float:
    """`hue` without its whole turns."""
    kind = type(hue)
    if kind is int or (kind is float and hue - hue == 0):
        return hue % 256
    hue = plain(hue)
    if not isinstance(hue, NUMBERS):
        raise TypeError(f"{name}={hue!r}: use a number, of which 256 is a full turn")
    if isinstance(hue, float) and hue - hue != 0:
        raise ValueError(f"{name}={hue!r}: use a finite number, of which 256 is a full turn")
    return hue % 256


def colour_at(position: int) -> int:
    """The wheel from 0 to 1529: six edges of the colour cube, each of 255 steps."""
    edge, rising = position // 255, position % 255
    colour = (255 - rising) << 16 | 0xFF00 if edge & 1 else 0xFF0000 | rising << 8
    for _ in range(edge >> 1):  # a third of a turn on, each channel does as the one before it did
        colour = colour >> 8 | (colour & 255) << 16
    return colour


def _rows(width: int, rows: int) -> bytearray:
    samples = width * rows
    wheel = bytearray(4 * samples)
    for sample in range(samples):
        place = sample % rows * width + sample // rows
        struct.pack_into("<I", wheel, 4 * place, colour_at(sample * 1530 // samples))
    return wheel
