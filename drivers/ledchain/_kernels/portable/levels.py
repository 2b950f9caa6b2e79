"""Looking up the levels of LEDs."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Numbers
    from ledchain._types import Buffer
plan = dim_tables = None


def tabulate(
    tables: bytearray, curve: "Numbers", scales: "Numbers", rounding: int, shift: int
) -> None:
    """Make a table of 256 levels for each scale. It holds a byte of each, from bit `shift`."""
    at = 0
    for scale in scales:  # `enumerate` would allocate, and going dark must not need room
        for light in curve:  # a comprehension would take a frame of CircuitPython's small stack
            tables[at] = ((light * scale >> 12) + rounding) >> shift & 255
            at += 1


class Lookup:
    """Copies `runs` (see `Encoder`) from `source` to `levels`, through each channel's table."""

    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        self._source = source
        self._levels = levels
        self._runs = runs

    def run(self, tables: bytearray, plan: object) -> None:
        source, levels = bytes(self._source), self._levels  # another thread may draw meanwhile
        for channel, count, start, step, to, to_step, rows, row_step, to_row_step in self._runs:
            table = 256 * channel
            for row in range(rows):
                read = start + row * row_step
                write = to + row * to_row_step
                for _ in range(count):
                    levels[write] = tables[table + source[read]]
                    read += step
                    write += to_step
