"""Stars that come and go."""

from random import getrandbits

from ledchain._base import checks
from ledchain._core.display import checked_display
from ledchain.colours import Palette
from ledchain.effects._rainbow import listed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.display import Display
    from ledchain._types import Colour

# Each pixel is somewhere in a cycle of 256 frames, with a flash at the start of each quarter.
_QUARTER = 64
_FLASH = (50, 100, 64, 36, 16, 4)  # per cent, at every fourth frame
_LIT = 28


class Twinkle:
    """Pixels swell and die away at random, in up to four `colours`.

    speed: 1 makes a flash last 28 frames.
    """

    def __init__(
        self,
        display: "Display",
        colours: "Sequence[Colour]" = (0xFFD890, 0xFFFFFF, 0xFFA030, 0x80B0FF),
        *,
        speed: float = 1,
    ) -> None:
        self._display = checked_display("display", display)
        self.speed = speed
        self.colours = colours
        self._phases = bytearray(getrandbits(8) for _ in range(len(display)))
        self._time = 0  # with 8 bits of fraction
        self._next = self._owed = 0

    @property
    def colours(self) -> "Sequence[Colour]":
        """One to four."""
        return self._colours

    @colours.setter
    def colours(self, value: "Sequence[Colour]") -> None:
        self._palette, self._colours = _flashes(value), value

    @property
    def speed(self) -> float:
        """A factor."""
        return self._speed

    @speed.setter
    def speed(self, value: float) -> None:
        self._speed = checks.number("speed", value, 0.01, 8)
        self._stride = round(256 * self._speed)

    def step(self) -> None:
        """Draw the next frame."""
        phases, time = self._phases, self._time >> 8
        self._display.paint(phases, self._palette, time)
        # A few dark pixels jump to another dark moment, so that no pattern repeats. Each does so
        # once in a quarter at most, or it would never reach its flash.
        self._owed += len(phases) * min(self._stride, 256)
        while self._owed >= 256 * _QUARTER:
            self._owed -= 256 * _QUARTER
            pixel = self._next = (self._next + 1 + getrandbits(2)) % len(phases)
            if (phases[pixel] + time) % _QUARTER >= _LIT:
                dark = _LIT + getrandbits(5)
                phases[pixel] = (getrandbits(2) * _QUARTER + dark - time) & 255
        self._time = (self._time + self._stride) & 0xFFFF


def _flashes(colours: "Sequence[Colour]") -> Palette:
    colours = listed(colours)
    table = Palette(colours, smooth=False)._table
    if len(colours) > 4:
        raise ValueError(f"colours has {len(colours)} items: use 1 to 4")
    stops: "list[Colour]" = [0]
    for at in range(0, 16, 4):
        levels = table[at + 2], table[at + 1], table[at], table[at + 3]
        stops += [[level * share // 100 for level in levels] for share in _FLASH]
        stops += [0] * (_QUARTER // 4 - len(_FLASH))
    return Palette(stops)
