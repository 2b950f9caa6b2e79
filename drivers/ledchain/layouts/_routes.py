"""Routes, which say what pixel of a layout lights each LED of a strip, chain or panel.

A run is `(led, count, pixel, step)`: `count` LEDs in a row take pixels that are `step` apart.
A route is an array of 16-bit numbers, with four for each run, in the order of the LEDs. Where the
pixels follow no pattern, `step` is 0 and a table comes next, with a pixel or NO_PIXEL for each LED.

An `Area` or a `Listed` says where a layout puts the pixels of one of its displays.
"""

from array import array

from ledchain._base.checks import MOST_PIXELS, whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import TypeAlias

    from ledchain._media._types import Indices

    Run: TypeAlias = "tuple[int, int, int, int]"
    Route: TypeAlias = "array[int]"

NO_PIXEL = 0xFFFF
_SHORTEST_RUN = 8  # fewer pixels are copied sooner from a table
_WIDEST_GAP = 4  # a table passes over this many LEDs sooner than another one starts


class Area:
    """A rectangle of a display, whose pixels are taken as rows of `stride`.

    box: its left, top, width and height.
    Its first pixel goes to pixel `origin` of the layout, which moves by `across` for each step to
    the right, and by `down` for each row.
    """

    def __init__(
        self,
        stride: int,
        box: "tuple[int, int, int, int]",
        origin: int = 0,
        across: int = 1,
        down: int = 0,
        serpentine: bool = False,
    ) -> None:
        self.count = box[2] * box[3]
        self._facts = stride, box, origin, across, down, serpentine

    def follow(self, led: int, count: int, at: int, step: int) -> "Iterator[Run]":
        """A run of the display's pixels, as runs of the layout's."""
        stride, (left, top, width, height), origin, across, down, serpentine = self._facts
        dy = (step + stride // 2) // stride
        dx = step - dy * stride
        while count:
            x, y = at % stride - left, at // stride - top
            if count == 1 or (serpentine and dy & 1):
                taken = 1
            else:
                in_row = _steps(x + left, dx, stride)
                taken = min(count, in_row, _steps(x, dx, width), _steps(y, dy, height))
            if 0 <= x < width and 0 <= y < height:
                x, x_step = (width - 1 - x, -dx) if serpentine and y & 1 else (x, dx)
                yield led, taken, origin + x * across + y * down, x_step * across + dy * down
            led += taken
            at += taken * step
            count -= taken


class Listed:
    """Pixel n of the layout is pixel `indices[n]` of a display whose last pixel is `last`."""

    def __init__(self, indices: "Indices", last: int) -> None:
        first, stop, self.count = last, 0, 0
        for index in indices:
            if index is not None:
                try:
                    at = whole("in indices, index", index, 0, last)
                except (TypeError, ValueError) as error:
                    raise type(error)(f"{error}, or None for a gap") from None
                first, stop = min(first, at), max(stop, at + 1)
                self.count += 1
        self._first, self._span = first, max(0, stop - first)
        # A table of the whole span is the smaller, unless the indices lie far apart.
        self._scattered = self._span > 8 * self.count
        self._pixels = {} if self._scattered else array("H", b"\xff\xff" * self._span)
        for pixel, index in enumerate(indices):
            if index is not None:
                if self._pixel(int(index) - first) != NO_PIXEL:
                    raise ValueError(f"in indices, index={index} is there twice: use it once")
                self._pixels[int(index) - first] = pixel

    def follow(self, led: int, count: int, at: int, step: int) -> "Iterator[Run]":
        """A run of the display's pixels, as runs of the layout's."""
        at -= self._first
        while count:
            taken = 1
            if not 0 <= at < self._span:
                taken = min(count, _steps(at, step, self._span))
            elif (pixel := self._pixel(at)) != NO_PIXEL:
                yield led, 1, pixel, 0
            led += taken
            at += taken * step
            count -= taken

    def _pixel(self, at: int) -> int:
        return NO_PIXEL if self._scattered and at not in self._pixels else self._pixels[at]


def unpack(route: "Route") -> "Iterator[Run]":
    """The runs of a route. Each entry of a table is a run of one."""
    at = 0
    while at < len(route):
        led, count, pixel, step = route[at : at + 4]
        at += 4
        if step:
            # A run is too long for its step to reach 0x8000 in either direction.
            yield led, count, pixel, (step ^ 0x8000) - 0x8000
            continue
        for n in range(count):
            if route[at + n] != NO_PIXEL:
                yield led + n, 1, route[at + n], 0
        at += count


def stretches(route: "Route") -> "list[list[int]]":
    """The start and stop of each unbroken row of LEDs."""
    found: "list[list[int]]" = []
    for led, count, _, _ in unpack(route):
        if found and found[-1][1] == led:
            found[-1][1] += count
        else:
            found.append([led, led + count])
    return found


def pack(runs: "Iterable[Run]") -> "Route":
    route = array("H")
    table = None  # where the last run begins, if it has a table
    for led, count, pixel, step in _joined(runs):
        if count >= _SHORTEST_RUN:
            route.extend(array("H", (led, count, pixel, step & 0xFFFF)))
            table = None
            continue
        if table is None or led - route[table] - route[table + 1] > _WIDEST_GAP:
            table = len(route)
            route.extend(array("H", (led, 0, 0, 0)))
        for n in range(route[table] + route[table + 1] - led, count):
            route.append(NO_PIXEL if n < 0 else pixel + n * step)
        route[table + 1] = led + count - route[table]
    return route


def merged(streams: "list[Iterator[Run]]", name: str) -> "Iterator[Run]":
    """The runs of several displays that reach the same `name`, in the order of its LEDs."""
    heads = [(run, n) for n, stream in enumerate(streams) if (run := _next(stream))]
    reached = 0
    while heads:
        run, n = head = min(heads)
        heads.remove(head)
        if run[0] < reached:
            raise ValueError(f"displays share pixel {run[0]} of a {name}: use ones that are apart")
        reached = run[0] + run[1]
        yield run
        if run := _next(streams[n]):
            heads.append((run, n))


def _next(stream: "Iterator[Run]") -> "Run | None":
    for run in stream:  # boards lack next() with a default
        return run
    return None


def _joined(runs: "Iterable[Run]") -> "Iterator[Run]":
    """`runs`, with each that carries on from the one before made part of it."""
    led = count = pixel = step = 0
    for next_led, more, next_pixel, next_step in runs:
        if count == 1:
            step = next_pixel - pixel
        carries_on = next_led == led + count and next_pixel == pixel + count * step
        if count and carries_on and (more == 1 or next_step == step):
            count += more
            continue
        if count:
            yield led, count, pixel, step
        led, count, pixel, step = next_led, more, next_pixel, next_step
    if count:
        yield led, count, pixel, step


def _steps(at: int, step: int, size: int) -> int:
    """How many steps take `at` into `range(size)`, or out of it."""
    if step < 0:
        at, step = size - 1 - at, -step
    if not step or at >= size:
        return MOST_PIXELS
    return ((0 if at < 0 else size) - at + step - 1) // step
