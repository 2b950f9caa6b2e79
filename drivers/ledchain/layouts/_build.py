"""Makes views: their routes, and the pixels that they begin with.

A view of views gets routes straight to the roots, so a frame is copied once however deep the
layouts go. Nothing here takes memory by the size of a parent.
"""

import gc
from array import array

from ledchain._base.heap import Packing
from ledchain.layouts import _routes
from ledchain.layouts._routes import Area
from ledchain.layouts._view import SMALL, View, filled, too_big

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import TypeAlias

    from ledchain._core.display import Display
    from ledchain.layouts._routes import Listed, Route, Run

    Parts: TypeAlias = "Sequence[tuple[Display, Area | Listed]]"


def shared(parent: "Display", start: int, stop: int) -> View:
    """A view that draws straight on a run of its parent's canvas."""
    count = stop - start
    canvas = memoryview(parent._canvas)[4 * start : 4 * stop]
    owner = parent._sharing or parent
    try:
        with Packing():
            routes = _plan([(parent, Area(len(parent), (start, 0, count, 1)))])
            view = View(count, 1, parent._channels, canvas, routes, (parent,), False, owner)
    except MemoryError:
        raise too_big(count, 1) from None
    if isinstance(parent, View):
        parent._lent = True
    return view


def mapped(parts: "Parts", width: int, height: int) -> View:
    """A view with pixels of its own. Each of `parts` is a display, and where its pixels go."""
    try:
        with Packing():
            return _mapped(parts, width, height)
    except MemoryError:
        raise too_big(width, height) from None


def turned(
    display: "Display",
    length: int,
    backwards: bool,
    last_first: bool,
    columns: bool = False,
    serpentine: bool = False,
) -> View:
    """`display` cut into lines of `length` pixels, which become rows or `columns`."""
    lines = len(display) // length
    origin, across, down = (0, lines, 1) if columns else (0, 1, length)
    if backwards:
        origin, across = (length - 1) * across, -across
    if last_first:
        origin, down = origin + (lines - 1) * down, -down
    parts = [(display, Area(length, (0, 0, length, lines), origin, across, down, serpentine))]
    return mapped(parts, lines, length) if columns else mapped(parts, length, lines)


def _mapped(parts: "Parts", width: int, height: int) -> View:
    routes = _plan(parts)
    owns = all(place.count == len(part) for part, place in parts)
    bases = []
    for part, _ in parts:
        # A view that only passes `deinit` on is left out, so that it can be collected.
        bases.extend(part._bases if isinstance(part, View) and part._owns else (part,))
        if owns and isinstance(part, View):
            part._drop_canvas()
    count = width * height
    canvas = _one_colour(parts, count)
    if canvas is None:
        canvas = bytearray(4 * count)
        for part, place in parts:
            _copy_in(canvas, part, place)
    elif count <= SMALL or count >= sum(len(root) for root, _ in routes):
        canvas = filled(canvas, count)
    elif getattr(gc, "mem_free", lambda: 4 * count)() < 4 * count:
        # A piece of a display may well be on its way into a `tile`, and never be drawn on. So
        # it does without a canvas for now, but is still refused if there is no room for one.
        bytearray(4 * count)
    channels = max(part._channels for part, _ in parts)
    return View(width, height, channels, canvas, routes, bases, owns)


def _plan(parts: "Parts") -> "list[tuple[Display, Route]]":
    """Each root that `parts` reach, and the route to it."""
    roots: "list[Display]" = []
    for part, _ in parts:
        roots.extend([root for root in part._roots if root not in roots])
    routes = []
    for root in roots:
        streams = [_runs(root, part, place) for part, place in parts if root in part._roots]
        runs = _routes.merged(streams, type(root).__name__) if streams[1:] else streams[0]
        if route := _routes.pack(runs):
            routes.append((root, route))
    if not routes:
        raise ValueError("this layout would have no LEDs: use at least one pixel that is no hole")
    return routes


def _runs(root: "Display", part: "Display", place: "Area | Listed") -> "Iterator[Run]":
    if isinstance(part, View):
        route = part._routes[part._roots.index(root)][1]
    else:
        route = array("H", (0, len(part), 0, 1))
    for led, count, at, step in _routes.unpack(route):
        yield from place.follow(led, count, at, step)


def _pixels(part: "Display") -> memoryview:
    """The canvas of `part`, or its only colour if it is doing without one."""
    return memoryview((isinstance(part, View) and part._plain) or part._canvas)


def _one_colour(parts: "Parts", count: int) -> "bytearray | None":
    """The pixel that a new view of `count` pixels is filled with, unless it has a picture."""
    colour = None if sum(place.count for _, place in parts) == count else bytearray(4)  # holes
    for part, place in parts:
        pixels = _pixels(part)
        plain = pixels[4:] == pixels[:-4]
        for at, length, _, _ in [(0, 1, 0, 0)] if plain else place.follow(0, len(part), 0, 1):
            line = pixels[4 * at : 4 * (at + length)]
            colour = colour or bytearray(line[:4])
            if colour != line[:4] or line[4:] != line[:-4]:
                return None
    return colour


def _copy_in(canvas: bytearray, part: "Display", place: "Area | Listed") -> None:
    pixels = _pixels(part)
    size = 4 if len(pixels) > 4 else 0
    for at, count, pixel, step in place.follow(0, len(part), 0, 1):
        if size and step == 1:
            canvas[4 * pixel : 4 * (pixel + count)] = pixels[4 * at : 4 * (at + count)]
            continue
        for n in range(count):
            to, start = 4 * (pixel + n * step), size * (at + n)
            canvas[to : to + 4] = pixels[start : start + 4]
