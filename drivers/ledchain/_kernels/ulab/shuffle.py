"""Putting columns in the order in which they are sent, by as few array operations as will do."""

from struct import pack_into

from ledchain._kernels.ulab.levels import block

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ledchain._kernels.protocols import Numbers
    from ledchain._types import Buffer

# Mappings repeat, so every so many columns may be evenly spaced where neighbours are not.
_STRIDES = 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64


class Shuffle:
    def __init__(self, straight: bytearray, levels: "Buffer", table: "Numbers") -> None:
        best, fewest = 1, len(table)
        for stride in _STRIDES:
            if stride < fewest:
                count = 0
                for _ in _stretches(table, stride):
                    count += 1
                if count < fewest:
                    best, fewest = stride, count
        columns, lines = len(table), len(levels) // len(table)
        self._levels, self._all_levels = levels, f"{len(levels)}s"
        self._copies = []
        for first, count, step in _stretches(table, best):
            source = block(straight, table[first], step, count, lines, columns)
            self._copies.append((source, block(levels, first, best, count, lines, columns)))

    def run(self) -> None:
        pack_into(self._all_levels, self._levels, 0, b"")
        for source, target in self._copies:
            target += source


def _stretches(table: "Numbers", stride: int) -> "Iterator[tuple[int, int, int]]":
    """(first column, count, step in the source) of each evenly spaced part."""
    for first in range(stride):
        while first < len(table):
            at = first + stride
            step = table[at] - table[first] if at < len(table) else 1
            while at < len(table) and table[at] - table[at - stride] == step:
                at += stride
            yield first, (at - first) // stride, step
            first = at
