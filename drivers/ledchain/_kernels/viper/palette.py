"""Looking up colours in a palette, in viper."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._kernels.viper.types import ptr8, ptr32, uint


@micropython.viper
def _look_up(canvas: ptr32, indices: ptr8, table: ptr32, count: int, offset: int):
    end = uint(indices) + count
    while uint(indices) != end:
        canvas[0] = table[indices[0] + offset & 255]
        canvas = ptr32(uint(canvas) + 4)
        indices = ptr8(uint(indices) + 1)


class Lookup:
    def __init__(self, table: "Any") -> None:
        self._table = table

    def run(self, canvas: "Any", indices: "Any", count: int, offset: int) -> None:
        _look_up(canvas, indices, self._table, count, offset)
