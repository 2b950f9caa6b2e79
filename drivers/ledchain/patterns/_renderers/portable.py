"""Draws a trace with a function of plain Python, which is written for it. It works anywhere."""

import math

from ledchain.patterns._floats import LARGEST, MEANINGS, scrambled
from ledchain.patterns._pixel import grid_of
from ledchain.patterns._trace import COLUMN, FRAME, PIXEL, ROW, Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Buffer
    from ledchain.colours import Palette
    from ledchain.patterns._trace import Number

# Any other operation is a call of its meaning.
_INLINE = {
    "clock": "(seconds << 16) + part",
    "drift": "{0} * round({1} * 4294967296) % (1 << 56) / (1 << 48)",
    "laps": "{0} * round({1} * 4294967296) >> 56 << 8 & 65535",
    "elapsed": "max(-LARGEST, min({0} / 65536 * {1}, LARGEST))",
    "knob": "knobs[{0}]",
    "column": "column",
    "row": "row",
    "index": "at >> 2",
    "place": "places[3 * (at >> 2) + {0}] / 65536",
    "palette": "table[4 * {0} + {1}] / 255",
    "limit": "max(-1e15, min({0}, 1e15))",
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
    "knot": "knots{2}[floor({0}) + {1} & 255]",
    "stir": "{0} * {1} & 65535",
    "unit": "{0} / 65536",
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
    """steps: lead to `levels`, which are a pixel's four bytes or else an entry of the palette."""

    def __init__(
        self, display: "Display", steps: "list[Value]", levels: "list[Number]", knobs: int
    ) -> None:
        self._knobs = [0.0] * knobs
        scope: "dict[str, object]" = dict(MEANINGS)
        places = getattr(display, "_places", None)
        scope.update(knobs=self._knobs, places=places, sin=math.sin, LARGEST=LARGEST)
        names, lines, kept = {}, (["pass"], ["pass"], ["pass"], []), []
        for step in steps:
            args = [names[id(arg)] if isinstance(arg, Value) else repr(arg) for arg in step.args]
            name = names[id(step)] = f"v{len(names)}"
            form = _INLINE.get(step.op, f"{step.op}({', '.join(args)})")
            lines[step.level].append(f"{name} = {form.format(*args)}")
            if step.level == COLUMN:
                kept.append(name)
            if step.op == "knot" and "knots" + args[2] not in scope:
                scope["knots" + args[2]] = [scrambled(int(args[2]) + n) for n in range(256)]
        results = [names.get(id(level), level) for level in levels]
        if len(results) == 1:
            lines[PIXEL].append(f"n = 4 * {results[0]}; canvas[at : at + 4] = table[n : n + 4]")
        else:
            lines[PIXEL].extend([f"canvas[at + {n}] = {results[n]}" for n in range(4)])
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
