"""A line of text whose glyphs are all in memory."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

from builtins import getattr, len, str, type  # noqa: UP029 - a module's own names are found sooner

import micropython
from micropython import const

from ledchain._drawing import lettering as general
from ledchain._drawing.viper.colour import levels
from ledchain._kernels.viper.masks import enlarge, stamp
from ledchain._media.fonts import opened

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, ptr32, uint

# Places in `pixels.direct`
_WIDTH = const(2)
_HEIGHT = const(5)

_FARTHEST = const(1 << 24)  # so that no sum wraps
_DECLINED = const(1 << 29)


@micropython.native
def write_text(display, string, x, y, colour, font, scale):
    known = getattr(opened["standard"] if font is None else font, "_by_code", None)
    if known and type(string) is str:
        end = _line(display, string, x, y, colour, known[1], scale)
        if end != _DECLINED:
            if display._auto_write:
                display._drawn()
            return end
    end = general.write_text(display, string, x, y, colour, font, scale)
    _note_glyphs(opened["standard"] if font is None else font, known)
    return end


def _note_glyphs(font, known):
    """Key the font's cache by numbers, as taking a letter from a string is slow."""
    cache = font._cache
    if not known or known[0] is not cache:
        font._by_code = cache, _by_code(cache)


def _by_code(cache):
    return {ord(letter): glyph for letter, glyph in cache.items() if letter != "\n"}


@micropython.viper
def _line(display, string, x, y, colour, glyphs, scale) -> int:
    direct = display._direct
    rgb = int(levels(direct, colour, 0))
    white = int(levels(direct, colour, 1))
    start = x if rgb | white >= 0 else 0
    base = y if start else 0
    size = scale if start else 0
    if start & base & size & 1 == 0 or uint((size >> 1) - 1) >= uint(255):
        return _DECLINED
    base, size = base >> 1, size >> 1
    across, down = ptr32(direct)[_WIDTH], ptr32(direct)[_HEIGHT]
    pen = 0
    for drawing in range(2):  # a glyph that is missing must change no pixel
        pen = start >> 1
        letters = ptr8(string)
        at = 0
        for _ in range(int(len(string))):
            code = letters[at]
            at += 1
            if code >= 0xC0:  # UTF-8
                code &= 0x1F if code < 0xF0 else 7
                while letters[at] >> 6 == 2:
                    code = code << 6 | letters[at] & 0x3F
                    at += 1
            if code == 0 or uint(pen + _FARTHEST) > uint(2 * _FARTHEST):
                return _DECLINED
            glyph = glyphs.get(code)
            if not glyph:
                return _DECLINED
            word = glyph if size else 0
            sizes = ptr32(word + 8)  # advance, left, top, width and height, as small integers
            left, top = pen + (sizes[1] >> 1) * size, base + (sizes[2] >> 1) * size
            right, bottom = left + (sizes[3] >> 1) * size, top + (sizes[4] >> 1) * size
            pen += (sizes[0] >> 1) * size
            column, row = left if left > 0 else 0, top if top > 0 else 0
            right, bottom = right if right < across else across, bottom if bottom < down else down
            if drawing and column < right and row < bottom:
                canvas, mask = display._canvas, glyph[5]
                to, stride = row * across + column, (sizes[3] >> 1) + 7 >> 3
                columns, rows = right - column, bottom - row
                left, top = column - left, row - top
                if size == 1:
                    first = 8 * top * stride + left
                    stamp(canvas, to, across, columns, rows, mask, first, stride, rgb, white)
                else:
                    enlarge(
                        canvas, to, across, columns, rows, mask, left, top, stride, size, rgb, white
                    )
    return pen
