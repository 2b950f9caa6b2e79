"""Fonts as people have them: outlines, PCF, other character sets, and small faults."""

import gzip
import io

import pytest
from fontTools.ttLib import TTCollection, TTFont

from ledchain import text
from ledchain.layouts import Canvas
from ledchain_cli.main import main
from media.images.typefaces import PIXELS, bdf, outline, pcf

BAR = ["#.", "#.", "#.", ".."]
SMOOTH = {
    "1": [(0, 0, 137, 563), (137, 0, 290, 77), (0, 563, 211, 571)],
    "j": [(0, -171, 137, 433)],
}


@pytest.fixture
def font(saved):
    def font(content, *options):
        source = saved(content, "a.font")
        assert main(["convert", str(source), *options]) == 0
        return text.Font(io.BytesIO(source.with_suffix(".ledfont").read_bytes()))

    return font


def drawn(font, string):
    """With a check that nothing falls outside the line."""
    canvas = Canvas(text.measure(string, font)[0], font.height + 8)
    canvas.text(string, 0, 4, font=font)
    lines = [
        "".join(".#"[any(canvas[x, y])] for x in range(canvas.width)) for y in range(canvas.height)
    ]
    assert "#" not in "".join(lines[:4] + lines[-4:])
    return lines[4:-4]


def test_digits_that_rise_above_the_stated_ascent_are_whole_at_y_0(font):
    tall = font(bdf({ord("1"): (5, 0), ord("j"): (3, -1), ord("É"): (9, 0)}))
    assert drawn(tall, "1j") == ["#...", "#...", "#...", "#.#.", "#.#.", "..#."]


def test_the_line_grows_only_by_what_its_blank_foot_cannot_give(font):
    assert drawn(font(bdf({ord("1"): (4, 0)})), "1") == ["#."] * 4


def test_an_accent_is_inside_the_line_if_chars_names_it(font):
    assert drawn(font(bdf({ord("É"): (5, 0), 65: (3, 0)}), "--chars", "É"), "É") == ["#."] * 5


@pytest.mark.parametrize("make", [lambda code, charset: bdf({code: (3, 0)}, charset), pcf])
@pytest.mark.parametrize(
    ("charset", "code", "character"),
    [
        ("ISO10646-1", 0x4E2D, "中"),
        ("GB2312.1980-0", 0x5650, "中"),
        ("gb2312.1980-1", 0xD6D0, "中"),
        ("GB2312.1980-0", 0x2331, "1"),
        ("GBK-0", 0x8140, "丂"),
        ("BIG5.ETen-0", 0xA4A4, "中"),
        ("JISX0208.1983-0", 0x2422, "あ"),
        ("KSC5601.1987-0", 0x3021, "가"),
        ("tis620-0", 0xA1, "ก"),
        ("TIS620.2529-1", 0xA1, "ก"),
        ("microsoft-cp1251", 0xC6, "Ж"),
        ("Windows-1250", 0xA3, "Ł"),
        ("Windows-ANSI", 0x80, "€"),
        ("KOI8-R", 0xF6, "Ж"),
    ],
)
def test_character_sets_in_bdf_and_pcf(font, make, charset, code, character):
    converted = font(make(code, charset))
    assert character in converted
    assert drawn(converted, character) == BAR


def test_charset_names_a_set_that_the_font_does_not(font, saved, refusal):
    content = bdf({0xC6: (3, 0)}, "Mine-1")
    assert "--charset cp1252" in refusal(saved(content))
    assert "--charset 'nope'" in refusal(saved(content), "--charset", "nope")
    assert "Ж" in font(content, "--charset", "cp1251")


def test_a_thai_mark_stands_on_the_letter_before_it(font):
    thai = font(bdf({0xA1: (1, 0), 0xD4: (1, 2)}, "TIS620-0"))
    assert drawn(thai, "กิก") == ["#...", "....", "#.#.", "...."]


@pytest.mark.parametrize(
    "save",
    [
        gzip.compress,
        lambda content: gzip.compress(pcf(65, "ISO8859-1")),
        lambda content: content.replace(b"ENDFONT", b""),
        lambda content: b"COMMENT a long licence\n" * 5000 + content,
        lambda content: b"/* a licence */\n" + content,
    ],
)
def test_ways_that_fonts_come(font, save):
    assert drawn(font(save(bdf({65: (3, 0)}))), "A") == BAR


def test_a_zipped_font_s_result_has_the_font_s_name(saved):
    source = saved(gzip.compress(bdf({65: (3, 0)})), "six.bdf.gz")
    assert main(["convert", str(source)]) == 0
    assert source.with_name("six.ledfont").exists()


def test_a_font_cut_between_glyphs_is_refused(saved, refusal):
    content = bdf({65: (3, 0), 66: (3, 0)}).rpartition(b"STARTCHAR")[0]
    assert "1 of 2 glyphs" in refusal(saved(content))


def test_with_no_ascent_or_descent_the_boxes_give_the_line(font):
    content = bdf({65: (3, 0)}, ascent=0, descent=0)
    assert drawn(font(content), "A") == ["..", *BAR, ".."]
    assert drawn(font(content.replace(b"1 6 0 -2", b"0 0 0 0")), "A") == BAR[:3]


@pytest.mark.parametrize("truetype", [True, False])
def test_a_font_drawn_as_pixels_keeps_them_at_any_height(font, truetype):
    letters = ["#...###.", "#....#..", "#....#..", "#....#..", "###..#.."]
    content = outline(PIXELS, truetype)
    assert drawn(font(content, "--height", "7"), "LT") == ["." * 8, *letters, "." * 8]
    doubled = ["".join(2 * dot for dot in line) for line in letters for _ in range(2)]
    assert drawn(font(content, "--height", "10"), "LT") == doubled


@pytest.mark.parametrize("height", [8, 13, 32])
def test_an_outline_font_fills_the_height_with_what_is_kept(font, height):
    for string, options in ("1j", ()), ("1", ("--chars", "1")):
        lines = drawn(font(outline(SMOOTH), "--height", str(height), *options), string)
        assert len(lines) == height
        assert sum("#" in line for line in lines) >= height - 1


def test_chinese_is_no_wider_than_its_line_is_high(font):
    square = font(outline({"中": [(0, 0, 333, 517)]}), "--height", "16")
    assert text.measure("中中", square) == (16, 16)  # each is half an em


def test_a_collection(font, saved, refusal):
    collection, file = TTCollection(), io.BytesIO()
    collection.fonts = [TTFont(io.BytesIO(outline(glyphs))) for glyphs in (PIXELS, SMOOTH)]
    collection.save(file)
    assert "L" in font(file.getvalue(), "--height", "8")
    assert "j" in font(file.getvalue(), "--height", "8", "--face", "1")
    assert "use 0 to 1" in refusal(saved(file.getvalue()), "--face", "2")


def test_mistakes_are_named(saved, refusal):
    assert "add --height" in refusal(saved(outline(PIXELS)))
    assert "no glyph for 'x'" in refusal(saved(outline(PIXELS)), "--height", 8, "--chars", "x")
    assert "damaged" in refusal(saved(outline(PIXELS)[:100]), "--height", 8)
    assert "one size is 4" in refusal(saved(bdf({65: (3, 0)})), "--height", 8)
    assert "one size is 4" in refusal(saved(pcf(65, "ISO8859-1")), "--height", 8)
    assert "it is not a PNG" in refusal(saved(b"Dear reader"))
