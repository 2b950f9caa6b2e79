"""A font as it has been read, whatever its file."""

import unicodedata
from typing import NamedTuple

import numpy as np

from ledchain_cli._convert.packing import Glyph

MOST_HEIGHT = 127
BLANK = np.zeros((0, 0), bool)


class Options(NamedTuple):
    chars: str | None = None
    height: int | None = None
    face: int | None = None
    charset: str | None = None

    def wants(self, character: str) -> bool:
        return self.chars is None or character in self.chars


class Typeface(NamedTuple):
    ascent: int
    height: int
    glyphs: dict[str, Glyph]
    stand_in: Glyph | None
    space: int | None = None  # its advance, for a font that is cut down to some characters
    is_fitted: bool = False  # whether the line was chosen to suit the glyphs
    advice: str = ""


def check_height(height: int) -> None:
    if not 1 <= height <= MOST_HEIGHT:
        raise ValueError(f"its lines are {height} pixels high: use a font of 1 to {MOST_HEIGHT}")


def fits_format(advance: int, left: int, top: int, width: int, height: int) -> bool:
    inside = min(left, top) >= -128 and max(left + width, top + height) <= 128
    return inside and 0 <= advance <= 255 and max(width, height) <= 255


def is_square(character: str) -> bool:
    """Whether it is a Chinese, Japanese or Korean letter, which fills its line."""
    return character.isalpha() and unicodedata.east_asian_width(character) == "W"
