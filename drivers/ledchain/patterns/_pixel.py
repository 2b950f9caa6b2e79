"""The `p` that a pattern's function is given."""

from ledchain.patterns._trace import (
    COLUMN,
    FRAME,
    PIXEL,
    ROW,
    Trace,
    Value,
    fixed,
    known,
    node,
    ramp,
)
from ledchain.patterns._words import Shade, angle, clamp, distance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.display import Display
    from ledchain.patterns._trace import Number


class Pixel:
    """One pixel's place, and the time. The display's longest side is 1 long.

    x, y, z: rightwards, downwards and away, from the top left. `z` is 0 on a flat display.
    width, height, depth: the display's size. A strip is 1 wide, and one pixel high.
    index, count: the pixel's number, and how many there are.
    t: seconds.
    """

    x: "Number"
    y: "Number"
    z: "Number"
    index: "Number"

    def __init__(self, display: "Display", trace: Trace) -> None:
        columns, rows = grid_of(display)
        self.count = count = len(display)
        self.t = ramp(trace, 1, 0)
        self._trace, self._white = trace, display._channels == 4
        self.index = index = trace.add("index", (), PIXEL, 0, count - 1, True)
        sizes: "Sequence[float] | None" = getattr(display, "_sizes", None)
        if sizes:
            place = [
                size and trace.add("place", (axis,), PIXEL, 0, size)
                for axis, size in enumerate(sizes)
            ]
        else:
            width, height = display.width, display.height
            longest = max(width, height)
            sizes = width / longest, height / longest, 0
            column = index if width > 1 else 0
            row = index if height > 1 else 0
            if rows > 1:
                column = trace.add("column", (), COLUMN, 0, columns - 1, True)
                row = trace.add("row", (), ROW, 0, rows - 1, True)
            place = [node("mul", node("add", at, 0.5), 1 / longest) for at in (column, row)] + [0]
        self.x, self.y, self.z = [at if isinstance(at, Value) else fixed(trace, at) for at in place]
        self.width, self.height, self.depth = sizes

    @property
    def radius(self) -> "Number":
        """The distance from the middle, which is 0.5 at the ends of the longest side."""
        return distance(self.x - self.width / 2, self.y - self.height / 2, self.z - self.depth / 2)

    @property
    def angle(self) -> "Number":
        """Turns about the middle, clockwise from the right. On a solid, about its upright axis."""
        across = self.z - self.depth / 2 if self.depth else self.y - self.height / 2
        return angle(self.x - self.width / 2, across)

    def palette(self, value: "Number") -> Shade:
        """The colour that is `value` of the way through the pattern's `colours`, from 0 to 1."""
        entry, channels = known(node("level", clamp(value))), []
        level = entry.level if isinstance(entry, Value) else FRAME
        found = self._trace.add("lookup", (entry,), level, 0, 1)
        for byte in (2, 1, 0, 3):
            absent = byte == 3 and not self._white
            channels.append(0 if absent else self._trace.add("palette", (found, byte), level, 0, 1))
        return Shade(*channels)


def grid_of(display: "Display") -> "tuple[int, int]":
    """The columns and rows in which the pixels are drawn. A single column is drawn as one row."""
    return (display.width, display.height) if display.width > 1 else (display.height, 1)
