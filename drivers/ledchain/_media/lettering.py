"""Lines of text."""

from ledchain._core import colour as _colour
from ledchain._drawing.arguments import pixels
from ledchain._media import bitmaps
from ledchain._media import fonts as _fonts
from ledchain._media.fonts import Font

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Colour


def draw(
    display: "Display",
    string: str,
    x: float = 0,
    y: float = 0,
    colour: "Colour" = 0xFFFFFF,
    *,
    font: "Font | None" = None,
) -> int:
    """Draw `string` with its top left at x, y. Returns the x at which more text would follow."""
    rgb, white = display._dip(colour), _colour.white(colour)
    font = _fonts.choose(font)
    x, y = pixels("x", x), pixels("y", y)
    end = x
    if "\n" in _fonts.check_string("string", string):
        for line, top, _ in _lines(font, string):
            end = _draw_line(display, font, line, x, y + top, rgb, white)
    else:
        for character in string:  # so that a glyph which cannot be read changes no pixel
            font._glyph(character)
        end = _draw_line(display, font, string, x, y, rgb, white)
    display._drawn()
    return end


def measure(string: str, font: "Font | None" = None) -> "tuple[int, int]":
    """The width and height that `draw` would take, in pixels."""
    font = _fonts.choose(font)
    lines = _lines(font, _fonts.check_string("string", string))
    return max(width for _, _, width in lines), lines[-1][1] + font.height


def _lines(font: Font, string: str) -> "list[tuple[str, int, int]]":
    """Each line, its top and its width. Lines move apart where their accents would meet."""
    lines = []
    y = 0
    for line in string.replace("\r\n", "\n").split("\n"):
        _, top, right, bottom = font._extent(line)
        if lines:
            y -= top
        lines.append((line, y, right))
        y += bottom + font._spacing
    return lines


def _draw_line(
    display: "Display", font: Font, line: str, x: int, y: int, rgb: int, white: int
) -> int:
    stamp = bitmaps.stamp
    for character in line:
        advance, left, top, width, height, rows = font._glyph(character)
        stamp(display, x + left, y + top, rows, width, height, rgb, white)
        x += advance
    return x
