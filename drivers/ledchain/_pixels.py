"""The canvas of a display: reading pixels and drawing on them."""

from ledchain import _checks, _colour, _runtime
from ledchain._runtime import errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._colour import Colour

_kernels = _runtime.kernels("canvas")


class Pixels:
    """The half of a `Display` that knows nothing of LEDs."""

    def __init__(self, width: int, height: int, channels: int, canvas: "Any") -> None:
        self._width = width
        self._height = height
        self._count = width * height
        self._channels = channels
        self._canvas: "Any" = bytearray(4 * self._count) if canvas is None else canvas
        self._wheel: "bytearray | None" = None  # kept by `rainbow`
        self._closed = False
        self._auto_write = False
        self._route_writes()

    @property
    def width(self) -> int:
        return self._width

    @property
    def height(self) -> int:
        return self._height

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, key: "Any") -> "Any":
        self._check()
        if isinstance(key, slice):
            return _runtime.load("ledchain._slices").read(self, key)
        return _kernels.get_pixel(self._canvas, self._index(key), self._channels)

    # The kernel takes the common cases itself, and passes the rest to `_set`.
    __setitem__ = _kernels.set_pixel

    def __getattr__(self, name: str) -> "Any":
        """The drawing methods of docs/drawing.md, which load when they are first used."""
        if name[0] == "_":
            raise AttributeError(name)
        return _runtime.load("ledchain._drawing").method(self, name)

    def fill(self, colour: "Colour") -> None:
        """Give every pixel one colour."""
        _kernels.fill(self._canvas, 0, self._count, self._dip(colour), _colour.white(colour))
        self._drawn()

    def _check(self) -> None:
        if self._closed:
            raise errors().closed(self)

    def _dip(self, colour: "Colour") -> int:
        """Begin a drawing call. Returns `colour` as 0xRRGGBB, without its white."""
        self._check()
        return _colour.rgb(colour)

    def _drawn(self) -> None:
        """End a drawing call."""
        if self._auto_write:
            self.show()

    def _index(self, key: "Any") -> int:
        if isinstance(key, tuple) and len(key) == 2:
            width = self._width
            return _place("x", key[0], width) + _place("y", key[1], self._height) * width
        return _place("index", key, self._count)

    def _set(self, key: "Any", value: "Any") -> None:
        self._check()
        if isinstance(key, slice):
            _runtime.load("ledchain._slices").write(self, key, value, _kernels.fill)
        else:
            _kernels.fill(
                self._canvas, self._index(key), 1, _colour.rgb(value), _colour.white(value)
            )
        self._drawn()

    def _route_writes(self) -> None:
        """Tell the `set_pixel` kernel whether it may write with no further check."""
        canvas = None if self._closed or self._auto_write else self._canvas
        self._direct = _kernels.direct(canvas, self._width)

    def _erase(self) -> None:
        _kernels.fill(self._canvas, 0, self._count, 0, 0)


def _place(name: str, index: "Any", size: int) -> int:
    """`index` as a list of `size` items takes it."""
    if type(index) is not int:
        index = _checks.plain(index)
        if isinstance(index, bool):  # which is no int on a board
            index = int(index)
        elif hasattr(index, "__index__"):
            index = index.__index__()
    if isinstance(index, int) and -size <= index < size:
        return index % size
    error = IndexError if isinstance(index, int) else TypeError
    raise error(f"{name}={index!r}: use a whole number from {-size} to {size - 1}")
