"""Flowing blobs of colour."""

import math

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.display import checked_display
from ledchain.colours import SUNSET, Palette

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain.colours import Colours

_kernels = late.field_kernels
# For each wave: its length against the display's size, the pixels that it shifts from one row to
# the next, and the 65,536ths of a cycle that it moves in a frame.
_WAVES = ((1.0, 0, 530), (2.1, 2, -370), (1.3, -1, 290), (4.3, -4, -610))
_COLOUR_DRIFT = 70


class Plasma:
    """Waves cross at angles, and their sum picks from `colours`, which should end as they begin.

    speed: a factor. A negative one reverses it.
    """

    def __init__(
        self, display: "Display", colours: "Colours" = SUNSET, *, speed: float = 1
    ) -> None:
        self._display = checked_display("display", display)
        self.speed = speed
        self.colours = colours
        self._field = bytearray(len(display))
        # The four waves add up to no more than a byte holds.
        self._sine = bytes(int(32 + 31.5 * math.sin(math.pi * n / 128)) for n in range(256))
        size = min(max(display.width, display.height, 18), 32)
        self._cycles = [bytearray(round(size * length)) for length, _, _ in _WAVES]
        self._phases = [0] * (len(_WAVES) + 1)  # the colours' is last

    @property
    def colours(self) -> "Colours":
        """They should end as they begin."""
        return self._colours

    @colours.setter
    def colours(self, value: "Colours") -> None:
        palette = Palette(value)
        # The sums crowd round the middle, so go round the colours twice.
        if isinstance(value, dict):
            palette = Palette([palette[at] for at in range(0, 256, 2)], smooth=False)
        elif len(value) <= 128:
            palette = Palette(list(value) + list(value)[1:])
        self._palette, self._colours = palette, value

    @property
    def speed(self) -> float:
        """A factor."""
        return self._speed

    @speed.setter
    def speed(self, value: float) -> None:
        self._speed = speed = checks.number("speed", value, -20, 20)
        self._rates = [round(speed * wave[2]) for wave in _WAVES] + [round(speed * _COLOUR_DRIFT)]

    def step(self) -> None:
        """Draw the next frame."""
        phases = self._phases
        for index in range(len(_WAVES)):
            self._add_wave(index)
        self._display.paint(self._field, self._palette, phases[-1] >> 8)
        for index in range(len(phases)):
            phases[index] = (phases[index] + self._rates[index]) & 0xFFFF

    def _add_wave(self, index: int) -> None:
        """Apart from `step`, as MicroPython would put one larger call on the heap."""
        cycle = self._cycles[index]
        _kernels.sample(cycle, self._sine, self._phases[index])
        _kernels.add_wave(
            self._field, self._display._width, cycle, 0, _WAVES[index][1], 255 if index else 0
        )
