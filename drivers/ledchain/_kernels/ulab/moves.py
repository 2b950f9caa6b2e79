"""Copying pixels with a transparent colour, in ulab."""

from ulab import numpy as np

from ledchain._kernels.portable import moves
from ledchain._kernels.portable.shapes import box as box
from ledchain._kernels.ulab.frames import copy as copy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._types import Buffer
roll = moves.roll


def blit(
    canvas: "Buffer",
    to: int,
    stride: int,
    source: "Buffer",
    start: int,
    source_stride: int,
    width: int,
    rows: int,
    rgb: int,
    white: int,
) -> None:
    if rgb < 0:
        moves.blit(canvas, to, stride, source, start, source_stride, width, rows, rgb, white)
        return
    ours = _halves(canvas, to, stride, width, rows)
    theirs = _halves(source, start, source_stride, width, rows)
    keys = np.array([rgb & 0xFFFF, white << 8 | rgb >> 16], dtype=np.uint16)
    transparent = (theirs[0] == keys[:1]) * (theirs[1] == keys[1:])
    for target, pixels in zip(ours, theirs):
        target -= pixels
        target *= transparent
        target += pixels


def _halves(canvas: "Buffer", start: int, stride: int, width: int, rows: int) -> "list[ndarray]":
    """Views of the low and the high halves of a rectangle's pixels."""
    halves = np.frombuffer(canvas, dtype=np.uint16)
    halves = halves.reshape((len(halves) // (2 * stride), 2 * stride))
    top, left = start // stride, 2 * (start % stride)
    return [halves[top : top + rows, left + half : left + 2 * width : 2] for half in (0, 1)]
