import io

import pytest

from ledchain import text
from ledchain.layouts import Canvas
from ledchain_cli.main import main

SAMPLE = "Lj→🙂?"
PICTURE = [
    "................#.#.....",
    "#............#......###.",
    "#..#.##########.#.#.#.#.",
    "##.#.........#...#..###.",
    "..#.....................",
]


def lit(canvas):
    return ["".join(".#"[any(canvas[x, y])] for x in range(24)) for y in range(5)]


@pytest.fixture
def bdf(golden):
    return (golden / "tiny.bdf").read_text()


@pytest.fixture
def convert(tmp_path):
    def convert(content, *options):
        (tmp_path / "A.BDF").write_bytes(content)
        assert main(["convert", str(tmp_path / "A.BDF"), *options]) == 0
        return (tmp_path / "A.ledfont").read_bytes()

    return convert


def test_version_1_font_works_wherever_a_built_in_one_does(golden):
    drawn, scrolled = Canvas(24, 5), Canvas(24, 5)
    with text.Font(golden / "v1.ledfont") as font:
        drawn.text(SAMPLE, 0, 1, font=font)
        assert text.measure(SAMPLE, font) == (24, 4)
        marquee = text.Marquee(scrolled, SAMPLE, y=1, font=font, speed=24)
    marquee.step()
    assert lit(drawn) == lit(scrolled) == PICTURE


@pytest.mark.parametrize(
    "save",
    [
        lambda bdf: bdf.encode(),
        lambda bdf: bdf.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda bdf: bdf.replace("\n", "\r").encode("utf-16"),
        lambda bdf: bdf.replace("\n", " \n\n").replace(" ", "\t").rstrip().encode(),
        lambda bdf: bdf.replace("Drawn", "© Dessiné…").encode("cp1252"),
        lambda bdf: bdf.replace("FFC0", "ffc00000").replace("2.1", "2.2").encode(),
        lambda bdf: bdf.replace("DWIDTH 3 0", "").replace("CHARS 4", "DWIDTH 3 0").encode(),
    ],
)
def test_a_font_converts_the_same_however_it_was_saved(golden, bdf, convert, save):
    assert convert(save(bdf)) == (golden / "v1.ledfont").read_bytes()


def test_a_legacy_character_set_becomes_unicode(bdf, convert):
    bdf = bdf.replace("ISO10646", "ISO8859").replace('"1"', '"2"').replace("ING 76", "ING 163")
    font = text.Font(io.BytesIO(convert(bdf.encode())))
    assert "Ł" in font
    assert "£" not in font


def test_chars_keeps_only_those_and_the_font_s_own_stand_in(bdf, convert):
    bdf = bdf.replace("ENDPROP", "DEFAULT_CHAR 8594\nENDPROP")
    font = text.Font(io.BytesIO(convert(bdf.encode(), "--chars", "L")))
    assert [character in font for character in "Lj→"] == [True, False, False]
    assert text.measure("j", font) == (11, 4)


def test_the_bounding_box_serves_where_there_is_no_ascent(bdf, convert):
    assert text.Font(io.BytesIO(convert(bdf.replace("FONT_ASCENT 3", "").encode()))).height == 5


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("ENDCHAR\nENDFONT", "", "cut short"),
        ("C0\nENDCHAR", "C0", "line 13: this glyph has no ENDCHAR"),
        ("FFC0", "FF", "needs 3 BITMAP rows"),
        ("FFC0", "FFGG", "in hex"),
        ("80\n80\n", "80\n", "line 13: this glyph needs 3 BITMAP rows"),
        ("BBX 2 3 0 0", "BBX 2 three 0 0", "line 17: BBX needs 4 whole numbers"),
        ("BBX 2 3 0 0", "BBX 99999999 3 0 0", "too big"),
        ("BBX 2 3 0 0", "BBX -2 3 0 0", "negative"),
        ("ENCODING 76", "", "has no ENCODING"),
        ("FONT_ASCENT 3", "FONT_ASCENT 300", "301 pixels high"),
        ("SIZE 4 75 75", "SIZE 4 75 75 4", "grey levels"),
        ("ISO10646", "KLINGON", "export it as Unicode"),
    ],
)
def test_a_damaged_font_is_refused(bdf, tmp_path, refusal, old, new, words):
    (tmp_path / "a.bdf").write_text(bdf.replace(old, new))
    assert words in refusal(tmp_path / "a.bdf")


def test_options_that_cannot_be_met_are_refused(bdf, tmp_path, refusal):
    (tmp_path / "a.bdf").write_text(bdf)
    assert "no glyph for 'x'" in refusal(tmp_path / "a.bdf", "--chars", "Lx")
    assert "--size does not apply" in refusal(tmp_path / "a.bdf", "--size", "8x8")
