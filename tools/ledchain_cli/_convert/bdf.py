"""Reads BDF fonts. Pillow keeps only 256 code points, and FreeType refuses many small faults."""

import codecs
import re
from collections.abc import Iterator

import numpy as np

from ledchain_cli._convert import charsets
from ledchain_cli._convert.packing import Glyph
from ledchain_cli._convert.typeface import (
    BLANK,
    MOST_HEIGHT,
    Options,
    Typeface,
    check_height,
    fits_format,
)

MOST_BYTES = 32_000_000
_MOST_KEYWORDS = 1_000_000
_MOST_RECORDS = 150_000
_MOST_BITMAP_BYTES = 1 << 16
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Only these lines are ever looked at, so any number of others cost next to nothing.
_KEYWORD = re.compile(
    r"(?m)^[ \t]*(STARTCHAR|ENCODING|DWIDTH|BBX|BITMAP|ENDCHAR|ENDFONT|CHARS|SIZE|DEFAULT_CHAR"
    r"|FONT(?:BOUNDINGBOX|_ASCENT|_DESCENT)?|CHARSET_(?:REGISTRY|ENCODING))(?!\S)(.{0,300})"
)
_WHOLE_NUMBER = re.compile(r"[-+]?[0-9]{1,9}")


class _Fields:
    """The keyword lines of the font's header, or of one glyph."""

    def __init__(self, source: str, start: int) -> None:
        self._source = source
        self._start = start
        self.lines: dict[str, re.Match[str]] = {}

    def error(self, problem: str, keyword: str = "") -> ValueError:
        at = self.lines[keyword].start() if keyword else self._start
        number = self._source.count("\n", 0, at) + 1
        return ValueError(f"line {number}: {problem}")

    def numbers(self, keyword: str, count: int) -> list[int]:
        if keyword not in self.lines:
            raise self.error(f"what starts here has no {keyword}")
        words = self.lines[keyword][2].replace('"', " ").split()[:count]
        if len(words) < count or not all(map(_WHOLE_NUMBER.fullmatch, words)):
            raise self.error(f"{keyword} needs {count} whole numbers", keyword)
        return [int(word) for word in words]

    def number(self, keyword: str) -> int | None:
        return self.numbers(keyword, 1)[0] if keyword in self.lines else None

    def text(self, keyword: str) -> str:
        return self.lines[keyword][2].strip().strip('"') if keyword in self.lines else ""

    def bitmap(self) -> list[str]:
        if "BITMAP" not in self.lines:
            return []
        start, end = self.lines["BITMAP"].end(), self.lines["ENDCHAR"].start()
        lines = self._source[start : min(end, start + _MOST_BITMAP_BYTES)].split("\n")
        rows = ("".join(line.split()) for line in lines)
        return [row for row in rows if row and not row.startswith("COMMENT")]


def recognises(content: bytes) -> bool:
    before, keyword, _ = _decoded(content[:MOST_BYTES]).partition("STARTFONT")
    return bool(keyword) and "\0" not in before


def read(content: bytes, options: Options) -> Typeface:
    if len(content) > MOST_BYTES:
        raise ValueError(f"it has more than {MOST_BYTES:,} bytes: use a smaller font")
    header, *records = _records(_decoded(content).replace("\r\n", "\n").replace("\r", "\n"))
    ascent, height = _line_metrics(header, records)
    check_height(height)
    named = (header.text(name) for name in ("CHARSET_REGISTRY", "CHARSET_ENCODING", "FONT"))
    to_unicode = charsets.decoder(options.charset, *named)
    by_code = {record.numbers("ENCODING", 1)[0]: record for record in records}
    characters = charsets.by_character(by_code, to_unicode)
    glyphs = {
        character: _glyph(record, header, ascent)
        for character, record in characters.items()
        if options.wants(character)
    }
    default = header.number("DEFAULT_CHAR")
    stand_in = characters.get("\ufffd") or (None if default is None else by_code.get(default))
    return Typeface(ascent, height, glyphs, stand_in and _glyph(stand_in, header, ascent))


