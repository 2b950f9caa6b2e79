"""Fonts. The built-in ones are font files too, and lie beside this module."""

import sys
from io import BytesIO

from ledchain._media import container
from ledchain._media.container import Container, uint24

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._media._types import Glyph, Source

HEADER = "<BBHI"  # height, spacing, glyphs in the index, offset of the stand-in
INDEX = container.HEADER_SIZE + 8
ENTRY_SIZE = 6
GLYPH = "<BbbBB"
_GLYPH_SIZE = 5
_CACHE_BYTES = 8192
_CACHE_OVERHEAD = 72  # of heap for a glyph, besides its rows
opened: "dict[str, Font | None]" = {"standard": None, "small": None}


class Font(Container):
    """A font that `ledchain convert` made. Glyphs stay in flash until they are needed.

    source: a path, or an open binary file.
    """

    def __init__(self, source: "Source") -> None:
        super().__init__(source, container.FONT)

    @property
    def height(self) -> int:
        """Of a line, in pixels."""
        return self._height

    def __contains__(self, character: str) -> bool:
        """Whether the font has a glyph for `character`, and so needs no stand-in."""
        return bool(self._find(ord(character)))

    def _read_contents(self) -> None:
        header = self._unpack(HEADER, container.HEADER_SIZE)
        self._height, self._spacing, self._count, self._stand_in = header
        self._expect(INDEX, ENTRY_SIZE * self._count)
        self._expect(self._stand_in, _GLYPH_SIZE)
        self._cache: "dict[str, Glyph]" = {}
        self._cached_bytes = 0

    def _glyph(self, character: str) -> "Glyph":
        return self._cache.get(character) or self._fetch(character)

    def _fetch(self, character: str) -> "Glyph":
        offset = self._find(32 if character == "\t" else ord(character)) or self._stand_in
        advance, left, top, width, height = self._unpack(GLYPH, offset)
        size = (width + 7 >> 3) * height
        rows = self._load(offset + _GLYPH_SIZE, bytearray(size), size)
        if self._cached_bytes > _CACHE_BYTES:
            self._cache, self._cached_bytes = {}, 0
        self._cached_bytes += size + _CACHE_OVERHEAD
        cache = self._cache.copy()  # a dict must not grow while another core reads it
        glyph = cache[character] = advance + self._spacing, left, top, width, height, rows
        self._cache = cache
        return glyph

    def _find(self, code: int) -> int:
        """The offset of a code point's glyph, or 0."""
        low, high, entry = 0, self._count, bytearray(ENTRY_SIZE)
        middle = code - 32  # where it is if the font has all of ASCII: each read takes time
        while low < high:
            if not low <= middle < high:
                middle = low + high >> 1
            self._load(INDEX + ENTRY_SIZE * middle, entry, ENTRY_SIZE)
            found = uint24(entry, 0)
            if found == code:
                return uint24(entry, 3)
            if found < code:
                low = middle + 1
            else:
                high = middle
        return 0

    def _extent(self, line: str) -> "tuple[int, int, int, int]":
        """The left, top, right and bottom of what holds both the line's box and its ink."""
        x = least_x = least_y = most_x = 0
        most_y = self._height
        for character in line:
            advance, left, top, width, height, _ = self._glyph(character)
            least_x, most_x = min(least_x, x + left), max(most_x, x + left + width)
            least_y, most_y = min(least_y, top), max(most_y, top + height)
            x += advance
        return least_x, least_y, max(most_x, x - self._spacing), most_y


class _BuiltIn(Font):
    # One call fewer, as CircuitPython's stack is small.
    __init__ = Container.__init__  # pyright: ignore[reportAssignmentType]

    def deinit(self) -> None:
        """The whole program shares this font, so it stays open."""


def built_in(name: str) -> Font:
    """The font "standard" or "small", which is opened at its first use."""
    font = opened[name]
    if font is None:
        font = _BuiltIn(_source_of(name), container.FONT)  # pyright: ignore[reportCallIssue]
        opened[name] = font
    return font


def _source_of(name: str) -> "Source":
    try:
        import _ledchain_fonts  # pyright: ignore[reportMissingImports] - see manifest.py

        return BytesIO(getattr(_ledchain_fonts, name))
    except ImportError:
        path = __file__.rpartition("fonts.")[0] + name + ".ledfont"
    if sys.implementation.name != "cpython":
        return path
    with open(path, "rb") as file:  # CPython has room, and minds a file left open
        return BytesIO(file.read())
