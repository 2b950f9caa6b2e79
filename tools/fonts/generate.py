"""Makes the built-in fonts' files, and their picture, from the drawings beside this file.

    python tools/fonts/generate.py

A drawing is blocks of glyphs side by side, under a line that starts with a colon and names them.
A name is a character, U+XXXX, "missing", an accent, or a letter with ".short" after it. Lines that
start with a semicolon are comments. A Latin letter that is not drawn is built from its base letter
and its accent.
"""

import io
import unicodedata
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ledchain import text
from ledchain.layouts import Canvas
from ledchain_cli._convert.packing import Glyph, pack_font

Ink = NDArray[np.bool_]

HERE = Path(__file__).parent
FOLDER = HERE.parent.parent / "drivers" / "ledchain" / "_media"
PICTURE = HERE.parent.parent / "docs" / "fonts.png"
FONTS = {"standard": "5x7.txt", "small": "3x5.txt"}
_LETTERS = [chr(code) for code in (*range(0xC0, 0x180), *range(0x218, 0x21C))]
_BELOW = ("cedilla", "comma_below", "ogonek")
_DOTLESS = {"i": "ı", "j": "ȷ"}
_LOOKALIKES = {"\N{NO-BREAK SPACE}": " ", "\N{SOFT HYPHEN}": "-", "\N{MINUS SIGN}": "-", "Đ": "Ð"}


def read_drawings(path: Path) -> dict[str, Ink]:
    lines = [line for line in path.read_text("utf-8").splitlines() if line and line[0] != ";"]
    drawings = {}
    for block in ("\n" + "\n".join(lines)).split("\n: ")[1:]:
        for name, *rows in zip(*(line.split() for line in block.splitlines()), strict=True):
            name = chr(int(name[2:], 16)) if name.startswith("U+") else name
            drawings[name] = np.array([[pixel == "#" for pixel in row] for row in rows])
    return drawings


def compose(letter: str, drawings: dict[str, Ink]) -> Glyph:
    """A short form keeps its accent inside the line. Without one, the accent may stand outside."""
    base, mark = unicodedata.normalize("NFD", letter)
    name = unicodedata.name(mark).removeprefix("COMBINING ").removesuffix(" ACCENT")
    name = name.lower().replace(" ", "_")
    below = name in _BELOW
    base = base if below else _DOTLESS.get(base, base)
    height = len(drawings[base])
    body = drawings[base][drawings[base].any(axis=1).argmax() :]
    accent = drawings[name] if body.shape[1] % 2 else drawings.get(f"{name}.even", drawings[name])
    gap = 0 if below else 1
    if f"{base}.short" in drawings and len(body) + gap + len(accent) > height:
        body = drawings[f"{base}.short"]
        gap = min(gap, height - len(body) - len(accent))
    width = max(body.shape[1], accent.shape[1])
    parts = [_widened(accent, width, name == "ogonek"), np.zeros((gap, width), bool)]
    parts.insert(0 if below else 2, _widened(body, width))
    ink = np.vstack(parts)
    return Glyph(width, 0, height - (len(body) if below else len(ink)), ink)


def _widened(ink: Ink, width: int, to_right: bool = False) -> Ink:
    spare = width - ink.shape[1]
    left = spare if to_right else spare // 2
    return np.pad(ink, ((0, 0), (left, spare - left)))


def font_file(drawing: Path) -> bytes:
    drawings = read_drawings(drawing)
    drawn = {name: Glyph(ink.shape[1], 0, 0, ink) for name, ink in drawings.items()}
    glyphs = {name: glyph for name, glyph in drawn.items() if len(name) == 1}
    for letter in _LETTERS:
        if letter not in glyphs and len(unicodedata.normalize("NFD", letter)) == 2:
            glyphs[letter] = compose(letter, drawings)
    glyphs |= {name: glyphs[twin] for name, twin in _LOOKALIKES.items()}
    by_code = {ord(name): glyph for name, glyph in glyphs.items()}
    return pack_font(len(drawings["A"]), 1, by_code, drawn["missing"])


def picture() -> Image.Image:
    canvas = Canvas(296, 176)
    for drawing, top, pitch in zip(FONTS.values(), (3, 88), (10, 11), strict=True):
        font = text.Font(io.BytesIO(font_file(HERE / drawing)))
        present = [chr(code) for code in range(0x10000) if chr(code) in font]
        for index, character in enumerate([*present, "\0"]):
            x, y = 2 + index % 42 * 7, top + index // 42 * pitch
            text.draw(canvas, character, x, y, 0xFFC040, font=font)
    pixels = np.array(canvas[:], np.uint8).reshape(canvas.height, canvas.width, 3)
    return Image.fromarray(pixels.repeat(4, 0).repeat(4, 1)).quantize(2)


if __name__ == "__main__":
    for name, drawing in FONTS.items():
        (FOLDER / f"{name}.ledfont").write_bytes(font_file(HERE / drawing))
    picture().save(PICTURE)
