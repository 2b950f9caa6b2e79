"""`Display`: a canvas, the calls that draw on it, and those that show it."""

import time

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._base.late import late
from ledchain._core.light import light_setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Coroutine, Iterable, Iterator, Sequence
    from contextlib import AbstractContextManager
    from typing import overload

    from typing_extensions import Self

    from ledchain._core.driver import Driver
    from ledchain._media.fonts import Font
    from ledchain._types import Array, Buffer, Colour, Facts, Place
    from ledchain.colours import Palette


_fill, _pixels = late.canvas_kernels.fill, late.pixels


class Display:
    """A grid of pixels that reaches the LEDs at each `show()`. docs/api.md has the rules.

    `d[i]`, `d[x, y]` and `d[a:b:c]` read and write pixels, row by row. A colour is 0xRRGGBB,
    (r, g, b) or (r, g, b, w). Drawing methods leave out what falls off the display.
    """

    _writer = late.pixels  # for slices, which the quick `set_pixel` itself calls

    def __init__(
        self, width: int, height: int, channels: int = 3, canvas: "Buffer | None" = None
    ) -> None:
        self._width = width
        self._height = height
        self._count = width * height
        self._channels = channels
        self._canvas = bytearray(4 * self._count) if canvas is None else canvas
        if len(self._canvas) < 4 * self._count and type(self) is Display:  # kernels trust its size
            raise ValueError(f"canvas has {len(self._canvas)} bytes: use four for each pixel")
        self._wheel: "bytearray | None" = None  # kept by `rainbow`
        self._roots: "tuple[Display, ...]" = (self,)  # the displays whose LEDs this one lights
        # Past twelve attributes MicroPython's table has gaps, and so methods are found sooner.
        self._bases: "Sequence[Display]" = ()  # those that must stay open for this one to work
        self._sharing: "Display | None" = None  # the display whose canvas this one's is part of
        self._closed = self._auto_write = False
        self._route_writes()

    # Pixels

    @property
    def width(self) -> int:
        """Pixels in a row."""
        return self._width

    @property
    def height(self) -> int:
        """Rows."""
        return self._height

    def __len__(self) -> int:
        return self._count

    if TYPE_CHECKING:

        def __iter__(self) -> "Iterator[tuple[int, ...]]": ...
        def __setitem__(self, key: "Place | slice", value: "Colour | Iterable[Colour]") -> None: ...
        @overload
        def __getitem__(self, key: "Place") -> "tuple[int, ...]": ...
        @overload
        def __getitem__(self, key: slice) -> "list[tuple[int, ...]]": ...

    else:
        __setitem__ = _pixels.set_pixel  # which takes the common cases, and leaves `_set` the rest

    def __getitem__(self, key: "Place | slice") -> "tuple[int, ...] | list[tuple[int, ...]]":
        return late.slices.read(self, key)

    def fill(self, colour: "Colour") -> None:
        """Give every pixel one colour."""
        self._check()
        _fill(self._canvas, 0, self._count, _colour.rgb(colour), _colour.white(colour))
        if self._auto_write:
            self._post()

    def clear(self) -> None:
        """Make every pixel black. Like any drawing, it reaches the LEDs at `show()`."""
        self._check()
        self._erase()
        self._drawn()

    # Drawing

    def pixel(self, x: float, y: float, colour: "Colour") -> None:
        """As `display[x, y] = colour`, but a pixel off the display is left out."""
        width = self._width
        if type(x) is type(y) is int and 0 <= x < width and 0 <= y < self._height:
            if self._bases:
                self._check()
            _pixels.set_pixel(self, y * width + x, colour)
        else:
            late.shapes.pixel(self, x, y, colour)

    def line(self, x0: float, y0: float, x1: float, y1: float, colour: "Colour") -> None:
        """Draw a line that includes both its ends."""
        late.shapes.line(self, x0, y0, x1, y1, colour)

    def rect(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        colour: "Colour",
        filled: bool = False,
    ) -> None:
        """Draw a rectangle whose top left pixel is at `x`, `y`."""
        late.shapes.rect(self, x, y, width, height, colour, filled)

    def circle(
        self, x: float, y: float, radius: float, colour: "Colour", filled: bool = False
    ) -> None:
        """Draw a circle that is 2 * radius + 1 pixels across, about `x`, `y`."""
        late.shapes.circle(self, x, y, radius, colour, filled)

    def text(
        self,
        string: str,
        x: float = 0,
        y: float = 0,
        colour: "Colour" = 0xFFFFFF,
        *,
        font: "Font | None" = None,
        scale: int = 1,
    ) -> int:
        """Draw `string` with its top left at x, y. Returns the x at which more would follow."""
        return late.lettering.write_text(self, string, x, y, colour, font, scale)

    if not TYPE_CHECKING and _pixels.METHODS:  # the same, as machine code
        __getitem__, pixel, line, rect, circle, text = _pixels.METHODS

    def blit(
        self, source: "Display", x: float = 0, y: float = 0, transparent: "Colour | None" = None
    ) -> None:
        """Copy `source` with its top left pixel at `x`, `y`, but for its `transparent` pixels."""
        late.moves.blit(self, checked_display("source", source), x, y, transparent)

    def scroll(self, dx: float, dy: float = 0, wrap: bool = False) -> None:
        """Move the picture right and down. What comes in is black, or with `wrap` what went out."""
        late.moves.scroll(self, dx, dy, wrap)

    def fade(self, amount: float) -> None:
        """Take `amount`, from 0.0 to 1.0, off every level. Fading again and again ends in black."""
        late.mixing.tint(self, 0, amount)

    def blend(self, other: "Display | Colour", amount: float = 0.5) -> None:
        """Move every pixel `amount` of the way to a colour, or to a display of this size."""
        if isinstance(other, Display):
            late.mixing.blend(self, other, amount)
        else:
            late.mixing.tint(self, other, amount)

    def blur(self, amount: float = 0.5) -> None:
        """Spread each pixel's light to its neighbours. At 1.0 it keeps no more than each gets."""
        late.mixing.blur(self, amount)

    def gradient(self, first: "Colour", last: "Colour", vertical: bool = False) -> None:
        """Shade evenly from `first` at the left to `last` at the right, or from top to bottom."""
        late.mixing.gradient(self, first, last, vertical)

    def rainbow(self, offset: float = 0) -> None:
        """Draw one colour wheel across the width, from hue `offset`. 256 is a full turn."""
        late.wheel.rainbow(self, offset)

    def load(self, data: "bytes | Buffer | Array") -> None:
        """Set every pixel from R, G, B bytes, row by row. An RGBW display takes R, G, B, W too."""
        late.frames.load(self, data)

    def paint(self, indices: "bytes | Buffer | Array", palette: "Palette", offset: int = 0) -> None:
        """Give pixel n the colour `palette[indices[n] + offset]`. Step `offset` to cycle them."""
        late.frames.paint(self, indices, palette, offset)

    # Showing

    def show(self) -> None:
        """Send the pixels as they are now. Where hardware does the sending, return meanwhile."""
        if self._closed or self._bases:  # a call would cost a twentieth of a short frame
            self._check()
        self._post()

    def show_async(self) -> "Coroutine[object, object, None]":
        """`show()`, then let other tasks run until that frame has reached the LEDs."""
        return late.waiting.show(self)

    @property
    def busy(self) -> bool:
        """Whether the last frame has yet to reach the LEDs."""
        self._check()
        for root in self._roots:  # noqa: SIM110 - a generator would allocate
            if root._driver.awaits(root._driver.taken):
                return True
        return False

    def wait(self) -> None:
        """Return once the last frame has reached the LEDs."""
        self._check()
        for root in self._roots:
            root._driver.wait()

    def hold(self, seconds: float) -> None:
        """Keep the last frame up for a time: `time.sleep`, which also runs a software scan."""
        self._check()
        time.sleep(seconds)

    def paused(self) -> "AbstractContextManager[None]":
        """For a `with` block in which the processor sleeps, or changes its clock.

        The last frame is out before the block begins, and a scan stands dark until it ends.
        """
        self._check()
        return late.waiting.Pause([root._driver for root in self._roots])

    @property
    def auto_write(self) -> bool:
        """Whether every change is followed by `show()`."""
        return self._auto_write

    @auto_write.setter
    def auto_write(self, value: bool) -> None:
        self._check()
        self._auto_write = bool(value)
        self._route_writes()

    # Light settings apply from the next `show()`, and never change the pixels.

    @property
    def brightness(self) -> float:
        """From 0.0 to 1.0."""
        return self._roots[0]._driver.light.brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        self._adjust("brightness", value)

    @property
    def gamma(self) -> float:
        """Light is (level / 255) ** gamma. About 2.2 makes fades look even."""
        return self._roots[0]._driver.light.gamma

    @gamma.setter
    def gamma(self, value: float) -> None:
        self._adjust("gamma", value)

    @property
    def white_balance(self) -> "tuple[float, ...]":
        """A factor from 0.0 to 1.0 for red, green, blue and perhaps white."""
        return self._roots[0]._driver.light.white_balance

    @white_balance.setter
    def white_balance(self, value: "Sequence[float]") -> None:
        self._adjust("white_balance", value)

    @property
    def max_milliamps(self) -> "float | None":
        """A frame that would draw more is dimmed to fit."""
        total = 0.0
        for root in self._roots:
            limit = root._driver.light.max_milliamps
            if limit is None:
                return None
            total += limit
        return total

    @max_milliamps.setter
    def max_milliamps(self, value: "float | None") -> None:
        self._adjust("max_milliamps", value)

    @property
    def milliamps(self) -> float:
        """The estimated mean current of the LEDs in the last frame."""
        self._check()
        return sum([root._driver.engine.milliamps() for root in self._roots])

    # Closing

    def deinit(self) -> None:
        """Go dark, and free the pins and hardware. A second call does nothing."""
        self._closed = True
        self._route_writes()
        self._driver.shut()

    def __enter__(self) -> "Self":
        self._check()
        return self

    def __exit__(self, *_exception: object) -> None:
        self.deinit()

    # For subclasses, and for the modules that draw

    def _drive(self, driver: "Driver") -> None:
        """Make this a root: a display with LEDs of its own."""
        self._driver = driver
        self._post: "Callable[[], None]" = driver.post

    def _describe(self) -> "Facts":
        """How this display is wired."""
        facts = self._driver.engine.describe()
        facts.update(name=type(self).__name__, width=self._width, height=self._height)
        return facts

    def _check(self) -> None:
        if self._closed:
            raise ValueError(f"this {type(self).__name__} is closed by deinit(): make a new one")

    def _begin_drawing(self, colour: object) -> int:
        """Check the display and `colour`. Returns that as 0xRRGGBB, without its white."""
        self._check()
        return _colour.rgb(colour)

    def _drawn(self) -> None:
        """End a drawing call."""
        if self._auto_write:
            self._post()

    def _index(self, key: object) -> int:
        if isinstance(key, tuple) and len(key) == 2:
            width = self._width
            return (
                checks.place("x", key[0], width) + checks.place("y", key[1], self._height) * width
            )
        return checks.place("index", key, self._count)

    def _set(self, key: object, value: object) -> None:
        if isinstance(key, slice):
            late.slices.write(self, key, value)
            return
        self._check()
        _fill(self._canvas, self._index(key), 1, _colour.rgb(value), _colour.white(value))
        self._drawn()

    def _route_writes(self) -> None:
        """Tell the quick paths whether they may draw with no further check."""
        canvas = None if self._closed else self._canvas
        self._direct = _pixels.direct(canvas, self._width, self._channels, self._auto_write)
        if self._closed:
            _pixels.closings[0] += 1

    def _erase(self) -> None:
        _fill(self._canvas, 0, self._count, 0, 0)

    def _adjust(self, name: str, value: object) -> None:
        self._check()
        self._driver.set_light(name, light_setting(name, value))
        self._drawn()


def checked_display(name: str, display: object) -> Display:
    if not isinstance(display, Display):
        raise TypeError(f"{name}={display!r}: use a Strip, Chain, Panel, Canvas or layout")
    display._check()
    return display
