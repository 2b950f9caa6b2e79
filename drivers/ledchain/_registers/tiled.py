"""A wall of a `Panel` of one's own."""

from ledchain._base import checks
from ledchain._registers.geometry import Geometry
from ledchain._registers.walls import cabling

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


class Tiled(Geometry):
    """Equal modules on one chain. It is made as one of them, and `repeat` adds the others."""

    def repeat(self, outputs: int, wide: int, high: int, serpentine: bool, corner: str) -> None:
        """`outputs` is how many a chip has: each module begins with a chip of its own."""
        width, height, places = self.width, self.height, self._column_map
        most = checks.MOST_PIXELS // (width * height)
        wide = checks.whole("wide", wide, 1, min(64, most))
        high = checks.whole("high", high, 1, min(64, most // wide))
        input_left = places[0] <= places[width - 1]  # pyright: ignore[reportIndexIssue]
        self._modules = cabling(wide, high, serpentine, corner, input_left)
        self._bands = [
            (column * width, row * height + (height - 1 - y if turned else y), -1 if turned else 1)
            for column, row, turned in self._modules
            for _, y, _ in self._bands
        ]
        self.width, self.height = width * wide, height * high
        each = self.chips * outputs
        self.module_starts = range(0, each * wide * high, each)
        self.chips *= wide * high
        self.columns = -(-self.chips * outputs // 4) * 4

    def _sent(self) -> "Iterator[int]":
        first, width = list(Geometry._sent(self)), self._band_width
        size = len(first) // self._outputs_each
        for colour in range(0, len(first), size):
            for start, (_, _, turned) in zip(self.module_starts, self._modules):
                for band in range(colour, colour + size, width):
                    for x in range(width):
                        yield first[band + (width - 1 - x if turned else x)] - start
