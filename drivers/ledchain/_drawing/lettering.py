"""Lines of text."""

from ledchain._base import colour as _colour
from ledchain._base.checks import coordinate, whole
from ledchain._base.late import late
from ledchain._drawing import bitmaps
from ledchain._media.fonts import Font, built_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Colour, Surface


def write_text(
    display: "Surface",
    string: str,
    x: float,
    y: float,
    colour: "Colour",
    font: "Font | None",
    scale: int,
) -> int:
    # What may load or read flash is done from here, as CircuitPython's stack is small.
    display._begin_drawing(colour)
    font, _ = built_in("standard") if font is None else choose(font), late.mask_kernels
    scale, x, y = check_scale(scale), coordinate("x", x), coordinate("y", y)
    for character in check_string("string", string):  # one that cannot be read changes no pixel
        font._glyph(character)
    x = (_draw_lines if "\n" in string else _draw_line)(display, font, string, x, y, colour, scale)
    display._drawn()
    return x


def measure(string: str, font: "Font | None" = None, *, scale: int = 1) -> "tuple[int, int]":
    """The width and height that `display.text` would take, in pixels."""
    font, scale = choose(font), check_scale(scale)
    lines = _lines(font, check_string("string", string))
    return scale * max(width for _, _, width in lines), scale * (lines[-1][1] + font.height)


def choose(font: object) -> Font:
    """What a `font` argument means."""
    if font is None:
        return built_in("standard")
    if not isinstance(font, Font):
        raise TypeError(f"font={font!r}: use text.STANDARD, text.SMALL or text.Font(path)")
    return font


def check_scale(scale: object) -> int:
    return whole("scale", scale, 1, 255)


def check_string(name: str, string: object) -> str:
    if not isinstance(string, str):
        raise TypeError(f"{name}={string!r}: use a str, such as str(value)")
    return string


def render(font: Font, line: str, x: int, y: int, width: int, height: int) -> bytearray:
    """A line as a mask for `bitmaps.stamp`, with the pen starting at x, y."""
    stride = width + 7 >> 3
    mask = bytearray(stride * height + 1)  # a glyph's last byte may spill its blank bits
    for character in line:
        advance, left, top, columns, _, rows = font._glyph(character)
        row_bytes, shift = columns + 7 >> 3, x + left & 7
        origin = (y + top) * stride + (x + left >> 3)
        for index, byte in enumerate(rows):
            at = origin + index // row_bytes * stride + index % row_bytes
            mask[at] |= byte >> shift
            mask[at + 1] |= byte << 8 - shift & 0xFF
        x += advance
    return mask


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


def _draw_lines(
    display: "Surface", font: Font, string: str, x: int, y: int, colour: "Colour", scale: int
) -> int:
    end = x
    for line, top, _ in _lines(font, string):
        end = _draw_line(display, font, line, x, y + top * scale, colour, scale)
    return end


def _draw_line(
    display: "Surface", font: Font, line: str, x: int, y: int, colour: "Colour", scale: int
) -> int:
    rgb, white = _colour.rgb(colour), _colour.white(colour)
    for character in line:
        glyph = font._glyph(character)  # advance, left, top, width, height and rows
        bitmaps.stamp(
            display, x + glyph[1] * scale, y + glyph[2] * scale,
            glyph[5], glyph[3], glyph[4], rgb, white, scale,
        )  # fmt: skip
        x += glyph[0] * scale
    return x
