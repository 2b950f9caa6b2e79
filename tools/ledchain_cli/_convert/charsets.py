"""Turns the codes of a BDF or PCF font into Unicode characters."""

import codecs
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

_Glyph = TypeVar("_Glyph")
Decoder = Callable[[int], str | None]  # None for a glyph that no character reaches

_UNICODE = re.compile(r"$|ISO-?10646|UNICODE|UTF-?8|ISO8859-1$|ISO646\.1991|.*FONTSPECIFIC")
# The X Window System's and Windows' names, where Python knows them by another.
_CODECS = {
    r"GB_?2312": "gb2312",
    r"GBK|GB18030": "gbk",
    r"BIG5-?HKSCS": "big5hkscs",
    r"BIG5": "cp950",
    r"JISX0208": "euc_jp",
    r"JISX0201": "shift_jis",
    r"KSC5601|KSX1001": "euc_kr",
    r"TIS620": "cp874",
    r"(.*-)?ANSI(-\d)?$|(MICROSOFT|MS|WIN|WINDOWS)(-[01])?$": "cp1252",
    r"(.*-)?OEM(-\d)?$": "cp437",
    r"APPLE-ROMAN": "mac_roman",
}
# Their fonts mostly number glyphs by row and cell, without the high bits that text has.
_ROW_AND_CELL = ("gb2312", "euc_jp", "euc_kr")
_FULL_WIDTH = 0xFEE0  # from an ASCII character to its double-width form


def decoder(given: str | None, registry: str, encoding: str, font_name: str) -> Decoder:
    if given is not None:
        if not (found := _lookup(given)):
            raise ValueError(f"--charset {given!r}: use a name such as cp1251, gb2312 or unicode")
        return found
    charset = f"{registry}-{encoding}".strip("-")
    if not charset and font_name.count("-") == 14:  # a full X name ends in the character set
        return _lookup("-".join(font_name.split("-")[-2:])) or unicode
    if not (found := _lookup(charset)):
        raise ValueError(
            f"its character set is {charset[:40]!r}: say what that is, as with --charset cp1252 "
            "or --charset unicode, or export it as Unicode (ISO10646-1)"
        )
    return found


def by_character(glyphs: Mapping[int, _Glyph], decode: Decoder) -> dict[str, _Glyph]:
    found = {character: glyph for code, glyph in glyphs.items() if (character := decode(code))}
    # A font of Chinese alone has its digits and Latin letters only in double width.
    if "0" not in found and "A" not in found:
        for code in range(ord("!"), ord("~") + 1):
            if (wide := chr(code + _FULL_WIDTH)) in found:
                found.setdefault(chr(code), found[wide])
    return found


def unicode(code: int) -> str | None:
    return chr(code) if 0 <= code <= 0x10FFFF else None


def _lookup(charset: str) -> Decoder | None:
    charset = charset.upper()
    if _UNICODE.match(charset):
        return unicode
    names = [codec for pattern, codec in _CODECS.items() if re.match(pattern, charset)]
    names += [charset, *charset.rsplit("-", 1)[::-1]]
    names += [f"cp{page}" for page in re.findall(r"(?:CP|WIN\D*|MICROSOFT-|IBM-?)(\d+)", charset)]
    for name in names:
        try:
            b"A".decode(name)
        except (LookupError, ValueError):
            continue
        return partial(_decode, codecs.lookup(name).name)
    return None


def _decode(codec: str, code: int) -> str | None:
    if not 0 <= code <= 0xFFFF:
        return None
    if code > 0xFF and codec in _ROW_AND_CELL:
        code |= 0x8080
    try:
        text = code.to_bytes(1 + (code > 0xFF), "big").decode(codec)
    except ValueError:
        return None
    return text if len(text) == 1 else None
