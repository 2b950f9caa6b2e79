"""What the recipes share, so that each suits a strip, a matrix and a tree.

A display's shape is known when a pattern is compiled, so a plain `if` may ask about it.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain.colours import Colours
    from ledchain.patterns import Number, Pixel


def recipe(
    colours: "Colours | str", **knobs: "tuple[float, float, float]"
) -> "Callable[[Callable[..., object]], object]":
    """Gives a pattern its own colours, and each knob's usual, least and greatest value."""
    return lambda function: (function, colours, knobs)


def is_strip(p: "Pixel") -> bool:
    return p.height * p.count < 1.5


def spacing(p: "Pixel") -> float:
    """About how far apart the LEDs are."""
    return max((p.width * p.height / p.count) ** 0.5, 1 / p.count)


def upright(p: "Pixel") -> "tuple[Number, Number]":
    """How far right of the middle, and how far up from 0 to 1. A strip stands on its first LED."""
    return (0, p.x) if is_strip(p) else (p.x - p.width / 2, 1 - p.y / p.height)


def altitude(p: "Pixel") -> "Number":
    """How far up, from 0 to 1. A strip lies across the middle."""
    return 0.5 if is_strip(p) else 1 - p.y / p.height
