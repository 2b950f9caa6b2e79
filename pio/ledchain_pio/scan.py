"""Scans shift registers with two state machines and no processor.

The column machine shifts. The row machine selects rows, latches, and times each enable pulse from
a count that it already holds. It reads its FIFO and waits for the other only while dark, so if
either is starved the panel stalls dark.
"""

from ledchain_pio import (
    ALWAYS,
    INVERTED,
    ISR,
    PINS,
    X_DEC,
    Y_DEC,
    Y_ZERO,
    Program,
    X,
    Y,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain_pio import MachinePins
    from ledchain_pio._types import Backend, Clock, Group, Loop, StartUp
    from ledchain_pio.scan_timing import Timing

_FIFO_COLUMNS = 36
_ROWS = 9  # where the row machine's part begins


def program(timing: "Timing", flag: int, dark: int, invert_data: bool, row_pins: bool) -> Program:
    """One program for both machines, so that CircuitPython puts them in one block.

    The first word fed picks the part: the number of columns less one, or 0 for the rows. The side
    pin is the column machine's clock, and the row machine's enable, whose idle level is `dark`.
    """
    shifted, latched = flag, flag + 1
    p = Program(timing.hz, pull_bits=32, idle=dark)
    p.out(Y, 32)
    p.jmp(Y_ZERO, _ROWS)

    record = p.here
    p.mov(X, Y, side=0)
    column = p.here
    p.out(ISR, 8, side=0)
    p.mov(PINS, ISR | INVERTED * invert_data, side=0, ticks=timing.data_setup)
    p.jmp(X_DEC, column, side=1, ticks=timing.clock_high)
    p.raise_flag(shifted, side=0)
    p.wait_flag(latched, side=0)
    p.jmp(ALWAYS, record, side=0)

    p.wrap_target = _ROWS
    p.wait_flag(shifted, ticks=timing.latch_setup)
    step = p.here
    p.out(X, 31 if timing.steps else 32)
    p.mov(PINS if row_pins else Y, X)
    if timing.steps:  # the top bit of a word says that it is a step, which dwells and is followed
        p.out(Y, 1)
        p.jmp(Y_ZERO, p.here + 4)
        p.set(Y, timing.dwell)
        p.jmp(Y_DEC, p.here, ticks=8)
        p.jmp(ALWAYS, step)
    p.set(PINS, 1, ticks=timing.latch)
    p.set(PINS, 0, ticks=timing.latch_hold)
    p.raise_flag(latched)
    for level in (dark, 1 - dark, dark):  # settle, lit, rest
        p.out(X, 32)
        p.jmp(X_DEC, p.here, side=level)
    return p


def machines(
    backend: "Backend",
    timing: "Timing",
    pins: "tuple[MachinePins, MachinePins]",
    invert_data: bool,
    invert_enable: bool,
) -> "Group":
    """The row machine and the column machine, on `pins`. Nothing is claimed yet."""
    # Flags belong to a block, so two scanners must never share a program and its flags.
    taken = [group.words for group in backend.groups]
    for flag in (4, 6, 0, 2):
        code = program(timing, flag, 1 - invert_enable, invert_data, bool(pins[0].out))
        if code.words not in taken:
            break
    return backend.Group(code, list(pins), None, None, True)  # pyright: ignore


class Scanner:
    """Repeats one of two `frames`, each a byte for every column of every bit of every row.

    `group` is from `machines`, and `loop` is the runtime's `Loop`.
    `row_levels` is for `Timing.records`.
    `clock` counts up to `ticks_mask`.
    `before` is a closed scanner that hands on its records, as a crowded heap may have no room.
    """

    runs_alone = True

    def __init__(
        self,
        group: "Group",
        loop: "Callable[..., Loop]",
        timing: "Timing",
        frames: "list[bytearray]",
        row_levels: "list[int]",
        start_up: "StartUp | None",
        clock: "Clock",
        ticks_mask: int,
        before: "Scanner | None" = None,
    ) -> None:
        self.unit, self.least, self.frame = timing.unit, timing.least, timing.frame
        self.refresh_rate = timing.refresh_rate
        self._group, self._loop = group, loop
        self._start_up = start_up
        self._timing = timing
        self._frames = frames
        self._clock, self._ticks_mask = clock, ticks_mask
        self._played_us: "int | None" = None
        # Long enough for a pass to end, and for what is in the FIFOs to be shifted and lit.
        queued = _FIFO_COLUMNS // timing.columns + 3
        self._drain_us = (
            timing.frame + queued * timing.longest_record
        ) * 1_000_000 // timing.hz + 1
        first, second = before._records if before else (None, None)
        self._records = [timing.records(row_levels, first), timing.records(row_levels, second)]
        self._turn = 0
        self._playing_unit = 0
        self._loops: "tuple[Loop, ...]" = ()

    def open(self) -> None:
        if self._start_up:
            self._start_up.start()
        self._group.open()
        rows, columns = self._group.machines
        rows.put(0)
        columns.put(self._timing.columns - 1)
        self._loops = self._loop(rows, self._records), self._loop(columns, self._frames)

    def set_unit(self, unit: int) -> None:
        """Light the lowest bit for `unit` / 16 ticks, from the next pass. Call when not busy."""
        if unit != self._playing_unit:
            turn = 1 - self._turn
            self._timing.write(self._records[turn], unit)
            self._loops[0].play(turn)
            self._turn, self._playing_unit = turn, unit
            self._played_us = self._clock.ticks_us()

    def play(self, which: int) -> None:
        """Show `frames[which]` from the next pass."""
        self._loops[1].play(which)
        self._played_us = self._clock.ticks_us()

    def busy(self) -> bool:
        """Whether the last change has yet to reach the LEDs."""
        if self._played_us is not None:
            if (self._clock.ticks_us() - self._played_us) & self._ticks_mask < self._drain_us:
                return True
            self._played_us = None
        return self._loops[0].pending() or self._loops[1].pending()

    def hold(self, seconds: float) -> None:
        """It runs alone."""

    def retime(self) -> None:
        """A new clock needs a new timetable, and so a new scanner."""

    def pulses(self) -> "dict[str, int]":
        high, low = self._timing.clock_high, self._timing.data_setup + 1
        return {"clock period": high + low, "clock high": high, "latch pulse": self._timing.latch}

    def close(self) -> None:
        """Let the last frame be latched and the last pulse end whole, then stop."""
        try:
            if self._playing_unit:
                self._playing_unit = 0
                self._clock.sleep_us(self._drain_us)
                self._group.starve()
                self._clock.sleep_us(self._drain_us)
        finally:
            self._group.close()
            for loop in self._loops:
                loop.close()
        if self._start_up:
            self._start_up.stop()
