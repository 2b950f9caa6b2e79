import runpy
from pathlib import Path

import pytest

from ledchain import text
from ledchain.layouts import Canvas

GENERATOR = runpy.run_path(str(Path(__file__).parents[3] / "tools" / "fonts" / "generate.py"))
LATIN_1 = [chr(code) for code in (*range(0x20, 0x7F), *range(0xA0, 0x100))]
EXTENDED = [c for c in map(chr, range(0x100, 0x180)) if c not in "ĲĳĸĿŀŉŊŋŦŧſ"] + [*"ȘșȚț€"]
LOOKALIKES = "\N{NO-BREAK SPACE}\N{SOFT HYPHEN}\N{MINUS SIGN}Đ"
MISSING = "一"
both_fonts = pytest.mark.parametrize("font", [text.STANDARD, text.SMALL], ids=["5x7", "3x5"])


def characters(font):
    return [chr(code) for code in range(0x2700) if chr(code) in font]


def ink(character, font):
    canvas = Canvas(10, 14)
    canvas.text(character, 2, 5, font=font)
    return frozenset((at % 10 - 2, at // 10 - 5) for at in range(140) if canvas._canvas[4 * at])


@pytest.mark.parametrize("name", GENERATOR["FONTS"])
def test_the_file_is_what_its_drawing_generates(name):
    generated = GENERATOR["font_file"](GENERATOR["HERE"] / GENERATOR["FONTS"][name])
    assert (GENERATOR["FOLDER"] / f"{name}.ledfont").read_bytes() == generated


@both_fonts
def test_european_letters_are_there(font):
    assert [character for character in (*LATIN_1, *EXTENDED) if character not in font] == []


@both_fonts
def test_no_two_glyphs_are_alike(font):
    alike = {}
    for character in [*characters(font), MISSING]:
        if character not in LOOKALIKES:
            alike.setdefault(ink(character, font), []).append(character)
    assert [group for group in alike.values() if len(group) > 1] == []


def test_every_standard_glyph_is_within_five_by_seven():
    box = {(x, y) for x in range(5) for y in range(7)}
    assert [c for c in characters(text.STANDARD) if not ink(c, text.STANDARD) <= box] == []


def test_small_ascii_is_within_three_by_five():
    box = {(x, y) for x in range(3) for y in range(5)}
    assert [c for c in LATIN_1[:95] if not ink(c, text.SMALL) <= box] == []


@both_fonts
def test_missing_characters_share_a_visible_stand_in(font):
    assert MISSING not in font
    assert len(ink(MISSING, font)) > 10
    assert ink("\0", font) == ink("\U0001f600", font) == ink(MISSING, font)


def test_a_built_in_font_cannot_be_closed():
    with text.SMALL as font:
        pass
    assert "A" in font


@both_fonts
def test_digits_are_equally_wide_so_that_a_clock_stands_still(font):
    assert len({text.measure(digit, font) for digit in "0123456789"}) == 1
