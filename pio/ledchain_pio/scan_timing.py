"""The timetable of a scan, in ticks of PIO. It touches no hardware.

Each row is shown once for each bit of grey, for a time in proportion to the bit's weight:

    latch, settle (dark), lit, rest (dark)

The next bit is shifted in meanwhile, so the rest of a short bit is stretched to cover that.
Where a shift register selects the rows, each row begins with `steps` more levels for the row pins.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain_pio._types import Chip

WORDS = 4  # in the record of one bit of one row: row pins, settle, lit, rest
_LONGEST_INSTRUCTION = 8
_BOOKKEEPING = 6  # the instructions of a record that are not delays
_HANDSHAKE = 4
_STEP = 6  # the instructions of a step that are not its dwell
_LEAST_HZ = 25
_AMPLE_HZ = 2000


class Timing:
    """`size` is the columns that are clocked for each record, the rows and the depth.

    `steps` is how many each row has, and their length in ns. `fit` completes the timetable.
    """

    def __init__(
        self,
        chip: "Chip",
        size: "tuple[int, int, int]",
        cpu_hz: int,
        baudrate: int,
        settle_us: float,
        steps: "tuple[int, int]" = (0, 0),
    ) -> None:
        self.columns, self._rows, self._depth = size
        self.steps, step_ns = steps
        half_ns = 500_000_000 // baudrate
        longest_ns = max(half_ns + 1, chip.latch_ns, chip.latch_setup_ns, chip.latch_hold_ns)
        self.hz = cpu_hz
        while self._ticks(max(longest_ns, step_ns // 32)) > _LONGEST_INSTRUCTION:
            self.hz //= 2  # a whole divider, so that no edge jitters
        self.clock_high = -(-self.hz // (2 * baudrate))
        self.data_setup = max(self.clock_high - 1, self._ticks(chip.setup_ns))
        self.latch_setup = max(1, self._ticks(chip.latch_setup_ns) - self.clock_high - 2)
        self.latch = self._ticks(chip.latch_ns)
        self.latch_hold = max(1, self._ticks(chip.latch_hold_ns) - 5)
        self.least = self._ticks(chip.enable_ns)
        self._settle = self._ticks(int(settle_us * 1000)) if self._rows > 1 else 1
        self._off = max(self.least, self._ticks(chip.off_ns))
        self._shift = self.columns * (1 + self.data_setup + self.clock_high) + _HANDSHAKE
        self._fixed = self.latch_setup + self.latch + self.latch_hold + _BOOKKEEPING
        self.dwell = max(0, self._ticks(step_ns) - _STEP - 1) // 8  # turns of 8 ticks, less one
        self._stepping = self.steps * (_STEP + 8 * self.dwell + 8)
        if self.steps:
            self._fixed += 2  # to find that a word is no step

    def fit(self, refresh_rate: "float | None") -> None:
        """Choose the pulses for a rate; or, with None, for the highest that costs little light."""
        rows, depth = self._rows, self._depth
        row = int(self.hz / (refresh_rate or _AMPLE_HZ) / rows + 0.5)
        if refresh_rate:
            self._check_reachable(refresh_rate, row)
        self.unit = self._longest_unit(row, fill=not refresh_rate)  # of the lowest bit
        if depth > 8 and not refresh_rate:
            slowest = self.hz // (_LEAST_HZ * rows)
            self._check_reachable(_LEAST_HZ, slowest)
            self.unit = min(self.unit, self._longest_unit(slowest, fill=False))
        self._slots = [self._slot(self.unit, bit) for bit in range(depth)]
        self._slots[-1] += max(0, row - self._row_ticks(self.unit, depth))
        self.frame = rows * (sum(self._slots) + depth * self._fixed + self._stepping)
        self.refresh_rate = self.hz / self.frame
        self.longest_record = max(self._slots) + self._fixed + self._stepping

    def records(self, row_pins: "list[int]", old: "array[int] | None" = None) -> "array[int]":
        """For `write` to complete. `row_pins` has levels for each row's steps, then for itself.

        They take the place of `old`, which are those of another timetable for the same panel.
        """
        words = old or array("I", bytes(4 * (self.steps + WORDS * self._depth) * self._rows))
        at = 0
        for index, pins in enumerate(row_pins):
            if (index + 1) % (self.steps + 1):
                words[at] = pins | 1 << 31
                at += 1
                continue
            words[at + 1] = self._settle - 1
            for _ in range(self._depth):
                words[at] = pins
                at += WORDS
        return words

    def write(self, records: "array[int]", unit: int) -> None:
        """Light the lowest bit for `unit` / 16 ticks. A record holds each count less one."""
        row, end = self.steps + WORDS * self._depth, len(records)
        for bit in range(self._depth):
            lit = (unit >> 4 << bit) + ((unit & 15) << bit >> 4) - 1
            rest = self._slots[bit] - (1 if bit else self._settle) - lit - 2
            at = self.steps + WORDS * bit + 2
            while at < end:
                records[at] = lit
                records[at + 1] = rest
                at += row

    def _ticks(self, ns: int) -> int:
        return max(1, -(-ns * self.hz // 1_000_000_000))

    def _slot(self, unit: int, bit: int) -> int:
        """Settle, lit and rest together."""
        return max(self._shift, (1 if bit else self._settle) + (unit << bit) + self._off)

    def _row_ticks(self, unit: int, depth: int) -> int:
        ticks = self._stepping
        for bit in range(depth):
            ticks += self._fixed + self._slot(unit, bit)
        return ticks

    def _longest_unit(self, row: int, fill: bool) -> int:
        """The longest that fits in `row` ticks; with `fill`, or that lights 5/6 of its row."""
        top = (1 << self._depth) - 1
        least, most = self.least, 1 << 24 >> self._depth
        while least < most:
            unit = (least + most + 1) // 2
            ticks = self._row_ticks(unit, self._depth)
            if ticks <= row or (fill and 6 * top * unit < 5 * ticks):
                least = unit
            else:
                most = unit - 1
        return least

    def _check_reachable(self, refresh_rate: float, row: int) -> None:
        if refresh_rate < _LEAST_HZ:
            raise ValueError(f"refresh_rate={refresh_rate} flickers: use {_LEAST_HZ} or more")
        shortest = self._row_ticks(self.least, self._depth)
        if row >= shortest:
            return
        depth = self._depth - 1
        while depth and row < self._row_ticks(self.least, depth):
            depth -= 1
        most = self.hz // (shortest * self._rows)
        if most < _LEAST_HZ:
            cure = f"depth={depth}" if depth else "fewer chips"
            raise ValueError(f"depth={self._depth} flickers, at {most} Hz or less: use {cure}")
        raise ValueError(
            f"refresh_rate={refresh_rate} is more than the chips allow: use {most} or less"
            + (f", or depth={depth}" if depth else "")
        )
