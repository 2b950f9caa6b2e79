"""Colours by name and by hue, and palettes."""

from ledchain._base import colour as _colour
from ledchain._base.checks import NUMBERS, plain
from ledchain._base.colour import colour_at, turned
from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._types import Colour

# The mixed ones are chosen for LEDs at gamma 1, where a screen's orange would look yellow.
BLACK = 0x000000
WHITE = 0xFFFFFF
WARM_WHITE = 0xFF9030
RED = 0xFF0000
ORANGE = 0xFF4000
YELLOW = 0xFFC000
GREEN = 0x00FF00
CYAN = 0x00FFFF
BLUE = 0x0000FF
PURPLE = 0x8000FF
MAGENTA = 0xFF00FF
PINK = 0xFF3060

# Lists of colours, for a `Palette` or an effect. All but HEAT end as they begin, so they cycle.
HEAT = (0x000000, 0x700000, 0xE02000, 0xFF7000, 0xFFC010, 0xFFF0A0)
RAINBOW = (0xFF0000, 0xFFFF00, 0x00FF00, 0x00FFFF, 0x0000FF, 0xFF00FF, 0xFF0000)
OCEAN = (0x000840, 0x0040D0, 0x00C0D0, 0xB0FFF0, 0x0080B0, 0x000840)
SUNSET = (0x200060, 0xB00090, 0xFF3030, 0xFFB000, 0xFF3030, 0x7000A0, 0x200060)


def hsv(hue: float, saturation: float = 255, value: float = 255) -> int:
    """A colour as 0xRRGGBB. Hue 0 is red and 256 a full turn; the others are clamped to 0-255."""
    colour = _quick_hsv(hue, saturation, value, 1)
    return _any_hsv(hue, saturation, value) if colour < 0 else colour


class Palette:
    """256 colours for `display.paint`, shaded evenly from the first of `colours` to the last.

    smooth: if False, entry n is colour n, and the colours repeat.
    """

    def __init__(self, colours: "Sequence[Colour]", smooth: bool = True) -> None:
        colours = plain(colours)
        if not isinstance(colours, (list, tuple)):
            raise TypeError(f"colours={colours!r}: use a list of colours")
        if not 1 <= len(colours) <= 256:
            raise ValueError(f"colours has {len(colours)} items: use 1 to 256")
        pens = [(_colour.rgb(colour), _colour.white(colour)) for colour in colours]
        self._table = table = bytearray(1024)
        gaps = len(pens) - 1
        if smooth and gaps:
            ramp = late.mixing_kernels.ramp
            for gap in range(gaps):
                start, end = 255 * gap // gaps, 255 * (gap + 1) // gaps
                ramp(table, start, end - start + 1, 1, 0, *(pens[gap] + pens[gap + 1]))
        else:
            cycle = b"".join([(white << 24 | rgb).to_bytes(4, "little") for rgb, white in pens])
            table[:] = (cycle * (256 // len(pens) + 1))[:1024]
        self._lookup = late.frame_kernels.PaletteLookup(table)

    def __len__(self) -> int:
        return 256

    def __getitem__(self, index: int) -> "Colour":
        """0xRRGGBB, or (r, g, b, w) for a colour that has white."""
        if type(index) is not int:
            index = plain(index)
        if not -256 <= index < 256:
            raise IndexError(f"index={index}: use -256 to 255")
        table, at = self._table, 4 * (index & 255)
        if table[at + 3]:
            return table[at + 2], table[at + 1], table[at], table[at + 3]
        return table[at + 2] << 16 | table[at + 1] << 8 | table[at]


def _any_hsv(hue: float, saturation: float, value: float, _known: int = 0) -> int:
    pure = colour_at((int(turned("hue", hue) * 1530) + 128 >> 8) % 1530)
    saturation, value = _level("saturation", saturation), _level("value", value)
    if saturation == value == 255:
        return pure
    colour = 0
    for shift in (16, 8, 0):
        level = 65025 - (255 - (pure >> shift & 255)) * saturation
        colour |= (level * value + 32512) // 65025 << shift
    return colour


def _level(name: str, level: float) -> int:
    if type(level) is int and 0 <= level <= 255:
        return level
    if not isinstance(level, NUMBERS):
        level = plain(level)
        if not isinstance(level, NUMBERS):
            raise TypeError(f"{name}={level!r}: use a number from 0 to 255")
    return _colour.clamped(level)


_quick_hsv = late.quick_hsv.hsv if late.quick_hsv else _any_hsv
