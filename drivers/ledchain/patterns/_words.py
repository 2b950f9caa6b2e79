"""The words of a pattern. Each takes plain numbers too, and then gives a plain result."""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain.patterns._trace import Value, combine, is_ramp, known, node, parts, ramp, wrapped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar, overload

    from ledchain._types import Colour
    from ledchain.patterns._trace import Number

    Either = TypeVar("Either", "Number", "Shade")


class Shade:
    """A colour in a pattern. Add, subtract, multiply and divide them, by each other or by numbers.

    channels: red, green, blue and white, where 1 is full. Only a palette gives any white.
    """

    def __init__(self, *channels: "Number") -> None:
        self.channels = channels

    def __add__(self, other: "Shade | Number") -> "Shade":
        return _each("add", self, other)

    def __sub__(self, other: "Shade | Number") -> "Shade":
        return _each("sub", self, other)

    def __rsub__(self, other: "Number") -> "Shade":
        return _each("sub", other, self)

    def __mul__(self, other: "Shade | Number") -> "Shade":
        return _each("mul", self, other)

    def __truediv__(self, other: "Shade | Number") -> "Shade":
        return _each("div", self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __repr__(self) -> str:
        return "a colour" if Value in map(type, self.channels) else f"rgb{self.channels[:3]}"


def _each(op: str, a: "Shade | Number", b: "Shade | Number") -> Shade:
    """Channel by channel. A number stands for grey, unless it scales."""
    scales, results = op in ("mul", "div"), []
    for first, second in zip(_channels(a, scales), _channels(b, scales)):
        results.append((node if op in ("min", "max") else combine)(op, first, second))
    return Shade(*results)


def _channels(value: "Shade | Number", scales: bool = False) -> "tuple[Number, ...]":
    if isinstance(value, Shade):
        return value.channels
    return value, value, value, value if scales else 0


def rgb(
    red: "Number | Colour", green: "Number | None" = None, blue: "Number | None" = None
) -> Shade:
    """A colour from three levels, each clamped to 0-1. Or from one colour: `rgb(0xFF8000)`."""
    if green is None and blue is None and isinstance(red, (int, tuple, list)):
        packed, white = _colour.rgb(red), _colour.white(red)
        levels = (packed >> 16, packed >> 8 & 255, packed & 255, white)
        return Shade(*[level / 255 for level in levels])
    if green is None or blue is None:
        raise ValueError("rgb() lacks a level: use rgb(red, green, blue), or rgb(0xRRGGBB)")
    return Shade(clamp(red), clamp(green), clamp(blue), 0)  # pyright: ignore[reportArgumentType]


def hsv(hue: "Number", saturation: "Number" = 1, value: "Number" = 1) -> Shade:
    """A colour. Hue 0 is red, and it wraps at 1. The others are clamped to 0-1."""
    hue, saturation, value, channels = wrapped(hue), clamp(saturation), clamp(value), []
    for turn in (0, 2 / 3, 1 / 3):
        pure = clamp(abs(node("fraction", node("add", hue, turn)) * 6 - 3) - 1)
        pale = isinstance(saturation, Value) or saturation < 1
        channels.append(node("mul", node("blend", 1, pure, saturation) if pale else pure, value))
    return Shade(*channels + [0])


if TYPE_CHECKING:

    @overload
    def where(condition: Number, a: Number, b: Number) -> Number: ...
    @overload
    def where(condition: Number, a: Shade, b: Shade | Number) -> Shade: ...
    @overload
    def where(condition: Number, a: Number, b: Shade) -> Shade: ...


def where(condition: "Number", a: "Shade | Number", b: "Shade | Number") -> "Shade | Number":
    """`a` where `condition` holds, and `b` elsewhere: a pattern's `if`. They may be colours."""
    if isinstance(a, Shade) or isinstance(b, Shade):
        pairs = zip(_channels(a), _channels(b))
        return Shade(*[node("where", condition, first, second) for first, second in pairs])
    if is_ramp(a) or is_ramp(b):
        trace = (a if is_ramp(a) else b).trace  # pyright: ignore[reportAttributeAccessIssue]
        pairs = zip(parts(a), parts(b))
        return ramp(trace, *[node("where", condition, first, second) for first, second in pairs])
    return node("where", condition, a, b)


if TYPE_CHECKING:

    @overload
    def mix(a: Number, b: Number, amount: Number) -> Number: ...
    @overload
    def mix(a: Shade, b: Shade | Number, amount: Number) -> Shade: ...
    @overload
    def mix(a: Number, b: Shade, amount: Number) -> Shade: ...


def mix(a: "Shade | Number", b: "Shade | Number", amount: "Number") -> "Shade | Number":
    """`a` when `amount` is 0, `b` when it is 1, and a blend between. They may be colours."""
    return a + (b - a) * amount


def minimum(a: "Either", b: "Either", *more: "Either") -> "Either":
    """The least of two or more numbers, or of colours channel by channel."""
    return _extreme("min", a, (b,) + more)  # pyright: ignore[reportReturnType]


def maximum(a: "Either", b: "Either", *more: "Either") -> "Either":
    """The greatest of two or more numbers, or of colours channel by channel."""
    return _extreme("max", a, (b,) + more)  # pyright: ignore[reportReturnType]


def _extreme(op: str, a: "Shade | Number", rest: "tuple[Shade | Number, ...]") -> "Shade | Number":
    for b in rest:
        a = _each(op, a, b) if isinstance(a, Shade) or isinstance(b, Shade) else node(op, a, b)
    return a


def clamp(value: "Number", low: "Number" = 0, high: "Number" = 1) -> "Number":
    """`value`, kept from `low` to `high`."""
    return node("min", node("max", value, low), high)


def smoothstep(start: "Number", end: "Number", value: "Number") -> "Number":
    """0 until `value` reaches `start`, then a smooth rise to 1 at `end`, which may be the lower."""
    return node("ease", clamp(combine("div", value - start, end - start)))


def fraction(value: "Number") -> "Number":
    """What `value` has above `floor(value)`: it rises from 0 to 1, and starts again."""
    return node("fraction", wrapped(value))


def wave(value: "Number") -> "Number":
    """A sine wave from 0 to 1 that repeats when `value` grows by 1. `wave(0)` is 0.5, rising."""
    return node("wave", wrapped(value))


def triangle(value: "Number") -> "Number":
    """Straight up from 0 to 1, which it reaches at `value` 0.5, and down again. It repeats."""
    return 1 - abs(fraction(value) * 2 - 1)


def square(value: "Number", duty: "Number" = 0.5) -> "Number":
    """1 while `fraction(value)` is under `duty`, and 0 for the rest of each repeat."""
    return node("less", fraction(value), duty)


def sqrt(value: "Number") -> "Number":
    """The square root, or 0 for a negative number."""
    return node("sqrt", value)


def distance(x: "Number", y: "Number", z: "Number" = 0) -> "Number":
    """How far `x`, `y`, `z` is from 0, 0, 0. From a point: `distance(p.x - 0.2, p.y - 0.7)`."""
    flat, z = node("hypot", x, y), known(z)
    return node("hypot", flat, z) if isinstance(z, Value) or z else flat


def angle(x: "Number", y: "Number") -> "Number":
    """The direction of `x`, `y`, in turns from 0 to 1: 0 is to the right, and 0.25 is down."""
    return node("angle", x, y)


def random(value: "Number", *more: "Number") -> "Number":
    """A number from 0 to 1 that looks random, but is always the same for the same arguments.

    `random(p.index)` is steady for each pixel. `random(p.index, floor(p.t))` changes each second.
    """
    bits = 1
    for each in (value,) + more:
        bits = node("hash", wrapped(each), bits)
    return node("unit", bits)


def noise(
    x: "Number", y: "Number | None" = None, z: "Number | None" = None, octaves: int = 1
) -> "Number":
    """Smooth random hills from 0 to 1, about 1 apart, in one to three dimensions.

    octaves: from 1 to 6. Each adds detail of half the size and half the strength.
    """
    if isinstance(octaves, Value):
        raise ValueError("octaves cannot be a knob, or change as a pattern runs: use a number")
    octaves, total, axes = checks.whole("octaves", octaves, 1, 6), 0, []
    for seed, place in enumerate((x, y, z)):
        if place is not None:
            place = wrapped(place)
            axes.append((place.level if isinstance(place, Value) else -1, seed, place))
    axes.sort()  # what changes least comes first, so that its products are worked out least often
    for octave in range(octaves):
        corners, amounts = [], []
        for _, seed, place in axes:
            # Each octave is shifted, or the flat spots of all would line up.
            place = node("add", node("mul", place, 1 << octave), 0.375 * octave)
            seed += 3 * octave  # the salt is even, as a product of even knots would lose bits
            knots = [node("knot", place, 37 * seed + end, 1566 * seed) for end in (0, 1)]
            amounts.append(node("ease", node("fraction", place)))
            corners = [node("stir", old, new) for old in corners for new in knots] or knots
        corners = [node("unit", corner) for corner in corners]
        while amounts:
            amount, pairs = amounts.pop(), range(0, len(corners), 2)
            corners = [node("blend", corners[at], corners[at + 1], amount) for at in pairs]
        share = (1 << octaves - 1 - octave) / ((1 << octaves) - 1)
        total = node("add", total, node("mul", corners[0], share))
    return total
