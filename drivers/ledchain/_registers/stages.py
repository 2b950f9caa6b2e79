"""Steps that only some panels need between their levels and their bit planes."""

from array import array

from ledchain._base.late import late
from ledchain._encode import kernels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Gatherer, Splitter
    from ledchain._registers.geometry import Geometry


def staged(
    planes: "Splitter", geometry: "Geometry", levels: "list[bytearray]", sent: "list[bytearray]"
) -> "Splitter":
    """`planes`, which reads `sent`, with the steps that lead there from `levels`."""
    if geometry.rows.outputs:
        planes = _RowSelection(planes, geometry, sent)
    if geometry.shuffle:
        for part in range(len(sent)):
            shuffle = late.plane_kernels.Shuffle(levels[part], sent[part], geometry.shuffle)
            planes = _Shuffled(planes, shuffle)
    return planes


class _Shuffled:
    """Levels that lie in the picture's order, and are sent in another."""

    def __init__(self, planes: "Splitter", shuffle: "Gatherer") -> None:
        self._planes, self._shuffle = planes, shuffle

    def run(self, which: int) -> None:
        self._shuffle.run()
        self._planes.run(which)


class _RowSelection:
    """Rows that a shift register in the chain selects. They are no load, so they come and go."""

    def __init__(self, planes: "Splitter", geometry: "Geometry", levels: "list[bytearray]") -> None:
        outputs, count, columns = geometry.rows.outputs, geometry.rows.count, geometry.columns
        off = geometry.rows.active_low != geometry.invert_data
        source = bytearray((row == other) != off for row in range(count) for other in range(count))
        runs = []
        for start in geometry.module_starts:
            first = columns - 1 - start - outputs[0]
            run = 0, count, 0, 1, first, -outputs.step if count > 1 else 1, count, count, columns
            runs.append(array("i", geometry.on_its_pin(run)))
        self._planes = planes
        self._lookups = []
        for each in levels:
            self._lookups.append(kernels.Lookup(source, each, runs))
        self._off, self._on = bytearray(256), bytearray(256)
        self._on[1] = 255

    def run(self, which: int) -> None:
        try:
            self._write(self._on)
            self._planes.run(which)
        finally:
            self._write(self._off)

    def _write(self, table: bytearray) -> None:
        for lookup in self._lookups:
            lookup.run(table, None)
