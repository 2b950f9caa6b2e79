"""From the canvas to the level of each LED: gamma, brightness, order and the power limit."""

from array import array

from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import LevelLookup, Plan
    from ledchain._types import Buffer

kernels = late.level_kernels
# What is added to a level before its 8 bits of fraction are dropped, for eight frames in turn,
# ordered so that each fraction flickers as fast as it can.
_DITHER = b"\x10\x90\x50\xd0\x30\xb0\x70\xf0"
_SHORT_RUN = 72  # LEDs, below which even a loop of Python beats arithmetic on arrays


class Encoder:
    """Fills buffers of `levels`, a byte for each LED, from the bytes of `source`.

    Each of `runs` is nine numbers that tell where a block of LEDs of one colour is:

        channel, count, source offset, source step, levels offset, levels step,
        rows, source row step, levels row step

    `top` is the level of full brightness.
    """

    def __init__(
        self,
        source: "Buffer",
        levels: "list[bytearray]",
        runs: "list[tuple[int, ...]]",
        top: float = 255,
    ) -> None:
        self.levels = levels
        self._top = top
        self._runs = [array("i", run) for run in runs]
        self.read_from(source)
        self._curve = array("H", range(0, 65536, 256))  # 8 bits of level, 8 of fraction
        self._gamma = 1.0
        self._scales = array("H", [0] * (1 + max(runs)[0]))  # for each channel, of 4096
        self._tables = bytearray(256 * len(self._scales))
        self._rounding = 255 if top == 1 else 128  # on/off outputs round up
        self._tables_stale = True  # whether the tables must be made afresh
        self._plan: "Plan | None" = None  # arithmetic in their place
        self._long_runs = max([run[1] * run[6] for run in runs]) >= _SHORT_RUN
        # The sum of each of `levels`, where a lookup tells it.
        self._loads: "list[int | None]" = [0 if kernels.dim_tables else None] * len(levels)
        self._dither_phase: "int | None" = None
        self._budget: "int | None" = None

    def read_from(self, source: "Buffer") -> None:
        lookups = []
        for buffer in self.levels:  # a comprehension would take a frame of CircuitPython's stack
            lookups.append(kernels.Lookup(source, buffer, self._runs))
        self._lookups = lookups

    def configure(
        self,
        gamma: float,
        scales: "list[float]",
        budget: "int | None" = None,
        dither: bool = False,
    ) -> None:
        """`scales` has a factor for each channel. `budget` caps the sum of a frame's levels."""
        if gamma != self._gamma and self._top > 1:
            self._gamma, curve = gamma, self._curve
            for level in range(1, 255):
                curve[level] = int((level / 255) ** gamma * 0xFF00)
        for channel in range(len(self._scales)):
            self._scales[channel] = int(scales[channel] * self._top * 4096 / 255 + 0.5)
        if budget is not None and not kernels.dim_tables:
            late.wire_kernels.total(b"")  # loads it now, as a frame may not allocate
        self._budget = budget
        self._dither_phase = 0 if dither else None
        self._tables_stale = True
        self._plan = None
        # Dither, and levels of more than 8 bits, need a curve that is exact.
        straight = self._gamma == 1 and self._top == 255
        if kernels.plan and (straight or (self._long_runs and not dither and self._top <= 255)):
            self._plan = kernels.plan(self._gamma, self._scales, self._rounding, self._top)

    def encode(self, which: int = 0) -> None:
        """Fill `levels[which]`."""
        if self._tables_stale:
            self._prepare()
        lookup = self._lookups[which]
        self._loads[which] = self._by_plan(lookup) if self._plan else lookup.run(self._tables, None)
        if self._budget is not None:
            self.limit(which, self._budget)

    def total(self, which: int = 0) -> int:
        """The sum of `levels[which]`."""
        load = self._loads[which]
        return late.wire_kernels.total(self.levels[which]) if load is None else load

    def limit(self, which: int, budget: int) -> None:
        """Scale `levels[which]` down, if need be, until their sum is `budget` or less."""
        load = self.total(which)
        while load > budget:
            if not kernels.dim_tables:
                late.wire_kernels.dim(self.levels[which], dimming(load, budget))
                return
            # The same bytes, by way of the tables. It takes another turn only after more drawing.
            self._tables_stale = True
            kernels.dim_tables(self._tables, dimming(load, budget))
            load = self._loads[which] = self._lookups[which].run(self._tables, None) or 0

    def _by_plan(self, lookup: "LevelLookup") -> "int | None":
        try:
            return lookup.run(self._tables, self._plan)
        except MemoryError:  # arithmetic makes arrays on its way, and tables need less room
            self._plan = None
            self._prepare()
            return lookup.run(self._tables, None)

    def _prepare(self) -> None:
        """Make the tables, or the plan in their place. With dither, each frame has its own."""
        rounding, phase = self._rounding, self._dither_phase
        if phase is not None:
            self._dither_phase = phase = (phase + 1) % len(_DITHER)
            rounding = _DITHER[phase]
        if not self._plan:
            kernels.tabulate(self._tables, self._curve, self._scales, rounding, 8)
        elif phase is not None and kernels.plan:
            self._plan = kernels.plan(1, self._scales, rounding, 255)
        self._tables_stale = phase is not None


def dimming(load: int, budget: int) -> int:
    """4096 * budget / load, rounded down, in steps that stay within small integers."""
    while load >> 17:
        load, budget = (load + 1) >> 1, budget >> 1
    return (budget << 12) // load


def channel_scales(brightness: float, white_balance: "tuple[float, ...]") -> "list[float]":
    """A factor for each byte of a canvas pixel."""
    red, green, blue, white = (white_balance + (1,))[:4]
    return [brightness * factor for factor in (blue, green, red, white)]
