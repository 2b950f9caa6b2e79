"""Flowing blobs of colour."""

import math

from ledchain._core import checks
from ledchain._core.display import checked_display
from ledchain._kernels import pick
from ledchain.colours import SUNSET, Palette

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.display import Display
    from ledchain._types import Colour

_kernels = pick("fields")
# For each wave: its length against the display's size, the pixels that it shifts from one row to
# the next, and the 65,536ths of a cycle that it moves in a frame.
_WAVES = ((1.0, 0, 530), (2.1, 2, -370), (1.3, -1, 290), (4.3, -4, -610))
_COLOUR_DRIFT = 70


class Plasma:
    """Waves cross at angles, and their sum picks from `colours`, which should end as they begin.

    speed: a factor. A negative one reverses it.
    """

    def __init__(
        self, display: "Display", colours: "Sequence[Colour]" = SUNSET, *, speed: float = 1
    ) -> None:
        self._display = checked_display("display", display)
        speed = checks.number("speed", speed, -20, 20)
        self._palette = Palette(colours)
        if len(colours) <= 128:  # the sums crowd round the middle, so go round the colours twice
            self._palette = Palette(list(colours) + list(colours[1:]))
        self._field = bytearray(len(display))
        # The four waves add up to no more than a byte holds.
        self._sine = bytes(int(32 + 31.5 * math.sin(math.pi * n / 128)) for n in range(256))
        size = min(max(display.width, display.height, 18), 32)
        self._waves = [
            (bytearray(round(size * length)), slant, round(speed * rate))
            for length, slant, rate in _WAVES
        ]
        self._drift = round(speed * _COLOUR_DRIFT)
        self._frame = 0

    def step(self) -> None:
        """Draw the next frame."""
        field, width, frame = self._field, self._display._width, self._frame
        keep = 0
        for cycle, slant, rate in self._waves:
            _kernels.sample(cycle, self._sine, frame * rate & 0xFFFF)
            _kernels.add_wave(field, width, cycle, 0, slant, keep)
            keep = 255
        self._display.paint(field, self._palette, frame * self._drift >> 8)
        self._frame = (frame + 1) & 0xFFFF
