"""Records what a pattern's function does to its symbols, as a list of operations.

Nothing here recurses, and calls nest as little as they can: CircuitPython's stack is short.

Time outgrows any number that a board is quick with. So a value that rises with it is a ramp, which
is kept as `time * rate + rest` until it is used. What repeats, as a wave does, takes it `wrapped`.
Anything else takes it `held`, and then it stops at `LARGEST`.
"""

import gc
import sys

from ledchain._base.checks import NUMBERS, plain
from ledchain.patterns._floats import HUGE, LARGEST, LARGEST_QUOTIENT, MEANINGS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    Number: TypeAlias = "float | Value"

MOST_STEPS = 400
FRAME, COLUMN, ROW, PIXEL = 0, 1, 2, 3  # what a value changes with: PIXEL is COLUMN | ROW
WRAPS = 32768  # fixed point wraps round here
_TIDY_EVERY = {"micropython": 64, "circuitpython": 12}.get(sys.implementation.name)


class Value:
    """A number that is not known until a pixel is drawn.

    op, args: how it is worked out. low, high: its limits. whole: whether it has no fraction.
    """

    trace: "Trace"
    op: str
    args: "tuple[Number, ...]"
    level: int
    low: float
    high: float
    whole: bool
    number: int  # its place among the steps, for a renderer that wants it

    def __add__(self, other: "Number") -> "Number":
        return combine("add", self, other)

    def __sub__(self, other: "Number") -> "Number":
        return combine("sub", self, other)

    def __rsub__(self, other: "Number") -> "Number":
        return combine("sub", other, self)

    def __mul__(self, other: "Number") -> "Number":
        return combine("mul", self, other)

    def __truediv__(self, other: "Number") -> "Number":
        return combine("div", self, other)

    def __rtruediv__(self, other: "Number") -> "Number":
        return combine("div", other, self)

    def __floordiv__(self, other: "Number") -> "Number":
        return floor(combine("div", self, other))

    def __rfloordiv__(self, other: "Number") -> "Number":
        return floor(combine("div", other, self))

    def __mod__(self, other: "Number") -> "Number":
        if self.op == "ramp" and len(self.args) == 2:
            return node("fraction", wrapped(combine("div", self, other))) * other
        return node("mod", self, other)

    def __rmod__(self, other: "Number") -> "Number":
        return node("mod", other, self)

    def __pow__(self, power: float) -> "Number":
        if isinstance(power, Value) or power not in (0.5, 0, 1, 2, 3, 4, 5, 6, 7, 8):
            raise ValueError("** in a pattern: use a fixed whole power from 0 to 8, or sqrt()")
        if power == 0.5:
            return node("sqrt", self)
        result, factor = 1, self
        for bit in (1, 2, 4, 8):
            if int(power) & bit:
                result = combine("mul", result, factor)
            if power >= 2 * bit:
                factor = node("mul", factor, factor)
        return result

    def __neg__(self) -> "Number":
        return combine("sub", 0, self)

    def __pos__(self) -> "Number":
        return self

    def __abs__(self) -> "Number":
        return node("abs", self)

    def __lt__(self, other: "Number") -> "Number":
        return node("less", self, other)

    def __gt__(self, other: "Number") -> "Number":
        return node("less", other, self)

    def __le__(self, other: "Number") -> "Number":
        return node("sub", 1, node("less", other, self))

    def __ge__(self, other: "Number") -> "Number":
        return node("sub", 1, node("less", self, other))

    def __eq__(self, other: "Number") -> "Number":  # pyright: ignore
        return node("equal", self, other)

    def __ne__(self, other: "Number") -> "Number":  # pyright: ignore
        return node("sub", 1, node("equal", self, other))

    def __and__(self, other: "Number") -> "Number":
        return _logic("min", self, other)

    def __or__(self, other: "Number") -> "Number":
        return _logic("max", self, other)

    __radd__, __rmul__, __rand__, __ror__ = __add__, __mul__, __and__, __or__

    def __bool__(self) -> bool:
        raise ValueError(
            "a pattern cannot branch on a place, the time or a knob: use where(condition, a, b)"
            " for `if`, & and | for `and` and `or`, and minimum() and maximum() for min() and max()"
        )


