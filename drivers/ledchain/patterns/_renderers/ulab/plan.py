"""Turns a trace into as few passes over arrays as it can.

Scaling and shifting by constants are put off, so that a row of them becomes one `scale` step.
"""

from ledchain.patterns._renderers.ulab.arrays import LEVEL_BIAS, TURN
from ledchain.patterns._trace import FRAME, PIXEL, Value, tidy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    Form: TypeAlias = "tuple[int, float, float]"  # the value in a slot, times one, plus the other

# These take or give integers. Others get floats, or ulab might keep to integers and overflow.
WHOLE = ("hash", "knot", "stir", "knob", "place", "lookup", "palette", "pixel", "entry")


class Plan:
    """A slot holds a constant, or else what one step works out.

    steps: each one's operation, its slot, and those of its arguments.
    """

    def __init__(self, trace: "list[Value]") -> None:
        self.values: "list[object]" = []
        self.levels = bytearray()
        self.steps: "list[tuple[str, int, tuple[int, ...]]]" = []
        self._scaled: "dict[Form, int]" = {}
        forms: "dict[int, Form | int]" = {}  # a bare slot takes no heap
        trace.reverse()
        while trace:  # its heap is given back step by step
            step = trace.pop()
            op, args = step.op, []
            for arg in step.args:
                if isinstance(arg, Value):
                    form = forms[id(arg)]
                    args.append((form, 1.0, 0.0) if isinstance(form, int) else form)
                else:
                    args.append(arg if op in WHOLE else float(arg))
            form = self._put_off(step, args) if step.level else None
            if not form:
                slots = []
                for arg in args:
                    slots.append(self._settled(arg) if type(arg) is tuple else self._slot(arg))
                form = self._step(op, step.level, slots), 1.0, 0.0
            forms[id(step)], step.args = form if form[1:] != (1, 0) else form[0], ()
            tidy(len(trace))

    def _put_off(self, step: Value, args: "list") -> "Form | None":
        op = step.op
        if op == "level":
            slot, scale, shift = args[0]
            if abs(shift) > 16:  # or rounding errors could take it past a byte
                slot, scale, shift = self._settled(args[0]), 1.0, 0.0
            return slot, scale * 255, shift * 255 + LEVEL_BIAS
        if op == "wave":
            slot, scale, shift = args[0]
            turned = self._settled((slot, scale * TURN, shift % 1 * TURN))
            return self._step("sin", step.level, [turned]), 0.5, 0.5
        if op not in ("add", "sub", "mul"):
            return None
        a, b = args
        if op == "sub":
            b = (b[0], -b[1], -b[2]) if type(b) is tuple else -b
        if type(a) is not tuple or (type(b) is tuple and self.levels[b[0]] == PIXEL):
            a, b = b, a
        slot, scale, shift = a
        if type(b) is not tuple:
            return (slot, scale * b, shift * b) if op == "mul" else (slot, scale, shift + b)
        if op == "mul" or not 0.001 < abs(scale) < 1000 or any([arg.whole for arg in step.args]):  # pyright: ignore
            return None  # dividing by the scale would spoil a whole number
        other = self._settled((b[0], b[1] / scale, 0.0))
        return self._step("add", step.level, [slot, other]), scale, shift + b[2]

    def _settled(self, form: "Form") -> int:
        slot, scale, shift = form
        if scale == 1 and not shift:
            return slot
        if form not in self._scaled:
            slots = [slot, self._slot(scale), self._slot(shift)]
            self._scaled[form] = self._step("scale", self.levels[slot], slots)
        return self._scaled[form]

    def _step(self, op: str, level: int, slots: "list[int]") -> int:
        self.steps.append((op, self._slot(None, level), tuple(slots)))
        return self.steps[-1][1]

    def _slot(self, value: object, level: int = FRAME) -> int:
        self.values.append(value)
        self.levels.append(level)
        return len(self.values) - 1
