"""Fades, blends and gradients."""

from ledchain import _checks, _colour, _runtime
from ledchain._display import Display
from ledchain._drawing.arguments import source_canvas

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._colour import Colour

_kernels = _runtime.kernels("mixing")


def fade(display: Display, amount: float) -> None:
    """Take `amount`, from 0.0 to 1.0, off every level. Fading again and again ends in black."""
    darken(display, _weight(amount))
    display._drawn()


def darken(display: Display, weight: int) -> None:
    """Fade by `weight` 256ths, as one part of a drawing call: nothing is shown."""
    display._check()
    _kernels.tint(display._canvas, display._count, weight, 0, 0)


def blend(display: Display, other: "Display | Colour", amount: float = 0.5) -> None:
    """Move every pixel `amount` of the way to a colour, or to its own in a display of this size."""
    display._check()
    weight = _weight(amount)
    if isinstance(other, Display):
        canvas = source_canvas("other", other, display)
        if other._width != display._width or other._height != display._height:
            size = f"{display._width}x{display._height}"
            raise ValueError(f"other is {other._width}x{other._height}: use a display of {size}")
        _kernels.mix(display._canvas, canvas, display._count, weight)
    else:
        rgb, white = _colour.rgb(other), _colour.white(other)
        _kernels.tint(display._canvas, display._count, weight, rgb, white)
    display._drawn()


def gradient(display: Display, first: "Colour", last: "Colour", vertical: bool = False) -> None:
    """Shade evenly from `first` at the left to `last` at the right, or from top to bottom."""
    rgb, white = display._dip(first), _colour.white(first)
    last_rgb, last_white = _colour.rgb(last), _colour.white(last)
    width, rows, down = display._width, display._height, 1 if vertical else 0
    _kernels.ramp(display._canvas, 0, width, rows, down, rgb, white, last_rgb, last_white)
    display._drawn()


def _weight(amount: float) -> int:
    if not (isinstance(amount, _checks.NUMBERS) and 0 <= amount <= 1):
        amount = _checks.number("amount", amount, 0, 1)  # which allocates
    return _kernels.weight_of(amount)
