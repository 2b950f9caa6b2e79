"""Looking up the levels of LEDs."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels import Numbers
    from ledchain._types import Buffer


def tabulate(tables: bytearray, curve: "Numbers", scales: "Numbers", rounding: int) -> None:
    """Make a table of 256 levels for each scale."""
    for channel, scale in enumerate(scales):
        levels = [((light * scale >> 12) + rounding) >> 8 for light in curve]
        tables[256 * channel : 256 * (channel + 1)] = bytes(levels)


class Lookup:
    """Copies `runs` (see `Encoder`) from `source` to `levels`, through each channel's table."""

    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        self._source = source
        self._levels = levels
        self._runs = runs

    def run(self, tables: bytearray, scales: "Numbers | None", rounding: int) -> None:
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
