"""Which output, lane and row each pixel of a panel is on."""

from ledchain._base import checks
from ledchain._base.colour import CHANNELS
from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Iterator, Sequence

    from ledchain._registers.rows import Rows
    from ledchain._registers.walls import Wall
    from ledchain.chips import ShiftRegister


class Geometry:
    """A panel's wiring. `order` is None for one colour.

    Where a lane serves more rows than are scanned, its chain runs along one band of rows after
    another. A pixel's place on the chain is `column_map[band * width + x]`.
    """

    shuffle: "array[int] | None" = None
    module_starts: "Sequence[int]" = (0,)  # the outputs from which each `rows.outputs` counts

    def __init__(
        self,
        chip: "ShiftRegister",
        width: int,
        height: int,
        rows: "Rows",
        lanes: int = 1,
        order: "str | None" = None,
        column_map: "Sequence[int] | Wall | None" = None,
        invert_data: bool = False,
        invert_enable: bool = False,
    ) -> None:
        self.width = width
        self.height = height
        self.rows = rows
        self.lanes = lanes
        self.lane_bits: "Sequence[int]" = range(lanes)  # of each lane, in a byte that is sent
        self.order = order
        self.invert_data = invert_data
        self.invert_enable = invert_enable
        halves = 2 if lanes == 6 else 1
        self._outputs_each = 3 if order and lanes == 1 else 1
        places = width * height // halves // rows.count
        wall: "Wall | None" = column_map if hasattr(column_map, "bands") else None  # pyright: ignore
        if wall:
            self._column_map, self._bands = wall, wall.bands()
            width, height = wall.width, wall.height
        else:
            self._column_map = range(places) if column_map is None else _checked(column_map, places)
            self._bands = [(0, y, 1) for y in range(0, height // halves, rows.count)]
            places = max(self._column_map) + 1
        self._band_width, self._lane_height = width, height // halves
        used = places * self._outputs_each + len(rows.outputs)
        used = max(used, max(rows.outputs) + 1 if rows.outputs else 0)
        self.chips = -(-used // chip.outputs)
        # Bits clocked for each latch: whole words of them. The spare ones fall off the far end.
        self.columns = -(-self.chips * chip.outputs // 4) * 4

    def straighten(self) -> None:
        """Where runs would be many and short, make them few and long, and set `shuffle`.

        The levels of a row then lie in the picture's order, and `shuffle[c]` says which of them is
        sent as column c.
        """
        for count, _ in enumerate(self._stretches()):
            if count > 2 * len(self._bands) * self._outputs_each and self.columns < 0x10000:
                self.shuffle = late.walls.shuffle(self._sent(), self.columns)
                return

    def runs(self) -> "list[tuple[int, ...]]":
        """The `Encoder`'s runs, to levels that lie by lane, then by row, then as they are sent."""
        width, rows, columns = self.width, self.rows.count, self.columns
        size = 4 if self.order else 1  # of a pixel in the source
        runs = []
        for line, x, count, column, step in self._stretches():
            colour, band = divmod(line, len(self._bands))
            left, y, down = self._bands[band]
            down *= width * size
            for lane in range(self.lanes):
                channel = CHANNELS.index(self.order[(lane + colour) % 3]) if self.order else 0
                source = (y * width + left + x) * size + lane // 3 * self._lane_height * down
                level = lane * rows * columns + column
                runs.append(
                    (channel, count, source + channel, size, level, step, rows, down, columns)
                )
        return runs

    def on_its_pin(self, run: "tuple[int, ...]") -> "tuple[int, ...]":
        """`run`, for levels that lie in the order of the pins, with a dark lane for each gap."""
        lane_size = self.rows.count * self.columns
        lane, place = divmod(run[4], lane_size)
        return run[:4] + (self.lane_bits[lane] * lane_size + place,) + run[5:]

    def _sent(self) -> "Iterator[int]":
        """The column sent for each pixel of each band; then again for each colour in turn."""
        skipped = sorted(self.rows.outputs)
        for colour in range(self._outputs_each):
            for place in self._column_map:
                output = place * self._outputs_each + colour
                for row_output in skipped:
                    output += row_output <= output
                yield self.columns - 1 - output

    def _stretches(self) -> "Iterator[list[int]]":
        """[line, x, count, first column, step] for each evenly spaced part of a line of `_sent`."""
        width = self._band_width
        if self.shuffle:
            for line in range(len(self._bands) * self._outputs_each):
                yield [line, 0, width, line * width, 1]
            return
        last = []
        for index, column in enumerate(self._sent()):
            if index % width:
                if last[2] == 1:
                    last[4] = column - last[3]
                if column == last[3] + last[2] * last[4]:
                    last[2] += 1
                    continue
            if last:
                yield last
            last = [index // width, index % width, 1, column, 1]
        yield last


def _checked(given: "Sequence[int] | Wall", places: int) -> "Sequence[int]":
    column_map: "Sequence[int]" = checks.plain(given)  # pyright: ignore[reportAssignmentType]
    is_whole = all(type(place) is int and 0 <= place < 0x10000 for place in column_map)
    if len(column_map) != places or not is_whole or len(set(column_map)) != places:
        raise ValueError(
            f"column_map has {len(column_map)} entries: use {places} different numbers from 0 up"
        )
    return column_map
