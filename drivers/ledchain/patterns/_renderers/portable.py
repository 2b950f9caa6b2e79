"""Draws a trace with a function of plain Python, which is written for it. It works anywhere."""

import math

from ledchain.patterns._floats import HUGE, LARGEST, MEANINGS, scrambled
from ledchain.patterns._pixel import grid_of
from ledchain.patterns._trace import COLUMN, FRAME, PIXEL, ROW, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable

    from ledchain._core.display import Display
    from ledchain._types import Buffer
    from ledchain.colours import Palette


def _product(clock: int, rate: float) -> int:
    """Time * rate, exactly, with 48 bits of fraction."""
    return clock * round(math.ldexp(rate, 32))


# The meanings that tracing has no use for. A clock counts 65,536ths of a second.
EXTRAS: "dict[str, Callable[..., float]]" = {
    "drift": lambda clock, rate: math.ldexp(_product(clock, rate) % (1 << 56), -48),
    "laps": lambda clock, rate: ((_product(clock, rate) >> 56) + 128 & 255) - 128 << 8,
    "elapsed": lambda clock, rate: max(-LARGEST, min(clock / 65536 * rate, LARGEST)),
    "limit": lambda a: max(-HUGE, min(a, HUGE)),
}
# Any other operation is a call of its meaning.
_INLINE = {
    "clock": "(seconds << 16) + part",
    "knob": "knobs[{0}]",
    "column": "column",
    "row": "row",
    "index": "at >> 2",
    "place": "places[3 * (at >> 2) + {0}] / 65536",
    "heard": "heard[int({0})] / 65536",
    "lookup": "4 * {0}",
    "palette": "table[{0} + {1}] / 255",
    "add": "{0} + {1}",
    "sub": "{0} - {1}",
    "mul": "{0} * {1}",
    "less": "1 if {0} < {1} else 0",
    "where": "{1} if {0} else {2}",
    "min": "{0} if {0} < {1} else {1}",
    "max": "{0} if {0} > {1} else {1}",
    "fraction": "{0} % 1",
    "wave": "0.5 + 0.5 * sin({0} * 6.283185307179586)",
    "ease": "{0} * {0} * (3 - 2 * {0})",
    "blend": "{0} + ({1} - {0}) * {2}",
    "level": "int({0} * 255 + 0.5)",
    "knot": "knots[floor({0}) + {1} & 255] + {2}",
    "stir": "{0} * {1} & 65535",
    "unit": "({0} & 65535) / 65536",
    "pixel": "canvas[at] = {0}; canvas[at + 1] = {1}; canvas[at + 2] = {2}; canvas[at + 3] = {3}",
    "entry": "canvas[at : at + 4] = table[4 * {0} : 4 * {0} + 4]",
}
_FUNCTION = """\
def draw(canvas, seconds, part, table):
 {frame}
 columns = []
 for column in range({columns}):
  {column}
  columns.append(({kept}))
 at = 0
 for row in range({rows}):
  {row}
  for {kept} in columns:
   {pixel}
   at += 4
"""


class Renderer:
    """steps: of a trace. The last writes a pixel, as four bytes or as an entry of the palette.

    heard: the table of a `sound.Listener`.
    """

    def __init__(
        self, display: "Display", steps: "list[Value]", knobs: int, heard: "array[int] | None"
    ) -> None:
        self._knobs = [0.0] * knobs
        scope: "dict[str, object]" = dict(MEANINGS)
        scope.update(EXTRAS)
        places = getattr(display, "_places", None)
        scope.update(knobs=self._knobs, places=places, heard=heard, sin=math.sin)
        names, lines, kept = {}, (["pass"], ["pass"], ["pass"], []), []
        for step in steps:
            args = [names[id(arg)] if isinstance(arg, Value) else repr(arg) for arg in step.args]
            name = names[id(step)] = f"v{len(names)}"
            form = _INLINE.get(step.op, f"{step.op}({', '.join(args)})")
            lines[step.level].append(f"{name} = {form.format(*args)}")
            if step.level == COLUMN:
                kept.append(name)
            if step.op == "knot" and "knots" not in scope:
                scope["knots"] = [scrambled(bits) for bits in range(256)]
        columns, rows = grid_of(display)
        source = _FUNCTION.format(
            columns=columns,
            rows=rows,
            kept=", ".join(kept) or "column",
            frame="\n ".join(lines[FRAME]),
            column="\n  ".join(lines[COLUMN]),
            row="\n  ".join(lines[ROW]),
            pixel="\n   ".join(lines[PIXEL]),
        )
        exec(source, scope)
        self._draw = scope["draw"]

    def turn(self, knob: int, value: float) -> None:
        self._knobs[knob] = value

    def draw(self, canvas: "Buffer", seconds: int, part: int, palette: "Palette | None") -> None:
        """part: of a second, in 65,536ths."""
        self._draw(canvas, seconds, part, palette and palette._table)  # pyright: ignore
