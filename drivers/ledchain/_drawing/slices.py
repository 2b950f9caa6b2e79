"""Reading a display, and writing slices of it."""

from builtins import int, type  # noqa: UP029 - a module's own names are found sooner
from struct import unpack_from

from ledchain._base import colour as _colour
from ledchain._base.checks import NUMBERS, coordinate, plain
from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Place, Surface

_fill = late.canvas_kernels.fill
_BATCH = 128  # pixels in one piece of heap


def read(display: "Surface", key: "Place | slice") -> "tuple[int, ...] | list[tuple[int, ...]]":
    display._check()
    if type(key) is not int or not 0 <= key < display._count:
        if isinstance(key, slice):
            return _read_slice(display, key)
        key = display._index(key)
    # In one step, so that it is never half of one colour and half of another.
    blue, green, red, white = unpack_from("4B", display._canvas, 4 * key)
    return (red, green, blue, white) if display._channels == 4 else (red, green, blue)


def write(display: "Surface", key: object, value: object) -> None:
    """`display[key] = value`. A slice takes one colour, or one for each pixel."""
    if not isinstance(key, slice):
        display._set(key, value)
        return
    display._check()
    _assign(display, key, value)
    display._drawn()


def _assign(display: "Surface", key: slice, value: object) -> None:
    indices = sliced(key, display._count)
    canvas, value = display._canvas, plain(value)
    in_a_row = len(indices) > 1 and indices[1] == indices[0] + 1
    if _is_one_colour(value):
        rgb, white = _colour.rgb(value), _colour.white(value)
        if in_a_row:
            _fill(canvas, indices[0], len(indices), rgb, white)
        else:
            for index in indices:
                _fill(canvas, index, 1, rgb, white)
        return
    try:
        colours = value if isinstance(value, (list, tuple)) else iter(value)  # pyright: ignore
    except TypeError:
        raise TypeError(f"a slice cannot take {value!r}: use a colour, or one for each pixel")
    # All are checked first, so that one bad colour changes nothing.
    batches, count, set_pixel = [], 0, display._writer.set_pixel
    for colour in colours:
        if not count % _BATCH:
            batches.append(_Batch(display))
        set_pixel(batches[-1], count % _BATCH, colour)
        count += 1
    if count != len(indices):
        raise ValueError(
            f"{count} colours for a slice of {len(indices)}:"
            " use as many, or one as a number or a tuple"
        )
    run = _BATCH if in_a_row else 1
    for done in range(0, count, run):
        to, at, size = 4 * indices[done], 4 * (done % _BATCH), 4 * min(run, count - done)
        canvas[to : to + size] = batches[done // _BATCH].canvas[at : at + size]


class _Batch:
    """As much of a display as `set_pixel` needs."""

    def __init__(self, display: "Surface") -> None:
        self.canvas = bytearray(4 * _BATCH)
        self._direct = display._writer.direct(self.canvas, _BATCH, 4, False)

    def _set(self, index: int, colour: object) -> None:
        _fill(self.canvas, index, 1, _colour.rgb(colour), _colour.white(colour))


def _read_slice(display: "Surface", key: slice) -> "list[tuple[int, ...]]":
    canvas, has_white, pixels = display._canvas, display._channels == 4, []
    for index in sliced(key, display._count):
        blue, green, red, white = unpack_from("4B", canvas, 4 * index)
        pixels.append((red, green, blue, white) if has_white else (red, green, blue))
    return pixels


def sliced(key: slice, count: int) -> range:
    """As `slice.indices` gives on a desktop. On a board, that wraps or refuses large numbers."""
    step = 1 if key.step is None else max(-count, min(count, _whole(key.step)))
    if not step:
        raise ValueError("slice step cannot be zero")
    least = 0 if step > 0 else -1
    ends = [least, least + count] if step > 0 else [least + count, least]
    for at, end in enumerate((key.start, key.stop)):
        if end is not None:
            end = _whole(end)
            ends[at] = max(least, min(least + count, end + count if end < 0 else end))
    return range(ends[0], ends[1], step)


def _whole(part: object) -> int:
    part = plain(part)
    if not (isinstance(part, (int, bool)) or hasattr(part, "__index__")):
        raise TypeError(f"a slice cannot have {part!r}: use whole numbers")
    return coordinate("slice", part)


def _is_one_colour(value: object) -> bool:
    if isinstance(value, tuple):
        return 3 <= len(value) <= 4 and all(isinstance(plain(level), NUMBERS) for level in value)
    return isinstance(value, NUMBERS)
