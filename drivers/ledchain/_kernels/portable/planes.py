"""Splitting levels into bit planes."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._types import Buffer


def brightest(canvas: "Buffer", grey: bytearray) -> None:
    """The largest channel of each pixel."""
    for index in range(len(grey)):
        at = 4 * index
        grey[index] = max(canvas[at], canvas[at + 1], canvas[at + 2], canvas[at + 3])


class Planes:
    """From `levels` (by lane, row, column) to a frame (by row, bit, column; a bit a lane)."""

    def __init__(
        self, levels: bytearray, frames: "Sequence[Buffer]", lanes: int, columns: int, depth: int
    ) -> None:
        self._levels = levels
        self._frames = frames
        self._shape = lanes, columns, depth

    def run(self, which: int) -> None:
        # A row of a lane is one long integer, so that all its columns are worked on at once.
        levels, frame = self._levels, self._frames[which]
        lanes, columns, depth = self._shape
        lane_size = len(levels) // lanes
        lowest_bits = int.from_bytes(b"\1" * columns, "little")
        to = 0
        for row in range(0, lane_size, columns):
            starts = range(row, len(levels), lane_size)
            lines = [int.from_bytes(levels[at : at + columns], "little") for at in starts]
            for bit in range(depth):
                plane = 0
                for lane, line in enumerate(lines):
                    plane |= (line >> bit & lowest_bits) << lane
                frame[to : to + columns] = plane.to_bytes(columns, "little")
                to += columns
