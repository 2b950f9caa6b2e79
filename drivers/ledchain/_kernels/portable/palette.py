"""Looking up colours in a palette."""

import struct
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CHUNK = 512
_CAN_CAST = hasattr(memoryview, "cast")  # which saves a copy


class Lookup:
    """`table` is a canvas of 256 pixels."""

    def __init__(self, table: bytearray) -> None:
        self._words = struct.unpack("256i", table) * 2

    def run(self, canvas: "Any", indices: "Any", count: int, offset: int) -> None:
        """Give pixel n the colour at `indices[n] + offset`, wrapping round."""
        words = self._words[offset : offset + 256] if offset else self._words
        canvas, indices = memoryview(canvas), memoryview(indices)
        for start in range(0, count, _CHUNK):
            colours = array("i", [words[index] for index in indices[start : start + _CHUNK]])
            pixels = memoryview(colours).cast("B") if _CAN_CAST else bytes(colours)
            canvas[4 * start : 4 * start + len(pixels)] = pixels
