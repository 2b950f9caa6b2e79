"""Displays made from other displays. docs/layouts.md has the rules.

matrix = layouts.matrix(Strip(2, 64), 8, 8, serpentine=True)
matrix[3, 2] = 0xFF0000
matrix.show()
"""

import time

from ledchain._base.checks import MOST_PIXELS, whole
from ledchain._base.late import late
from ledchain._core.display import Display, checked_display
from ledchain._core.driver import Driver
from ledchain._core.light import LightSettings
from ledchain.layouts import _build
from ledchain.layouts._routes import Area, Listed
from ledchain.layouts._view import View

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from typing_extensions import TypeIs

    from ledchain._media._types import Indices, Path, Positions
    from ledchain._types import Facts

__all__ = [
    "Canvas",
    "join",
    "matrix",
    "mirror",
    "points",
    "remap",
    "rotate",
    "segment",
    "tile",
    "window",
]

_CORNERS = ("top-left", "top-right", "bottom-left", "bottom-right")
_MOST_DEGREES = 1 << 64


class Canvas(Display):
    """Pixels in memory, for sprites, for frames to blend and for tests. `show()` does nothing.

    channels: 3, or 4 to keep white as an RGBW strip does.
    """

    def __init__(self, width: int, height: int = 1, *, channels: int = 3) -> None:
        width = whole("width", width, 1, MOST_PIXELS)
        height = whole("height", height, 1, MOST_PIXELS // width)
        Display.__init__(self, width, height, whole("channels", channels, 3, 4))
        ticks_ms = getattr(time, "ticks_ms", _ticks_ms)  # it has no board to ask
        self._drive(Driver(self, _Nowhere(), LightSettings(), ticks_ms))


def matrix(
    display: Display,
    width: int,
    height: int,
    *,
    serpentine: bool = False,
    columns: bool = False,
    corner: str = "top-left",
) -> "View":
    """A strip or chain that is laid out as a grid.

    serpentine: every second line runs backwards.
    columns: the lines are columns, not rows.
    corner: where the first LED is, seen from the front.
    """
    count = len(checked_display("display", display))
    width, height = whole("width", width, 1, MOST_PIXELS), whole("height", height, 1, MOST_PIXELS)
    if width * height != count:
        raise ValueError(
            f"width={width} by height={height} is {width * height} pixels: use {count} in all,"
            " or a segment() of the display"
        )
    if corner not in _CORNERS:
        raise ValueError(f"corner={corner!r}: use one of {', '.join(_CORNERS)}")
    right, bottom = corner.endswith("right"), corner.startswith("bottom")
    if columns:
        return _build.turned(display, height, bottom, right, True, serpentine)
    return _build.turned(display, width, right, bottom, False, serpentine)


def rotate(display: Display, degrees: int) -> "View":
    """The display with its picture turned clockwise."""
    width = checked_display("display", display).width
    try:
        quarters, spare = divmod(whole("degrees", degrees, -_MOST_DEGREES, _MOST_DEGREES) % 360, 90)
        error = ValueError if spare else None
    except (TypeError, ValueError) as refusal:
        quarters, error = 0, type(refusal)
    if error:
        raise error(f"degrees={degrees!r}: use 0, 90, 180 or 270")
    return _build.turned(display, width, quarters in (1, 2), quarters > 1, quarters in (1, 3))


def mirror(display: Display, *, vertical: bool = False) -> "View":
    """The display with left and right swapped, or else top and bottom."""
    return _build.turned(display, checked_display("display", display).width, not vertical, vertical)


def window(display: Display, x: int, y: int, width: int, height: int) -> "View":
    """A rectangle of the display, whose top left pixel is at `x`, `y`."""
    x = whole("x", x, 0, checked_display("display", display).width - 1)
    y = whole("y", y, 0, display.height - 1)
    width = whole("width", width, 1, display.width - x)
    height = whole("height", height, 1, display.height - y)
    area = Area(display.width, (x, y, width, height), down=width)
    return _build.mapped([(display, area)], width, height)


def segment(display: Display, start: int, stop: int) -> "View":
    """The pixels `display[start:stop]` as one row. The two displays share them."""
    start = whole("start", start, 0, len(checked_display("display", display)) - 1)
    return _build.shared(display, start, whole("stop", stop, start + 1, len(display)))


def join(*displays: Display) -> "View":
    """Displays end to end, as one row."""
    parts, count = [], 0
    for display in _several(displays):
        parts.append((display, Area(len(display), (0, 0, len(display), 1), count)))
        count += len(display)
    return _build.mapped(parts, count, 1)


def tile(displays: "Sequence[Display]", across: int) -> "View":
    """Displays of one size as a grid that is `across` of them wide, given in reading order."""
    width, height = _several(displays)[0].width, displays[0].height
    for display in displays:
        if (display.width, display.height) != (width, height):
            raise ValueError(
                f"displays are {width}x{height} and {display.width}x{display.height}: use one size"
            )
    across = whole("across", across, 1, len(displays))
    if len(displays) % across:
        raise ValueError(f"across={across}: use a number that divides the {len(displays)} displays")
    parts = []
    for n, display in enumerate(displays):
        origin = (n // across * height * across + n % across) * width
        parts.append((display, Area(width, (0, 0, width, height), origin, down=width * across)))
    return _build.mapped(parts, width * across, height * len(displays) // across)


def remap(display: Display, indices: "Indices | Path", width: "int | None" = None) -> "View":
    """Any wiring: pixel n is `display[indices[n]]`, or has no LED if that is None.

    indices: a list, or the path of a map from `ledchain convert`.
    width: of the rows that `indices` lists. The default is the map's, or else one row.
    """
    if _is_path(indices):
        with late.maps.Grid(indices) as grid:
            return remap(display, grid, grid.width if width is None else width)
    last = len(checked_display("display", display)) - 1
    try:
        count = len(indices)
    except TypeError:
        raise TypeError(f"indices={indices!r}: use a list of the display's indices")
    if not 0 < count <= MOST_PIXELS:
        raise ValueError(f"indices has {count} items: use 1 to {MOST_PIXELS}")
    width = count if width is None else whole("width", width, 1, count)
    if count % width:
        raise ValueError(f"width={width}: use a number that divides the {count} indices")
    try:
        places = Listed(indices, last)
    except MemoryError:
        raise _build.too_big(width, count // width) from None
    return _build.mapped([(display, places)], width, count // width)


def points(display: Display, positions: "Positions | Path", *, up: "str | None" = None) -> "View":
    """The display as one row whose LEDs have places, for patterns on a tree, ring or sculpture.

    positions: (x, y) or (x, y, z) for each pixel, in any unit; or the path of a converted map.
    up: the axis of `positions` that points up: "-y" as on a screen, "y" or "z". They are turned
        so that a pattern's `p.y` grows downwards, as it does on a matrix. The default is the
        map's, or else "-y".
    """
    if _is_path(positions):
        with late.maps.Positions(positions) as stored:
            return points(display, stored, up=stored.up if up is None else up)
    return _Points(checked_display("display", display), positions, "-y" if up is None else up)


def _is_path(value: object) -> "TypeIs[Path]":
    return isinstance(value, str) or hasattr(value, "__fspath__")


class _Points(View):
    def __init__(self, display: Display, positions: "Positions", up: str) -> None:
        count = len(display)
        self._places, self._sizes = late.points.scaled(positions, count, up)
        routes = _build._plan([(display, Area(count, (0, 0, count, 1)))])
        canvas, owner = memoryview(display._canvas), display._sharing or display
        View.__init__(self, count, 1, display._channels, canvas, routes, (display,), True, owner)
        if isinstance(display, View):
            display._lent = True

    def _describe(self) -> "Facts":
        """`places` has each pixel's x, y and z, from 0 to 1."""
        facts, at = View._describe(self), self._places
        facts["places"] = [
            (at[n] / 65536, at[n + 1] / 65536, at[n + 2] / 65536) for n in range(0, len(at), 3)
        ]
        return facts


def _several(displays: "Sequence[Display]") -> "Sequence[Display]":
    if not isinstance(displays, (list, tuple)) or not displays:
        raise TypeError(f"displays={displays!r}: use one or more displays")
    count = sum(len(checked_display("in displays, display", display)) for display in displays)
    if count > MOST_PIXELS:
        raise ValueError(f"displays have {count} pixels: use up to {MOST_PIXELS} in all")
    return displays


class _Nowhere:
    """An `Engine` with no hardware to set up, send to or free."""

    patience_ms = 0

    def relight(self, light: object) -> None:
        pass

    retime = relight

    def read_from(self, canvas: object) -> None:
        pass

    def open(self, settle: object) -> None:
        pass

    def encode(self) -> None:
        pass

    send = close = encode

    def busy(self) -> bool:
        return False

    pause = busy

    def milliamps(self) -> float:
        return 0.0

    def describe(self) -> "Facts":
        return {"kind": "canvas"}


def _ticks_ms() -> int:
    return time.monotonic_ns() // 1_000_000
