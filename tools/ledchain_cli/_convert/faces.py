"""Reads TrueType, OpenType and PCF fonts with FreeType, at one bit a pixel."""

import io
import struct
from collections.abc import Mapping, Sequence

import freetype
import numpy as np
from numpy.typing import NDArray

from ledchain_cli._convert import charsets
from ledchain_cli._convert.packing import Glyph
from ledchain_cli._convert.typeface import (
    BLANK,
    Options,
    Typeface,
    check_height,
    fits_format,
    is_square,
)

_LOAD = freetype.FT_LOAD_FLAGS
_CRISP = freetype.FT_LOAD_TARGETS["FT_LOAD_TARGET_MONO"]
_ONE_BIT = freetype.FT_PIXEL_MODES["FT_PIXEL_MODE_MONO"]
_UNITS = 64  # in a pixel
_SYMBOLS = range(0xF020, 0xF100)  # where a Windows symbol font keeps its 8-bit codes
_MOST_CODES = 200_000
_MOST_SAMPLES = 200
_MOST_PCF_ENTRIES = 1000
_GRID_SAMPLES = 12
_LEAST_EM = 3


def read(content: bytes, options: Options) -> Typeface:
    try:
        face = freetype.Face(io.BytesIO(content))
        if (options.face or 0) >= face.num_faces:
            raise ValueError(f"--face {options.face}: use 0 to {face.num_faces - 1}")
        if options.face:
            face = freetype.Face(io.BytesIO(content), options.face)
        indices = _indices(face, content, options)
        font = (_scaled if face.is_scalable else _fixed)(face, indices, options)
    except freetype.FT_Exception as error:
        if "out of memory" in str(error):
            raise MemoryError from None
        if content.startswith(b"wOF2"):
            raise ValueError("it is a WOFF2 web font: use the .ttf or .otf of it") from None
        raise ValueError(f"it is damaged {str(error).partition(':')[2].strip()}") from None
    advice = [font.advice]
    if face.num_faces > 1 and options.face is None:
        name = (face.family_name or b"").decode("ascii", "replace")
        advice += [f"This is {name}, --face 0 of the file's {face.num_faces} fonts."]
    return font._replace(advice=" ".join(advice).strip())


def _indices(face: freetype.Face, content: bytes, options: Options) -> dict[str, int]:
    """The number of each character's glyph."""
    is_pcf = content.startswith(b"\1fcp")
    if options.charset and not is_pcf:
        raise ValueError("--charset applies only to a BDF or PCF font: leave it out")
    is_unicode = bool(face.get_first_char()[1])  # FreeType chooses no other map by itself
    if not is_unicode and face.charmaps:
        symbols = (each for each in face.charmaps if each.encoding_name.endswith("SYMBOL"))
        face.set_charmap(next(symbols, face.charmaps[0]))
    codes: dict[int, int] = {}
    code, index = face.get_first_char()
    while index:
        if len(codes) == _MOST_CODES:
            raise ValueError(f"it has more than {_MOST_CODES:,} characters: use a smaller font")
        codes[code] = index
        code, index = face.get_next_char(code, index)
    decode = charsets.unicode
    if is_pcf:
        decode = charsets.decoder(options.charset, *_pcf_charset(content))
    elif not is_unicode and codes:
        kind = face.charmap.encoding_name.removeprefix("FT_ENCODING_")
        if kind == "MS_SYMBOL":
            codes |= {code & 0xFF: index for code, index in codes.items() if code in _SYMBOLS}
        else:
            names = {"APPLE_ROMAN": "mac_roman", "PRC": "gbk", "WANSUNG": "cp949"}
            decode = charsets.decoder(None, names.get(kind) or kind, "", "")
    return charsets.by_character(codes, decode)


def _pcf_charset(content: bytes) -> tuple[str, str, str]:
    """Its registry, encoding and name, which freetype-py has no call for."""
    try:
        tables = min(struct.unpack_from("<I", content, 4)[0], _MOST_PCF_ENTRIES)
        starts = dict(struct.iter_unpack("<I8xI", content[8 : 8 + 16 * tables]))
        start = starts[1]
        order = ">" if content[start] & 4 else "<"
        count = min(struct.unpack_from(f"{order}I", content, start + 4)[0], _MOST_PCF_ENTRIES)
        entries = struct.iter_unpack(f"{order}IBI", content[start + 8 : start + 8 + 9 * count])
    except (struct.error, LookupError):
        raise ValueError("it is damaged (the PCF has no properties)") from None
    strings = start + 12 + 9 * count + -count % 4

    def text(offset: int) -> str:
        return content[strings + offset : strings + offset + 300].split(b"\0")[0].decode("latin-1")

    found = {text(name): text(value) for name, is_text, value in entries if is_text}
    return (
        found.get("CHARSET_REGISTRY", ""),
        found.get("CHARSET_ENCODING", ""),
        found.get("FONT", ""),
    )


def _fixed(face: freetype.Face, indices: Mapping[str, int], options: Options) -> Typeface:
    heights = [size.height for size in face.available_sizes]
    if len(heights) > 1 and options.height not in heights:
        sizes = ", ".join(map(str, sorted(set(heights))))
        raise ValueError(f"it has these sizes: {sizes}. Give one of them as --height")
    face.select_size(heights.index(options.height) if options.height in heights else 0)
    ascent = face.size.ascender // _UNITS
    height = ascent - face.size.descender // _UNITS
    if height <= 0:
        ascent = height = heights[0]
    check_height(height)
    font = _typeface(face, indices, options, ascent, height)
    # Glyph 0 is a PCF's default character.
    return font._replace(stand_in=font.stand_in or _glyph(face, 0, ascent))


