"""Copying a run of pixels."""

from ledchain._kernels.portable.canvas import repeat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def copy(canvas: "Any", to: int, source: "Any", start: int, count: int) -> None:
    """Copy `count` pixels from `start` of `source`, which may be the canvas itself."""
    pixels = memoryview(source)[4 * start : 4 * (start + count)]
    memoryview(canvas)[4 * to : 4 * (to + count)] = pixels


def rotated(canvas: bytearray, rows: int, line: bytearray, start: int, width: int, by: int) -> None:
    """Give every row the `width` pixels from `start` of `line`, with the first `by` moved last."""
    pixels = memoryview(line)[4 * start : 4 * (start + width)]
    head, tail = pixels[4 * by :], pixels[: 4 * by]
    if rows > 1:
        repeat(canvas, 0, 4 * rows * width, bytes(head) + bytes(tail))
    else:
        canvas[: len(head)] = head
        canvas[len(head) : 4 * width] = tail
