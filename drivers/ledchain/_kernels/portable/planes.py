"""Splitting levels into bit planes."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels.protocols import Numbers
    from ledchain._types import Buffer


def brightest(canvas: "Buffer", grey: bytearray) -> None:
    """The largest channel of each pixel."""
    for index in range(len(grey)):
        at = 4 * index
        grey[index] = max(canvas[at], canvas[at + 1], canvas[at + 2], canvas[at + 3])


class Planes:
    """From `levels` (by lane, row, column) to a frame (by row, bit, column; a bit a lane).

    `levels` is one buffer, or for a depth above 8 two: the low 8 bits, and the rest.
    """

    def __init__(
        self,
        levels: "Sequence[bytearray]",
        frames: "Sequence[Buffer]",
        lanes: int,
        columns: int,
        depth: int,
    ) -> None:
        self._levels = levels
        self._frames = frames
        self._shape = lanes, columns, depth

    def run(self, which: int) -> None:
        # A row of a lane is one long integer, so that all its columns are worked on at once.
        frame, size = self._frames[which], len(self._levels[0])
        lanes, columns, depth = self._shape
        lowest_bits = int.from_bytes(b"\1" * columns, "little")
        to = 0
        for row in range(0, size // lanes, columns):
            starts = range(row, size, size // lanes)
            for part, levels in enumerate(self._levels):
                lines = [int.from_bytes(levels[at : at + columns], "little") for at in starts]
                for bit in range(min(8, depth - 8 * part)):
                    plane = 0
                    for lane, line in enumerate(lines):
                        plane |= (line >> bit & lowest_bits) << lane
                    frame[to : to + columns] = plane.to_bytes(columns, "little")
                    to += columns


class Shuffle:
    """In each line of `levels`, column c is column `table[c]` of that line of `straight`."""

    def __init__(self, straight: bytearray, levels: "Buffer", table: "Numbers") -> None:
        self._straight, self._levels, self._table = straight, levels, table

    def run(self) -> None:
        straight, levels, table = self._straight, self._levels, self._table
        for line in range(0, len(levels), len(table)):
            levels[line : line + len(table)] = bytes([straight[line + column] for column in table])
