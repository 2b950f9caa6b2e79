"""Colours by name and by hue, and palettes.

`PALETTES` names the lists of colours, such as `HEAT` and `FOREST`, that a `Palette` or an effect
takes. `from_fastled` reads a gradient that is pasted from FastLED or WLED.
"""

import sys

from ledchain._base import colour as _colour
from ledchain._base.checks import NUMBERS, plain, whole
from ledchain._base.colour import colour_at, turned
from ledchain._base.late import late
from ledchain._base.shelf import take

TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    from ledchain._media.palettes import *  # noqa: F403
    from ledchain._types import Colour

    Colours = Sequence[Colour] | Mapping[int, Colour]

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

# All but HEAT end as they begin, so they cycle. The other lists are in `_media.palettes`.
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

    colours: a list, or stops at positions from 0 to 255, as {0: BLACK, 200: RED, 255: WHITE}.
        Four numbers are red, green, blue and white: pass a FastLED gradient through `from_fastled`.
    smooth: if False, entry n is colour n and the colours repeat; or each stop lasts until the next.
    """

    def __init__(self, colours: "Colours", smooth: bool = True) -> None:
        colours, places = plain(colours), None
        if isinstance(colours, dict):
            places = sorted([whole("position", place, 0, 255) for place in colours])
            colours = [colours[place] for place in places]
        if not isinstance(colours, (list, tuple)):
            raise TypeError(f"colours={colours!r}: use a list of colours")
        if not 1 <= len(colours) <= 256:
            raise ValueError(f"colours has {len(colours)} items: use 1 to 256")
        pens = [(_colour.rgb(colour), _colour.white(colour)) for colour in colours]
        self._table = table = bytearray(1024)
        if places:  # the first and last colours reach to the ends
            places, pens = [0] + places + [255], pens[:1] + pens + pens[-1:]
        elif smooth and len(pens) > 1:
            places = [255 * stop // (len(pens) - 1) for stop in range(len(pens))]
        if places:
            ramp = late.mixing_kernels.ramp
            for gap in range(len(pens) - 1):
                start, last = places[gap], pens[gap + 1 if smooth else gap]
                ramp(table, start, places[gap + 1] - start + 1, 1, 0, *(pens[gap] + last))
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

if not TYPE_CHECKING:  # or a type checker would pass any name

    def _palettes() -> "tuple[str, ...]":
        return globals().get("PALETTES") or __getattr__("PALETTES")

    def __getattr__(name: str) -> object:
        is_shelved = name == "PALETTES" or name == "from_fastled"
        if is_shelved or (name.isupper() and name in _palettes()):
            return globals().setdefault(name, take("_media.palettes", name))
        raise AttributeError(f"ledchain.colours has no {name!r}")


if not TYPE_CHECKING and sys.implementation.name == "cpython":  # boards need none

    def __dir__() -> "list[str]":
        return sorted({"PALETTES", "from_fastled"}.union(globals(), __getattr__("PALETTES")))
