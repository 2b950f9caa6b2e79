"""Makes a font file from any kind of font."""

import gzip
import io
import unicodedata
import zlib

import numpy as np

from ledchain_cli._convert import bdf
from ledchain_cli._convert.packing import Glyph, pack_font
from ledchain_cli._convert.typeface import (
    BLANK,
    Options,
    Typeface,
    check_height,
    fits_format,
    is_square,
)

_MOST_GLYPHS = 65535
_FOR_FREETYPE = (b"\0\1\0\0", b"true", b"OTTO", b"ttcf", b"wOFF", b"wOF2", b"\1fcp")


def unzipped(content: bytes) -> bytes:
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(bdf.MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"it is damaged ({error})") from None
    if len(content) > bdf.MOST_BYTES:
        raise ValueError(f"it unzips to more than {bdf.MOST_BYTES:,} bytes: use a smaller font")
    return content


def recognises(content: bytes) -> bool:
    return content.startswith(_FOR_FREETYPE) or bdf.recognises(content)


def convert(content: bytes, options: Options) -> tuple[bytes, str, str]:
    """The file's content, a few words about it, and any advice."""
    if options.chars is not None:  # a line break needs no glyph
        options = options._replace(chars=options.chars.replace("\n", "").replace("\r", ""))
    if content.startswith(_FOR_FREETYPE):
        from ledchain_cli._convert import faces

        font = faces.read(content, options)
    elif options.face:
        raise ValueError("it holds one font: leave --face out")
    else:
        font = bdf.read(content, options)
    if missing := sorted(set(options.chars or "") - {*font.glyphs, " "}):
        raise ValueError(f"it has no glyph for {''.join(missing)!r}: leave that out of --chars")
    if not font.is_fitted:
        stated, font = font.height, _with_headroom(font, options)
        if options.height not in (None, stated, font.height):
            raise ValueError(f"its one size is {font.height} high: leave --height out")
    glyphs = {ord(each): _stacked(each, glyph) for each, glyph in font.glyphs.items()}
    # A font of digits alone should still be able to leave a gap.
    glyphs.setdefault(ord(" "), Glyph(font.space or max(1, font.height // 3), 0, 0, BLANK))
    if not font.glyphs or len(glyphs) > _MOST_GLYPHS:
        raise ValueError(
            f"it has {len(font.glyphs):,} glyphs: use 1 to {_MOST_GLYPHS:,}, as by --chars"
        )
    stand_in = font.stand_in
    if stand_in is None or not stand_in.ink.any():
        stand_in = _box(max(3, min(font.ascent, font.height)))
    summary = f"{len(glyphs):,} glyphs, {font.height} high"
    return pack_font(font.height, 0, glyphs, stand_in), summary, font.advice


def _with_headroom(font: Typeface, options: Options) -> Typeface:
    """Many fonts understate their ascent, which would cut the top off text that is drawn at y=0."""
    spans = {
        character: (glyph.top + int(rows[0]), glyph.top + int(rows[-1]) + 1)
        for character, glyph in font.glyphs.items()
        if len(rows := np.flatnonzero(glyph.ink.any(axis=1)))
    }
    plain = [span for character, span in spans.items() if options.chars or _is_plain(character)]
    rise = -min((top for top, _ in plain or spans.values()), default=0)
    if rise <= 0:
        return font
    # Rows that no glyph reaches, at the foot of the line, make room first.
    lowest = min(font.height, max(bottom for _, bottom in spans.values()))
    height = max(font.height, lowest + rise)
    check_height(height)

    def lowered(glyph: Glyph) -> Glyph:
        if not fits_format(glyph.advance, glyph.left, glyph.top + rise, *glyph.ink.shape[::-1]):
            raise ValueError("its glyphs lie too far outside their line: keep fewer, with --chars")
        return glyph._replace(top=glyph.top + rise)

    return font._replace(
        ascent=font.ascent + rise,
        height=height,
        glyphs={character: lowered(glyph) for character, glyph in font.glyphs.items()},
        stand_in=font.stand_in and lowered(font.stand_in),
    )


def _is_plain(character: str) -> bool:
    """Accents and rare signs may stand above the line, or one of them would push all text down."""
    if character.isascii():
        return character.isalnum()
    is_greek_or_russian = "Α" <= character <= "ω" or "А" <= character <= "я"
    return is_square(character) or (
        is_greek_or_russian and not unicodedata.decomposition(character)
    )


def _stacked(character: str, glyph: Glyph) -> Glyph:
    """A terminal's font gives Thai and Lao marks a cell, but they belong on the letter before."""
    is_mark = "\u0e00" <= character <= "\u0eff" and unicodedata.category(character) == "Mn"
    if is_mark and glyph.left - glyph.advance >= -128:
        return glyph._replace(advance=0, left=glyph.left - glyph.advance)
    return glyph


def _box(height: int) -> Glyph:
    ink = np.ones((height, max(3, height * 2 // 3)), bool)
    ink[1:-1, 1:-1] = False
    return Glyph(ink.shape[1] + 1, 0, 0, ink)
