"""A bouncing light with a tail."""

import math

from ledchain._base import checks
from ledchain._base import colour as _colour
from ledchain._core.display import checked_display
from ledchain._drawing.mixing import darken

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Colour

_TAIL_END = 1 / 16  # what is left of the head's level at the end of the tail
_MOST_FADES = 64  # along a tail. Each rounds down, so more and slighter ones would cut it short.


class Comet:
    """A light bounces between the display's edges, and leaves a tail that fades.

    tail: its length in pixels. The default is half the display's longer side.
    speed: pixels a frame. The default crosses the display in 20 to 128 frames, by its size.
    """

    def __init__(
        self,
        display: "Display",
        colour: "Colour" = 0x40C0FF,
        *,
        tail: "float | None" = None,
        speed: "float | None" = None,
    ) -> None:
        self._display = checked_display("display", display)
        self._colour = _colour.frozen(colour)
        self._owed = 0
        longest = max(display.width, display.height)
        if tail is None:
            tail = max(1, longest / 2)
        if speed is None:
            speed = max(min(1, longest / 20), longest / 128)
        self._x, self._y = _Bounce(display.width), _Bounce(display.height)
        self._pace(tail, speed)

    @property
    def colour(self) -> "Colour":
        """Of the head."""
        return self._colour

    @colour.setter
    def colour(self, value: "Colour") -> None:
        self._colour = _colour.frozen(value)
        self._count_fades()

    @property
    def tail(self) -> float:
        """Its length in pixels."""
        return self._tail

    @tail.setter
    def tail(self, value: float) -> None:
        self._pace(value, self._speed)

    @property
    def speed(self) -> float:
        """Pixels a frame."""
        return self._speed

    @speed.setter
    def speed(self, value: float) -> None:
        self._pace(self._tail, value)

    def step(self) -> None:
        """Draw the next frame."""
        display, x, y = self._display, self._x, self._y
        self._owed += self._fades
        if self._owed >= self._frames:
            self._owed %= self._frames
            darken(display, self._fading)
        display.line(x.place, y.place, x.move(), y.move(), self._colour)

    def _pace(self, tail: float, speed: float) -> None:
        tail = checks.number("tail", tail, 1, checks.MOST_PIXELS)
        speed = checks.number("speed", speed, 0.01, checks.MOST_PIXELS)
        self._tail, self._speed = tail, speed
        self._fading = math.ceil(256 * (1 - _TAIL_END ** max(speed / tail, 1 / _MOST_FADES)))
        self._frames = math.ceil(256 * tail / round(256 * speed))  # for which the tail lasts
        self._count_fades()
        # The shorter side is crossed at an unrelated rate, so that the path keeps changing.
        wide = self._display.width >= self._display.height
        self._x.speed = round(256 * (speed if wide else speed * 0.618))
        self._y.speed = round(256 * (speed * 0.618 if wide else speed))

    def _count_fades(self) -> None:
        """Those that take the head to black. If they are few, some frames go without."""
        rgb, fades = _colour.rgb(self._colour), 0
        level = max(1, rgb >> 16, rgb >> 8 & 255, rgb & 255, _colour.white(self._colour))
        while level and fades < self._frames:
            level, fades = level * (256 - self._fading) >> 8, fades + 1
        self._fades = fades


class _Bounce:
    """A place that goes to and fro among `size` pixels."""

    def __init__(self, size: int) -> None:
        self.place = 0
        self._end = 256 * (size - 1)  # these three have 8 bits of fraction
        self.speed = 0
        self._travelled = 0

    def move(self) -> int:
        end = self._end
        if end:
            # It lands on each end, so that the last pixel lights at any speed.
            stop = end if self._travelled < end else 2 * end
            self._travelled = min(self._travelled + self.speed, stop) % (2 * end)
            self.place = (end - abs(end - self._travelled) + 128) >> 8
        return self.place
