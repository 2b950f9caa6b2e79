"""Draws a trace with machine code, which MicroPython's viper compiles on the board.

There is a loop each for the frame, the columns, the rows and the pixels. What one works out for
another it leaves in an array of records: one for the frame, and one for each row and each column.

Before 1.26, a loop on an RP2040 can have only 2 kB of code. So a long one is cut into several,
which take turns at each row. That also keeps the compiler's own heap small. Short
loops that run before the pixels share a function, as each one takes 5 ms to compile.
"""

# MicroPython takes 0.13 ms to make a string, and an f-string makes one more for each field.
# ruff: noqa: UP031

import gc
import sys
from array import array

import micropython

from ledchain.patterns._floats import scrambled
from ledchain.patterns._pixel import grid_of
from ledchain.patterns._player import Loops
from ledchain.patterns._renderers.viper.formulas import constant, formula
from ledchain.patterns._trace import COLUMN, FRAME, PIXEL, ROW, WRAPS, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain._core.display import Display

# Characters of source, each of which makes up to 2.2 bytes of code.
_LONGEST_LOOP = 1000 if sys.implementation.version >= (1, 26) else 750
_LONGEST_IF_CROWDED = 600  # a shorter loop takes less heap to compile
_LONGEST_EXPRESSION = 100  # the compiler recurses, on a small stack
_RUN = 64  # a display of one row is drawn as rows of this many pixels
_FIELDS = ("{0}", "{1}", "{2}", "{3}")
# The first three names get registers, so the arguments a and b go on to serve the formulas.
_FUNCTION = """@micropython.viper
def run(c:ptr32,a:int,b:int,canvas:ptr32,table:ptr32):
 m=c"""
_FOR_LINES = """
 i=0;c=ptr32(int(m)+%d)
 while i<%d:
  %s
  c=ptr32(int(c)+%d);i+=1"""
_FOR_PIXELS = """
 while row<last:
  i=row*%d;end=i+%d%s
  c=ptr32(int(m)+%d)
  while i<end:
   %s
   c=ptr32(int(c)+%d);i+=1
  row+=1"""
_knots = array("H")  # `scrambled` of 0 to 255, from which noise is made


@micropython.viper
def _has_wide_integers() -> bool:
    """A desktop's have 64 bits. Firmware without viper refuses this module for this function."""
    one = 1
    return one << 31 > 0


_SIGNED = "<<32>>32" if _has_wide_integers() else ""


class _Loop:
    """Source that runs for each frame, column, row or pixel, as `level` says."""

    def __init__(self, level: int) -> None:
        self.level = level
        self.source = ""
        self.uses: "set[int]" = set()  # the steps that it reads, by their numbers
        self.sets: "set[int]" = set()

    def copy(self) -> "_Loop":
        """With a new string too."""
        new = _Loop(self.level)
        new.source, new.uses, new.sets = self.source + "\n", set(self.uses), set(self.sets)
        return new


def _loops(steps: "list[Value]", longest: int) -> "list[_Loop]":
    """In the order in which they run. Step n is the variable vn, unless it is used just once.

    It takes `steps` apart as it goes, since a small heap cannot hold both them and their source.
    """
    readers, formulas = [0] * len(steps), []
    for number, step in enumerate(steps):
        step.number, text = number, formula(step)
        formulas.append(text)
        for at, arg in enumerate(step.args):
            if isinstance(arg, Value):
                readers[arg.number] += text.count(_FIELDS[at]) if arg.level == step.level else 2
    loops = [[_Loop(level)] for level in (FRAME, COLUMN, ROW, PIXEL)]
    inline: "dict[int, tuple[str, list[int]]]" = {}  # a step's source, and what that reads
    steps.reverse()
    for number in range(len(steps)):
        step, args, uses = steps.pop(), [], []
        for at, arg in enumerate(step.args):
            if not isinstance(arg, Value):
                text, read = constant(step.op, at, arg), []
            elif not readers[arg.number]:
                text, read = "0", []
            else:
                text, read = inline.pop(arg.number, None) or ("v%d" % arg.number, [arg.number])
            args.append(text)
            uses += read
        lines, _, value = formulas[number].format(*args).rpartition("\n")
        step.args, formulas[number] = (), ""
        if _SIGNED and (step.high >= WRAPS or step.op == "knob"):
            value = "(%s)%s" % (value, _SIGNED)
        if value == "0" and not lines:
            readers[number] = 0  # they all write a plain 0
        elif not lines and readers[number] == 1 and len(value) < _LONGEST_EXPRESSION:
            inline[number] = "(%s)" % value, uses
        else:
            loop = loops[step.level][-1]
            if (
                len(loop.source) + len(lines) + len(value) + 14 * len(loop.uses - loop.sets)
                > longest
            ):
                loop = _Loop(step.level)
                loops[step.level].append(loop)
            loop.source = "%s%s\nv%d=%s\n" % (loop.source, lines, number, value)
            loop.uses.update(uses)
            loop.sets.add(number)
    return [loop for level in loops for loop in level if loop.sets]