class Trace:
    """`steps` has each operation once, after those that it uses."""

    def __init__(self) -> None:
        self.steps: "list[Value]" = []
        self._known: "dict[tuple[object, ...], Value]" = {}
        self.clock = self.add("clock", (), FRAME, 0, 0)

    def add(
        self,
        op: str,
        args: "tuple[Number, ...]",
        level: int,
        low: float,
        high: float,
        whole: bool = False,
    ) -> Value:
        key: "list[object]" = [op]
        for arg in args:
            key.append(id(arg) if type(arg) is Value else arg)
        value = self._known.get(tuple(key))
        if value is None:
            if len(self.steps) >= MOST_STEPS:
                raise ValueError(
                    f"this pattern has over {MOST_STEPS} operations: use fewer octaves of noise,"
                    " or shorter loops"
                )
            if max(-low, high) >= WRAPS:  # so it may come out with either sign
                high = max(-low, high)
                low = -high
            value = self._known[tuple(key)] = Value()
            value.trace, value.op, value.args, value.level = self, op, args, level
            value.low, value.high, value.whole = low, high, whole
            self.steps.append(value)
            tidy(len(self.steps))
        return value

    def ended(self, op: str, args: "list[Number]") -> "list[Value]":
        """A last step, after only those that it needs."""
        needed, steps = {id(self.add(op, tuple(map(known, args)), PIXEL, 0, 0))}, []
        self._known = {}
        while self.steps:
            step = self.steps.pop()
            if id(step) in needed:
                steps.append(step)
                for arg in step.args:
                    needed.add(id(arg))
        steps.reverse()
        return steps


def tidy(steps: int) -> None:
    """Collect now and then, or what is kept lies all over a board's heap, with no room between."""
    if _TIDY_EVERY and steps % _TIDY_EVERY == 0:
        gc.collect()


def node(op: str, *given: "Number") -> "Number":
    """The result of an operation. It is a plain number only if all that is `given` is."""
    trace, level, whole, varies, args, lows, highs = None, FRAME, True, False, [], [], []
    for arg in given:
        if type(arg) is Value:
            trace = arg.trace
            if arg.op == "ramp":
                arg = held(arg)
            if type(arg) is Value and arg.op != "fixed":
                level, whole, varies = level | arg.level, whole and arg.whole, True
                args.append(arg)
                lows.append(arg.low)
                highs.append(arg.high)
                continue
            arg = known(arg)
        elif type(arg) not in NUMBERS:
            arg = plain(arg)
            if not isinstance(arg, NUMBERS):
                raise TypeError(f"a pattern has {arg!r} in place of a number: use a number there")
        arg += 0  # a bool becomes a number
        whole = whole and arg % 1 == 0
        args.append(arg)
        lows.append(arg)
        highs.append(arg)
    if trace is None:
        return MEANINGS[op](*args)
    result = _unchanged(op, args, lows, highs) if varies else MEANINGS[op](*args)
    if result is not None:
        return result if isinstance(result, Value) else fixed(trace, result)
    for arg in args:
        if not (type(arg) is Value or abs(arg) <= LARGEST or op in ("hash", "stir")):
            raise ValueError(
                f"a pattern has the number {arg}: use {-LARGEST} to {LARGEST},"
                " and rgb(0xRRGGBB) for a colour"
            )
    low, high = _limits(op, lows, highs, args[0] is args[-1]) if op in _SIZED else (0, 1)
    whole = op in ("floor", "less", "equal", "laps") or (op in _KEEP_WHOLE and bool(whole))
    value = trace.add(op, tuple(args), level, low, high, whole)
    if value.high > HUGE:
        return trace.add("limit", (value,), level, -HUGE, HUGE, whole)
    return value


def fixed(trace: Trace, number: float) -> Value:
    """A number as a symbol, so that a function acts alike on a display where it does not vary."""
    value = Value()
    value.trace, value.op, value.level = trace, "fixed", FRAME
    value.low = value.high = number
    value.whole = number % 1 == 0
    return value


def known(value: "Number") -> "Number":
    """The number in a `fixed` value. Any other is left alone."""
    return value.low if type(value) is Value and value.op == "fixed" else value


_KEEP_WHOLE = ("add", "sub", "mul", "mod", "min", "max", "abs", "where")
_SIZED = _KEEP_WHOLE + ("div", "floor", "hypot", "sqrt", "drift", "laps", "elapsed")  # others: 0-1


def _unchanged(
    op: str, args: "list[Number]", lows: "list[float]", highs: "list[float]"
) -> "Number | None":
    """The result of an operation that has nothing to do."""
    first, last = args[0], args[-1]
    if op == "where" and not isinstance(first, Value):
        return args[1] if first else last
    if op == "sub" and first is last:
        return 0
    if op in ("min", "max"):
        for at in (0, 1):
            if highs[at] <= lows[1 - at]:
                return args[at if op == "min" else 1 - at]
    elif op in ("add", "sub", "mul", "mod"):
        number, other = (first, last) if type(last) is Value else (last, first)
        if type(number) is Value:
            return None
        if number == 0 and op in ("mul", "mod"):
            return 0
        if (number, op) in ((0, "add"), (1, "mul")) or (number == 0 and other is first):
            return other
    return None


