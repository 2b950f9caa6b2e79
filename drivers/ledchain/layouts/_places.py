"""Where a layout puts the pixels of one of its displays."""

from array import array

from ledchain._core.checks import MOST_PIXELS, whole
from ledchain.layouts._routes import NO_PIXEL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from ledchain.layouts._routes import Run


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

    def __init__(self, indices: "Sequence[int | None]", last: int) -> None:
        first, stop, self.count = last, 0, 0
        for index in indices:
            if index is not None:
                at = whole("in indices, index", index, 0, last)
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


def _steps(at: int, step: int, size: int) -> int:
    """How many steps take `at` into `range(size)`, or out of it."""
    if step < 0:
        at, step = size - 1 - at, -step
    if not step or at >= size:
        return MOST_PIXELS
    return ((0 if at < 0 else size) - at + step - 1) // step
