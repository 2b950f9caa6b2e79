"""Levels of 9 to 12 bits."""

from array import array

from ledchain._base.late import late
from ledchain._encode import Encoder, dimming, kernels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer


class DeepEncoder(Encoder):
    """`levels` are two buffers: the low 8 bits of each level, and the rest.

    They are looked up one after the other, from a copy of the source, so that a pixel drawn
    meanwhile cannot give the low bits of one colour and the high bits of another.
    """

    def __init__(
        self, source: "Buffer", levels: "list[bytearray]", runs: "list[tuple[int, ...]]", depth: int
    ) -> None:
        self._copy = late.frame_kernels.copy
        # One-colour levels come from a buffer of the engine's, on which nobody draws.
        self._pixels = len(source) // 4 if max(runs)[0] else 0
        self._snapshot = bytearray(len(source)) if self._pixels else source
        self._spare = 16 - depth  # bits of fraction
        # As if for 8-bit levels, whose 8 bits of fraction then hold the further bits.
        super().__init__(self._snapshot, levels, runs, ((1 << depth) - 1) / (1 << depth - 8))
        super().read_from(self._snapshot)
        self._source = source
        self._rounding = 1 << self._spare - 1
        self._high_tables = bytearray(len(self._tables))
        self._dimmed = array("H", self._scales)

    def read_from(self, source: "Buffer") -> None:
        self._source = source

    def encode(self, which: int = 0) -> None:
        if self._pixels:
            self._copy(self._snapshot, 0, self._source, 0, self._pixels)
        if self._tables_stale:
            self._tabulate(self._scales, self._rounding)
            self._tables_stale = False
        self._look_up()
        budget, dimmed = self._budget, self._dimmed
        while budget is not None:
            load = self.total()
            if load <= budget:
                break
            scales, factor = dimmed if self._tables_stale else self._scales, dimming(load, budget)
            for channel in range(len(dimmed)):
                dimmed[channel] = scales[channel] * factor >> 12
            self._tables_stale = True
            self._tabulate(dimmed, 0)
            self._look_up()

    def total(self, which: int = 0) -> int:
        return Encoder.total(self, 0) + (Encoder.total(self, 1) << 8)

    def _look_up(self) -> None:
        self._loads[0] = self._lookups[0].run(self._tables, None)
        self._loads[1] = self._lookups[1].run(self._high_tables, None)

    def _tabulate(self, scales: "array[int]", rounding: int) -> None:
        kernels.tabulate(self._tables, self._curve, scales, rounding, self._spare)
        kernels.tabulate(self._high_tables, self._curve, scales, rounding, self._spare + 8)