def _decoded(content: bytes) -> str:
    """Only names and comments hold more than ASCII, so their encoding does not matter."""
    marked = (codec for mark, codec in _BYTE_ORDER_MARKS.items() if content.startswith(mark))
    return content.decode(next(marked, "latin-1"), errors="replace")


def _records(text: str) -> Iterator[_Fields]:
    """The header, and then each glyph."""
    header = record = _Fields(text, 0)
    yield header
    glyphs = 0
    for count, line in enumerate(_KEYWORD.finditer(text)):
        keyword = line[1]
        if count == _MOST_KEYWORDS or glyphs > _MOST_RECORDS:
            raise ValueError(
                f"it has more than {_MOST_RECORDS:,} glyphs or {_MOST_KEYWORDS:,} keywords: "
                "use a smaller font"
            )
        if keyword in ("STARTCHAR", "ENDFONT") and record is not header:
            raise record.error("this glyph has no ENDCHAR")
        if keyword == "ENDFONT":
            return
        if keyword == "STARTCHAR":
            record = _Fields(text, line.start())
            continue
        record.lines[keyword] = line
        if keyword == "ENDCHAR":
            if record is header:
                raise header.error("ENDCHAR has no STARTCHAR", keyword)
            yield record
            record, glyphs = header, glyphs + 1
    if record is not header or not glyphs:
        raise ValueError("it is cut short: get the file again")
    if glyphs < (promised := header.number("CHARS") or 0):
        raise ValueError(
            f"it is cut short, with {glyphs:,} of {promised:,} glyphs: "
            "get the file again, or add the line ENDFONT to use those"
        )


def _line_metrics(header: _Fields, records: list[_Fields]) -> tuple[int, int]:
    """The rows above the baseline, and in a line."""
    if len(header.text("SIZE").split()) > 3 and header.numbers("SIZE", 4)[3] != 1:
        raise ValueError("its glyphs have grey levels: export it with one bit a pixel")
    ascent, descent = header.number("FONT_ASCENT"), header.number("FONT_DESCENT")
    if ascent is None or descent is None or ascent + descent <= 0:
        boxes = [header.numbers("FONTBOUNDINGBOX", 4)] if "FONTBOUNDINGBOX" in header.lines else []
        if not boxes or boxes[0][1] <= 0:
            boxes = [record.numbers("BBX", 4) for record in records]
        ascent = max((rows + bottom for _, rows, _, bottom in boxes), default=0)
        descent = max((-bottom for *_, bottom in boxes), default=0)
    return ascent, ascent + descent


def _glyph(record: _Fields, header: _Fields, ascent: int) -> Glyph:
    width, height, left, bottom = record.numbers("BBX", 4)
    is_shared = "DWIDTH" in header.lines and "DWIDTH" not in record.lines
    advance = (header if is_shared else record).numbers("DWIDTH", 1)[0]
    top = ascent - bottom - height
    if min(advance, width, height) < 0:
        raise record.error("this glyph has a negative size or advance")
    if not fits_format(advance, left, top, width, height):
        raise record.error(
            "this glyph is too big, or lies far outside its line: "
            f"use a font of up to {MOST_HEIGHT} pixels each way, or leave it out with --chars"
        )
    if not (width and height):
        return Glyph(advance, 0, 0, BLANK)
    digits, rows = (width + 3) // 4, record.bitmap()
    is_hex = re.compile(f"[0-9A-Fa-f]{{{digits},}}").fullmatch
    if len(rows) != height or not all(map(is_hex, rows)):
        raise record.error(f"this glyph needs {height} BITMAP rows, each of {width} bits in hex")
    packed = bytes.fromhex("".join(row[:digits] + "0" * (digits % 2) for row in rows))
    bits = np.unpackbits(np.frombuffer(packed, np.uint8).reshape(height, -1), axis=1)
    return Glyph(advance, left, top, bits[:, :width].astype(bool))
