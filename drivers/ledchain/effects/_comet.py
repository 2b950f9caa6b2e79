"""A bouncing light with a tail."""

import math

from ledchain._core import checks
from ledchain._core import colour as _colour
from ledchain._core.display import checked_display
from ledchain._drawing.mixing import darken

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Colour

_TAIL_END = 1 / 16  # what is left of the head's level at the end of the tail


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
        longest = max(display.width, display.height)
        if tail is None:
            tail = max(1, longest / 2)
        if speed is None:
            speed = max(min(1, longest / 20), longest / 128)
        tail = checks.number("tail", tail, 1, checks.MOST_PIXELS)
        speed = checks.number("speed", speed, 0.01, checks.MOST_PIXELS)
        self._fading = math.ceil(256 * (1 - _TAIL_END ** (speed / tail)))
        # The shorter side is crossed at an unrelated rate, so that the path keeps changing.
        wide = display.width == longest
        self._x = _Bounce(display.width, speed if wide else speed * 0.618)
        self._y = _Bounce(display.height, speed * 0.618 if wide else speed)

    def step(self) -> None:
        """Draw the next frame."""
        display, x, y = self._display, self._x, self._y
        darken(display, self._fading)
        display.line(x.place, y.place, x.move(), y.move(), self._colour)


class _Bounce:
    """A place that goes to and fro among `size` pixels."""

    def __init__(self, size: int, speed: float) -> None:
        self.place = 0
        self._end = 256 * (size - 1)  # these three have 8 bits of fraction
        self._speed = round(256 * speed)
        self._travelled = 0

    def move(self) -> int:
        end = self._end
        if end:
            # It lands on each end, so that the last pixel lights at any speed.
            stop = end if self._travelled < end else 2 * end
            self._travelled = min(self._travelled + self._speed, stop) % (2 * end)
            self.place = (end - abs(end - self._travelled) + 128) >> 8
        return self.place