def _compiled(body: str, scope: "dict[str, object]") -> "Callable[..., None]":
    exec(_FUNCTION + body, scope)
    return scope["run"]  # pyright: ignore[reportReturnType]


class Renderer(Loops):
    """See `portable.Renderer`."""

    def __init__(
        self, display: "Display", steps: "list[Value]", knobs: int, heard: "array[int] | None"
    ) -> None:
        columns, rows = grid_of(display)
        count = columns * rows
        if rows == 1:
            columns, rows = min(count, _RUN), (count + _RUN - 1) // _RUN
        levels = [step.level for step in steps]
        scope: "dict[str, object]" = {"KNOTS": _knots, "HEARD": heard}
        scope["PLACES"] = getattr(display, "_places", None)
        if not _knots and "knot" in [step.op for step in steps]:
            _knots.extend(array("H", [scrambled(bits) for bits in range(256)]))
        is_crowded = gc.threshold() >= 0  # as within `Packing`  # pyright: ignore
        longest = _LONGEST_IF_CROWDED if is_crowded else _LONGEST_LOOP
        loops = _loops(steps, longest)
        if is_crowded:  # they lie all over where the steps were, and copies go to the lowest gaps
            gc.collect()
            loops = [loop.copy() for loop in loops]
        # Each value that another loop reads has a slot in its record. A pixel uses its column's.
        sizes, slots = [2 + knobs, 0, 0], {}
        for loop in loops:
            for number in loop.uses - loop.sets:
                if number not in slots:
                    record = COLUMN if levels[number] == PIXEL else levels[number]
                    slots[number] = sizes[record]
                    sizes[record] += 1
        starts = (0, sizes[FRAME], sizes[FRAME] + columns * sizes[COLUMN])
        self._memory = array("i", range(starts[ROW] + rows * sizes[ROW]))  # zeros would take a copy
        self._first: "list[Callable[..., None]]" = []
        self._last: "list[Callable[..., None]]" = []
        waiting = ""  # loops that are to share a function
        for loop in loops:
            once, each_row, body = "", "", loop.source
            for name in ("places", "knots", "heard"):
                if name in body:
                    once += "\n %s=ptr16(%s)" % (name, name.upper())
            if "s*" in body:
                once += "\n f=m[1];s=m[0]" + _SIGNED
            for number in loop.uses - loop.sets:
                slot, level = slots[number], levels[number]
                if level == FRAME:
                    once += "\n v%d=m[%d]%s" % (number, slot, _SIGNED)
                elif level == ROW != loop.level:
                    at = starts[ROW] + slot
                    each_row += ";v%d=m[row*%d+%d]%s" % (number, sizes[ROW], at, _SIGNED)
                else:
                    body = "v%d=c[%d]%s\n%s" % (number, slot, _SIGNED, body)
            for number in loop.sets:
                if number in slots:
                    body = "%sc[%d]=v%d\n" % (body, slots[number], number)
            record = COLUMN if loop.level == PIXEL else loop.level
            start, stride = 4 * starts[record], 4 * sizes[record]
            if loop.level == FRAME:
                source = "\n " + body.replace("\n", "\n ")
            elif loop.level != PIXEL:
                length = rows if record == ROW else columns
                source = _FOR_LINES % (start, length, body.replace("\n", "\n  "), stride)
            else:
                if count % columns:
                    each_row += "\n  if end>%d:end=%d" % (count, count)
                body = body.replace("\n", "\n   ")
                source = _FOR_PIXELS % (columns, columns, each_row, start, body, stride)
            if waiting and (loop.level == PIXEL or len(waiting) + len(source) > longest):
                self._first.append(_compiled(waiting, scope))
                waiting = ""
            if loop.level == PIXEL:
                self._last.append(_compiled(";row=a;last=b%s%s" % (once, source), scope))
            else:
                waiting = "".join((waiting, once, source))
        self._rows = rows
        self._together = rows if len(self._last) == 1 else 1