def _limits(
    op: str, lows: "list[float]", highs: "list[float]", twice: bool
) -> "tuple[float, float]":
    a, b, top_a, top_b = lows[0], lows[-1], highs[0], highs[-1]
    size_a, size_b = max(-a, top_a), max(-b, top_b)
    if op in ("add", "min", "max"):
        return MEANINGS[op](a, b), MEANINGS[op](top_a, top_b)
    if op == "sub":
        return a - top_b, top_a - b
    if op == "mul":
        ends = (a * b, a * top_b, top_a * b, top_a * top_b)
        return 0 if twice else min(ends), max(ends)
    if op == "div":
        size = min(size_a / b, LARGEST_QUOTIENT) if b > 0 else LARGEST_QUOTIENT
        return 0 if min(a, b) >= 0 else -size, size
    if op == "mod":
        return min(b, 0), max(top_b, 0)
    if op == "where":
        return min(lows[1:]), max(highs[1:])
    if op == "floor":
        return a - 1, top_a + 1
    if op in ("abs", "hypot", "sqrt"):
        return 0, size_a if op == "abs" else size_a**0.5 if op == "sqrt" else size_a + size_b
    return (-LARGEST, LARGEST) if op == "elapsed" else (-WRAPS, WRAPS)


def combine(op: str, a: "Number", b: "Number") -> "Number":
    """Add, subtract, multiply or divide, so that a ramp stays one where it can."""
    if type(b) not in NUMBERS and hasattr(b, "channels"):
        return NotImplemented  # a colour does it
    by = known(b) if op == "div" and type(a) is Value else 0
    if isinstance(by, NUMBERS) and by:  # multiplying is quicker, but 3 * (1 / 3) is not quite 1
        exact = isinstance(a, Value) and a.op != "ramp" and (a.whole or max(-a.low, a.high) > 8)
        if not (exact and by % 1 == 0 and 1 < by <= LARGEST):
            op, b = "mul", 1 / by
    rises, other_rises = is_ramp(a), is_ramp(b)
    if not (rises or other_rises) or (other_rises and (op == "div" or (rises and op == "mul"))):
        return node(op, a, b)
    trace = (a if rises else b).trace  # pyright: ignore[reportAttributeAccessIssue]
    first, second = parts(a), parts(b)
    if op in ("add", "sub"):
        rate = node(op, first[0], second[0])
        if isinstance(rate, float) and isinstance(first[0], NUMBERS):
            rate = 0 if abs(rate) < 1e-5 * abs(first[0]) else rate  # all that rounding has left
    else:
        rate = node(op, first[0], b) if rises else node(op, a, second[0])
    rest = node(op, first[1], second[1])
    if len(first) + len(second) == 6:
        return ramp(trace, rate, rest, node(op, first[2], second[2]))
    return ramp(trace, rate, rest)


def ramp(trace: Trace, *args: "Number") -> "Number":
    """args: the rate and the rest. One that rises in steps has a third: itself, wrapped exactly."""
    rate = known(args[0])
    if not (isinstance(rate, Value) or rate):
        return args[1] if isinstance(args[1], Value) else fixed(trace, args[1])
    value = Value()
    value.trace, value.op, value.args = trace, "ramp", (rate,) + args[1:]
    return value


def is_ramp(value: object) -> bool:
    return isinstance(value, Value) and value.op == "ramp"


def parts(value: "Number") -> "tuple[Number, ...]":
    """The `args` of any number, taken as a ramp."""
    return value.args if isinstance(value, Value) and value.op == "ramp" else (0, value, value)


def held(value: Value) -> "Number":
    if len(value.args) == 3:
        return value.args[2]
    return node("add", node("elapsed", value.trace.clock, value.args[0]), value.args[1])


def wrapped(value: "Number") -> "Number":
    """`value`, but for a multiple of 256."""
    if not (isinstance(value, Value) and value.op == "ramp"):
        return value
    if len(value.args) == 3:
        return value.args[2]
    return node("add", node("drift", value.trace.clock, value.args[0]), value.args[1])


def floor(value: "Number") -> "Number":
    """The whole number at or below `value`."""
    near = wrapped(value)
    steps = node("floor", near)
    if not (isinstance(value, Value) and value.op == "ramp"):
        return steps
    if len(value.args) == 2:  # put back what `wrapped` left out, but for a multiple of 65,536
        steps = node("add", steps, node("laps", value.trace.clock, value.args[0]))
    rest = node("sub", value.args[1], node("fraction", near))
    return ramp(value.trace, value.args[0], rest, steps)


def _logic(op: str, a: "Number", b: "Number") -> "Number":
    for each in (a, b):
        if isinstance(each, Value):
            is_truth = each.op != "ramp" and each.whole and each.low >= 0 and each.high <= 1
        else:
            is_truth = each in (0, 1)
        if not is_truth:
            raise ValueError("& and | join comparisons: use brackets, as (p.x > a) & (p.y < b)")
    return node(op, a, b)
