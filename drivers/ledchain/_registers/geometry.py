"""Which output, lane and row each pixel of a panel is on."""

from ledchain._core import checks
from ledchain._core.colour import CHANNELS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._registers.rows import Rows
    from ledchain.chips import ShiftRegister


class Geometry:
    """A panel's wiring. `order` is None for one colour.

    Where a lane serves more rows than are scanned, its chain runs along one band of rows after
    another. A pixel's place on the chain is `column_map[band * width + x]`.
    """

    def __init__(
        self,
        chip: "ShiftRegister",
        width: int,
        height: int,
        rows: "Rows",
        lanes: int = 1,
        order: "str | None" = None,
        column_map: "Sequence[int] | None" = None,
        invert_data: bool = False,
        invert_enable: bool = False,
    ) -> None:
        self.width = width
        self.height = height
        self.rows = rows
        self.lanes = lanes
        self.order = order
        self.invert_data = invert_data
        self.invert_enable = invert_enable
        self._lane_height = height // (2 if lanes == 6 else 1)
        self._outputs_each = 3 if order and lanes == 1 else 1
        places = width * self._lane_height // rows.count
        self._column_map = range(places) if column_map is None else _checked(column_map, places)
        used = (max(self._column_map) + 1) * self._outputs_each + len(rows.outputs)
        used = max(used, max(rows.outputs) + 1 if rows.outputs else 0)
        self.chips = -(-used // chip.outputs)
        # Bits clocked for each latch: whole words of them. The spare ones fall off the far end.
        self.columns = -(-self.chips * chip.outputs // 4) * 4

    def runs(self) -> "list[tuple[int, ...]]":
        """The `Encoder`'s runs, to levels that lie by lane, then by row, then as they are sent."""
        width, rows, columns = self.width, self.rows.count, self.columns
        size = 4 if self.order else 1  # of a pixel in the source
        runs = []
        for colour in range(self._outputs_each):
            for band, x, count, column, step in self._stretches(colour):
                for lane in range(self.lanes):
                    channel = 0
                    if self.order:
                        channel = CHANNELS.index(self.order[(lane + colour) % 3])
                    y = lane // 3 * self._lane_height + band * rows
                    source = (y * width + x) * size + channel
                    level = lane * rows * columns + column
                    runs.append(
                        (channel, count, source, size, level, step, rows, width * size, columns)
                    )
        return runs

    def row_selection(self) -> "tuple[bytes, tuple[int, ...]]":
        """A source of 0 and 1, and the run that takes it to the row outputs of the first lane."""
        outputs, count = self.rows.outputs, self.rows.count
        off = self.rows.active_low != self.invert_data
        pattern = bytes((row == other) != off for row in range(count) for other in range(count))
        first = self.columns - 1 - outputs[0]
        return pattern, (0, count, 0, 1, first, -outputs.step, count, count, self.columns)

    def _stretches(self, colour: int) -> "list[list[int]]":
        """[band, x, count, first column sent, step] for each evenly spaced part of a row."""
        skipped = sorted(self.rows.outputs)
        stretches: "list[list[int]]" = []
        for index, place in enumerate(self._column_map):
            output = place * self._outputs_each + colour
            for row_output in skipped:
                output += row_output <= output
            column = self.columns - 1 - output
            band, x = divmod(index, self.width)
            if x:
                last = stretches[-1]
                if last[2] == 1:
                    last[4] = column - last[3]
                if column == last[3] + last[2] * last[4]:
                    last[2] += 1
                    continue
            stretches.append([band, x, 1, column, 1])
        return stretches


def _checked(column_map: "Sequence[int]", places: int) -> "Sequence[int]":
    column_map = checks.plain(column_map)
    is_whole = all(type(place) is int and 0 <= place < 0x10000 for place in column_map)
    if len(column_map) != places or not is_whole or len(set(column_map)) != places:
        raise ValueError(
            f"column_map has {len(column_map)} entries: use {places} different numbers from 0 up"
        )
    return column_map
