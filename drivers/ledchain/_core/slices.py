"""Reading and writing slices of a display."""

from ledchain._core import colour as _colour
from ledchain._core.checks import NUMBERS, plain
from ledchain._kernels import pick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display

_fill = pick("canvas").fill


def read(display: "Display", key: slice) -> "list[tuple[int, ...]]":
    return [display[index] for index in range(*key.indices(len(display)))]


def write(display: "Display", key: slice, value: object) -> None:
    indices = range(*key.indices(len(display)))
    canvas, value = display._canvas, plain(value)
    if _is_one_colour(value):
        rgb, white = _colour.rgb(value), _colour.white(value)
        if len(indices) > 1 and indices[1] == indices[0] + 1:
            _fill(canvas, indices[0], len(indices), rgb, white)
        else:
            for index in indices:
                _fill(canvas, index, 1, rgb, white)
        return
    try:
        colours = iter(value)  # pyright: ignore
    except TypeError:
        raise TypeError(f"a slice cannot take {value!r}: use a colour, or one for each pixel")
    # All are checked first, so that one bad colour changes nothing.
    pens = [(_colour.rgb(colour), _colour.white(colour)) for colour in colours]
    if len(pens) != len(indices):
        raise ValueError(
            f"{len(pens)} colours for a slice of {len(indices)}:"
            " use as many, or one as a number or a tuple"
        )
    for index, (rgb, white) in zip(indices, pens):
        _fill(canvas, index, 1, rgb, white)


def _is_one_colour(value: object) -> bool:
    if isinstance(value, tuple):
        return 3 <= len(value) <= 4 and all(isinstance(plain(level), NUMBERS) for level in value)
    return isinstance(value, NUMBERS)
