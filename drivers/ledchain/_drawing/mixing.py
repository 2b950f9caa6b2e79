"""Fades, blends, blurs and gradients."""

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.late import late
from ledchain._drawing import source_canvas

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Colour, Surface


def tint(display: "Surface", colour: "Colour", amount: float) -> None:
    display._check()
    weight = _weight(amount)
    late.mixing_kernels.tint(
        display._canvas, display._count, weight, _colour.rgb(colour), _colour.white(colour)
    )
    display._drawn()


def darken(display: "Surface", weight: int) -> None:
    """Fade by `weight` 256ths, as one part of a drawing call: nothing is shown."""
    display._check()
    late.mixing_kernels.tint(display._canvas, display._count, weight, 0, 0)


def blend(display: "Surface", other: "Surface", amount: float) -> None:
    display._check()
    weight, canvas = _weight(amount), source_canvas(other, display)
    if other._width != display._width or other._height != display._height:
        size = f"{display._width}x{display._height}"
        raise ValueError(f"other is {other._width}x{other._height}: use a display of {size}")
    late.mixing_kernels.mix(display._canvas, canvas, display._count, weight)
    display._drawn()


def blur(display: "Surface", amount: float) -> None:
    display._check()
    side = _weight(amount) // 3
    late.mixing_kernels.blur(display._canvas, display._width, display._height, side)
    display._drawn()


def gradient(display: "Surface", first: "Colour", last: "Colour", vertical: bool = False) -> None:
    rgb, white = display._begin_drawing(first), _colour.white(first)
    last_rgb, last_white = _colour.rgb(last), _colour.white(last)
    width, rows, down = display._width, display._height, 1 if vertical else 0
    late.mixing_kernels.ramp(
        display._canvas, 0, width, rows, down, rgb, white, last_rgb, last_white
    )
    display._drawn()


def _weight(amount: float) -> int:
    if not (isinstance(amount, checks.NUMBERS) and 0 <= amount <= 1):
        amount = checks.number("amount", amount, 0, 1)  # which allocates
    return late.mixing_kernels.weight_of(amount)
