"""Copying pixels with a transparent colour, and rotating them."""

from ledchain._kernels.portable.frames import copy as copy
from ledchain._kernels.portable.shapes import box as box

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer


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
    """Copy `rows` runs of `width` pixels, but for those of one colour. An `rgb` of -1 is none."""
    key = None if rgb < 0 else (white << 24 | rgb).to_bytes(4, "little")
    canvas, source = memoryview(canvas), memoryview(source)
    for row in range(rows):
        write, read = 4 * (to + row * stride), 4 * (start + row * source_stride)
        if key is None:
            canvas[write : write + 4 * width] = source[read : read + 4 * width]
            continue
        for at in range(0, 4 * width, 4):
            pixel = bytes(source[read + at : read + at + 4])
            if key != pixel:
                canvas[write + at : write + at + 4] = pixel


def roll(canvas: "Buffer", width: int, rows: int, distance: int) -> None:
    """In each row of `width` pixels, move the last `distance` to the front."""
    canvas = memoryview(canvas)
    size, moved = 4 * width, 4 * distance
    for start in range(0, rows * size, size):
        end = start + size
        tail = bytes(canvas[end - moved : end])
        canvas[start + moved : end] = canvas[start : end - moved]
        canvas[start : start + moved] = tail
