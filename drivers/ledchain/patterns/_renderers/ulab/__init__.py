"""Draws a trace with ulab's arrays, as many rows at a time as the heap allows.

A value is a number for the frame, a row of numbers for the columns, a column of them for the rows,
or a block for the pixels. ulab spreads each over the others. Finding room for an array takes as
long as adding 600 numbers, so one that is no longer needed is changed in place.
"""

from ulab import numpy as np

from ledchain.patterns._floats import MEANINGS
from ledchain.patterns._pixel import grid_of
from ledchain.patterns._renderers.portable import EXTRAS
from ledchain.patterns._renderers.ulab.arrays import ARRAYS, IN_PLACE, bytes_of, scaled
from ledchain.patterns._renderers.ulab.plan import Plan
from ledchain.patterns._trace import PIXEL, ROW, tidy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable
    from typing import TypeAlias

    from ulab import ndarray

    from ledchain._core.display import Display
    from ledchain._types import Buffer
    from ledchain.colours import Palette
    from ledchain.patterns._trace import Value

    # What to do with arrays and with numbers, the slots of the result, of the arguments, and of
    # the arguments that are then done with.
    Step: TypeAlias = "tuple[Callable, Callable, int, tuple[int, ...], tuple[int, ...]]"

_MOST_NUMBERS = 8192  # in all the arrays that are in use at once: 32 kB
_LONGEST_ARRAY = 1024


class Renderer:
    """See `portable.Renderer`."""

    def __init__(
        self, display: "Display", steps: "list[Value]", knobs: int, heard: "array[int] | None"
    ) -> None:
        self._knobs, self._heard = [0.0] * knobs, heard
        self._columns, self._rows = grid_of(display)
        self._places = getattr(display, "_places", None)
        plan = Plan(steps)
        self._values, levels = plan.values, plan.levels
        self._once: "list[Step]" = []
        self._each: "list[Step]" = []
        read, live, most = bytearray(len(levels)), 0, 0
        while plan.steps:
            op, slot, args = plan.steps.pop()
            tidy(len(plan.steps))
            done = tuple([at for at in set(args) if levels[at] & ROW and not read[at]])
            for at in args:
                read[at] = 1
            live += [levels[at] for at in done].count(PIXEL) - (levels[slot] == PIXEL)
            most = max(most, live + 4)  # a step makes a few of its own
            for_numbers = getattr(self, f"_{op}_of", None)
            for_arrays = for_numbers or ARRAYS.get(op)
            for_numbers = for_numbers or MEANINGS.get(op) or EXTRAS.get(op) or scaled
            if op in IN_PLACE and args[0] in done and levels[args[0]] == levels[slot]:
                for_arrays = IN_PLACE[op]
            step = for_arrays or for_numbers, for_numbers, slot, args, done
            (self._each if levels[slot] & ROW else self._once).insert(0, step)
        self._chunk = min(_MOST_NUMBERS // most, _LONGEST_ARRAY)

    def turn(self, knob: int, value: float) -> None:
        self._knobs[knob] = value

    def draw(self, canvas: "Buffer", seconds: int, part: int, palette: "Palette | None") -> None:
        columns, count = self._columns, self._columns * self._rows
        line = columns if self._rows > 1 else 1
        self._clock, self._palette, self._start = (seconds << 16) + part, palette, 0
        self._run(self._once)
        while self._start < count:
            size = min(max(self._chunk // line, 1) * line, count - self._start)
            self._stop = self._start + size
            self._shape = (size // line, line) if self._rows > 1 else (size,)
            self._pixels = memoryview(canvas)[4 * self._start : 4 * self._stop]
            try:
                self._run(self._each)
                self._start = self._stop
            except MemoryError:  # so the heap has no room for arrays this long
                for step in self._each:
                    self._values[step[2]] = None
                if size <= max(line, 16):
                    raise
                self._chunk = size // 2

    def _run(self, steps: "list[Step]") -> None:
        values, ndarray = self._values, np.ndarray
        for for_arrays, call, slot, slots, done in steps:
            args = []
            for at in slots:
                args.append(values[at])
                if type(values[at]) is ndarray:
                    call = for_arrays
            values[slot] = call(*args)
            for at in done:
                values[at] = None

    # Inputs and outputs. What they take may be a plain number, where it is the frame's.

    def _clock_of(self) -> int:
        return self._clock

    def _knob_of(self, knob: int) -> float:
        return self._knobs[knob]

    def _column_of(self) -> "ndarray":
        return np.arange(self._columns, dtype=np.float)

    def _row_of(self) -> "ndarray":
        first, rows = self._start // self._columns, self._shape[0]
        return np.arange(first, first + rows, dtype=np.float).reshape((rows, 1))

    def _index_of(self) -> "ndarray":
        return np.arange(self._start, self._stop, dtype=np.float).reshape(self._shape)

    def _place_of(self, axis: int) -> "ndarray":
        places = np.frombuffer(self._places, dtype=np.uint16)
        return places[3 * self._start + axis : 3 * self._stop : 3] * (1 / 65536)

    def _heard_of(self, at: "ndarray") -> "ndarray | float":
        assert self._heard
        if type(at) is not np.ndarray:
            return self._heard[int(at)] / 65536
        table = np.frombuffer(self._heard, dtype=np.uint16) / 65536
        return np.interp(at.flatten(), np.arange(len(table)), table).reshape(at.shape)

    def _lookup_of(self, entries: "ndarray") -> "tuple[bytearray, tuple[int, ...]]":
        assert self._palette
        if type(entries) is not np.ndarray:
            at = 4 * int(entries)
            return self._palette._table[at : at + 4], ()
        pixels = bytearray(4 * entries.size)
        self._palette._lookup.run(pixels, bytes_of(entries).copy().tobytes(), entries.size, 0)
        return pixels, entries.shape

    def _palette_of(self, found: "tuple[bytearray, tuple[int, ...]]", byte: int) -> "ndarray":
        if not found[1]:
            return found[0][byte] / 255
        return (np.frombuffer(found[0], dtype=np.uint8)[byte::4] * (1 / 255)).reshape(found[1])

    def _pixel_of(self, *levels: "ndarray") -> None:
        halves = np.frombuffer(self._pixels, dtype=np.uint16)
        halves -= halves  # clearing and adding takes a fifth of the time of assigning
        for byte, level in enumerate(levels):
            if type(level) is np.ndarray or level:
                channel = np.frombuffer(self._pixels, dtype=np.uint8)[byte::4]
                channel += self._spread(level)

    def _entry_of(self, entries: "ndarray") -> None:
        assert self._palette
        size = self._stop - self._start
        entries, spread = np.zeros(size, dtype=np.uint8), self._spread(entries)
        entries += spread
        self._palette._lookup.run(self._pixels, entries.tobytes(), size, 0)

    def _spread(self, levels: "ndarray") -> "ndarray":
        """Bytes to add to the chunk's pixels: one for each, in a row, or one for them all."""
        if type(levels) is not np.ndarray:
            return np.array([int(levels)], dtype=np.uint8)
        if levels.size < self._stop - self._start:
            levels = np.zeros(self._shape) + levels
        return bytes_of(levels)