def _scaled(face: freetype.Face, indices: Mapping[str, int], options: Options) -> Typeface:
    height = options.height
    if height is None:
        raise ValueError("this font can be any size: add --height in pixels, such as --height 16")
    wanted = [character for character in indices if options.wants(character)]
    measured = wanted if options.chars else _samples(wanted)
    # Square letters are made to be as wide as their line is high, so that four of 16 fill 64.
    largest = height if any(map(is_square, measured)) else 2 * height
    top, bottom = _choose_size(face, [indices[each] for each in measured], height, largest)
    ascent = (height - (bottom - top)) // 2 - top
    font = _typeface(face, indices, options, ascent, height)
    for character, glyph in font.glyphs.items():
        if is_square(character) and len(glyph.ink) <= height:  # one that was not measured
            inside = max(0, min(glyph.top, height - len(glyph.ink)))
            font.glyphs[character] = glyph._replace(top=inside)
    return font._replace(is_fitted=True)


def _samples(characters: Sequence[str]) -> list[str]:
    """Those that settle the size of a whole font."""
    plain = [each for each in characters if "!" <= each <= "~"]
    others = [each for each in characters if "一" <= each <= "힣" and is_square(each)]
    if not plain:
        others = others or list(characters)
    return plain + others[:: len(others) // _MOST_SAMPLES + 1]


def _choose_size(
    face: freetype.Face, indices: Sequence[int], height: int, largest: int
) -> tuple[int, int]:
    """Set the largest size at which these glyphs fit, and give their reach from the baseline."""
    fitting: list[tuple[int, tuple[int, int]]] = []
    for em in range(largest, _LEAST_EM - 1, -1):
        if fitting and 2 * em <= fitting[0][0]:
            break
        face.set_pixel_sizes(0, em)
        # A font that is drawn as pixels looks right only at whole multiples of its own size.
        is_exact = _lies_on_pixels(face, indices[:: len(indices) // _GRID_SAMPLES + 1])
        if (is_exact or not fitting) and (reach := _reach(face, indices, height)):
            if is_exact:
                return reach
            fitting.append((em, reach))
    if not fitting:
        raise ValueError(f"its glyphs do not fit --height {height}: use a greater one")
    face.set_pixel_sizes(0, fitting[0][0])
    return fitting[0][1]


def _lies_on_pixels(face: freetype.Face, indices: Sequence[int]) -> bool:
    points = []
    for index in indices:
        face.load_glyph(index, _LOAD["FT_LOAD_NO_HINTING"] | _LOAD["FT_LOAD_NO_BITMAP"])
        points += face.glyph.outline.points
    stray = abs((np.array(points) + _UNITS // 2) % _UNITS - _UNITS // 2)
    return len(points) > 8 and bool(stray.max() <= _UNITS // 16)


def _reach(face: freetype.Face, indices: Sequence[int], height: int) -> tuple[int, int] | None:
    """The top and bottom of these glyphs, down from the baseline. None if they do not fit."""
    reach = None
    for index in indices:
        if (glyph := _glyph(face, index, 0)) is None:
            return None
        if len(glyph.ink):
            top, bottom = glyph.top, glyph.top + len(glyph.ink)
            reach = (min(reach[0], top), max(reach[1], bottom)) if reach else (top, bottom)
            if reach[1] - reach[0] > height:
                return None
    return reach or (0, 0)


def _typeface(
    face: freetype.Face, indices: Mapping[str, int], options: Options, ascent: int, height: int
) -> Typeface:
    def drawn(character: str) -> Glyph | None:
        return _glyph(face, indices[character], ascent) if character in indices else None

    wanted = [character for character in indices if options.wants(character)]
    glyphs = {character: glyph for character in wanted if (glyph := drawn(character))}
    advice = ""
    if len(glyphs) < len(wanted):
        advice = f"Glyphs left out as too big: {len(wanted) - len(glyphs):,}."
    space = drawn(" ")
    stand_in = None if face.is_scalable and options.chars else drawn("\ufffd")
    return Typeface(ascent, height, glyphs, stand_in, space and space.advance, advice=advice)


def _glyph(face: freetype.Face, index: int, ascent: int) -> Glyph | None:
    """Without blank rows above and below. None if it is too big for a font file."""
    face.load_glyph(index, _CRISP)
    slot = face.glyph
    if face.is_scalable and slot.bitmap.pixel_mode != _ONE_BIT:
        face.load_glyph(index, _CRISP | _LOAD["FT_LOAD_NO_BITMAP"])
    if max(slot.metrics.width, slot.metrics.height) > 255 * _UNITS:
        return None
    slot.render(freetype.FT_RENDER_MODES["FT_RENDER_MODE_MONO"])
    advance, ink = round(slot.advance.x / _UNITS), _ink(slot.bitmap)
    left = top = 0
    if len(rows := np.flatnonzero(ink.any(axis=1))):
        left, top = slot.bitmap_left, ascent - slot.bitmap_top + int(rows[0])
    ink = ink[rows[0] : rows[-1] + 1] if len(rows) else BLANK
    fits = fits_format(advance, left, top, *ink.shape[::-1])
    return Glyph(advance, left, top, ink) if fits else None


def _ink(bitmap: freetype.Bitmap) -> NDArray[np.bool_]:
    if not (bitmap.rows and bitmap.width):
        return BLANK
    if bitmap.pixel_mode != _ONE_BIT:
        raise ValueError("its glyphs have colours or grey levels: use a font of one colour")
    packed = bytes(bitmap.buffer)
    rows = np.frombuffer(packed, np.uint8).reshape(bitmap.rows, -1)
    return np.unpackbits(rows, axis=1, count=bitmap.width).astype(bool)
