"""Whole frames: from another canvas, from R, G, B bytes, or from a palette's indices."""

from array import array
from struct import pack_into, unpack_from

from ledchain._base.colour import colour_at
from ledchain._kernels.portable.canvas import cover

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer
_CHUNK = 512
_CAN_CAST = hasattr(memoryview, "cast")  # which saves a copy


def copy(canvas: "Buffer", to: int, source: "Buffer", start: int, count: int) -> None:
    """Copy `count` pixels from `start` of `source`, which may be the canvas itself."""
    pixels = memoryview(source)[4 * start : 4 * (start + count)]
    memoryview(canvas)[4 * to : 4 * (to + count)] = pixels


def rotated(canvas: "Buffer", rows: int, line: "Buffer", start: int, width: int, by: int) -> None:
    """Give every row the `width` pixels from `start` of `line`, with the first `by` moved last."""
    pixels = memoryview(line)[4 * start : 4 * (start + width)]
    if rows > 1 and width <= _CHUNK // 4:  # several rows at a time, from one allocation
        size = 4 * width * min(rows, _CHUNK // 2 // width)
        block = memoryview(bytes(pixels) * (size // (4 * width) + 1))[4 * by : 4 * by + size]
        cover(canvas, 0, 4 * rows * width, block)
        return
    head, tail = pixels[4 * by :], pixels[: 4 * by]
    for at in range(0, 4 * rows * width, 4 * width):
        canvas[at : at + len(head)] = head
        canvas[at + len(head) : at + 4 * width] = tail


def unpack(canvas: "Buffer", data: "Bytes", count: int, size: int) -> None:
    """`data` has `count` pixels of `size` bytes: 3, or 4 with white."""
    at = 0
    for to in range(0, 4 * count, 4):
        white = data[at + 3] if size == 4 else 0
        pack_into("4B", canvas, to, data[at + 2], data[at + 1], data[at], white)
        at += size


class PaletteLookup:
    """`table` is a canvas of 256 pixels."""

    def __init__(self, table: bytearray) -> None:
        self._words = unpack_from("256i", table) * 2

    def run(self, canvas: "Buffer", indices: "Bytes", count: int, offset: int) -> None:
        """Give pixel n the colour at `indices[n] + offset`, wrapping round."""
        words = self._words[offset : offset + 256] if offset else self._words
        canvas, indices = memoryview(canvas), memoryview(indices)
        for start in range(0, count, _CHUNK):
            colours = array("i", [words[index] for index in indices[start : start + _CHUNK]])
            pixels = memoryview(colours).cast("B") if _CAN_CAST else bytes(colours)
            canvas[4 * start : 4 * start + len(pixels)] = pixels


def spread_wheel(wheel: "Buffer", width: int, rows: int) -> None:
    """One turn of the colour wheel in each row. Each row is 1 / `rows` of a pixel further on."""
    samples = width * rows
    for sample in range(samples):
        place = sample % rows * width + sample // rows
        pack_into("<I", wheel, 4 * place, colour_at(sample * 1530 // samples))
