import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain import layouts, text
from ledchain.layouts import Canvas


def test_text_is_drawn_from_its_top_left(art):
    canvas = Canvas(16, 8)
    assert canvas.text("Hé!", 1, 1, (1, 2, 3)) == 14
    assert art(canvas) == [
        "................",
        ".#...#...#..#...",
        ".#...#..#...#...",
        ".#...#......#...",
        ".#####..##..#...",
        ".#...#.####.#...",
        ".#...#.#........",
        ".#...#..###.#...",
    ]
    assert canvas[1, 1] == (1, 2, 3)


def test_only_the_ink_is_drawn_and_white_is_kept():
    canvas = Canvas(3, 5, channels=4)
    canvas.fill(0x000009)
    canvas.text("0", 0, 0, (0, 0, 0, 255), font=text.SMALL)
    assert canvas[0, 1] == (0, 0, 0, 255)
    assert canvas[1, 1] == (0, 0, 9, 0)


def test_lines_move_apart_for_accents(art):
    assert text.measure("E\r\nE", text.SMALL) == (3, 11)
    assert text.measure("E\nË", text.SMALL) == (3, 13)
    canvas = Canvas(3, 13)
    canvas.text("E\nË", font=text.SMALL)
    assert art(canvas)[4:9] == ["###", "...", "#.#", "...", "###"]


@pytest.mark.parametrize("string", ["H", "Größe 10", "two\nlong lines"])
def test_measure_is_the_box_of_the_ink(string, art):
    canvas = Canvas(60, 20)
    canvas.text(string)
    rows = [row.rstrip(".") for row in art(canvas)]
    height = max(y for y, row in enumerate(rows) if row) + 1
    assert text.measure(string) == (max(map(len, rows)), height)


def test_nothing_has_no_width_and_a_tab_is_a_space():
    assert text.measure("") == (0, 7)
    assert text.measure("a\tb") == text.measure("a b")


@settings(max_examples=60)
@given(st.integers(-25, 10), st.integers(-16, 6))
def test_clipped_text_is_a_window_on_the_whole(x, y):
    whole, part = Canvas(60, 40), Canvas(9, 5)
    whole.text("Åg%W\nmß", 30 + x, 20 + y)
    part.text("Åg%W\nmß", x, y)
    assert part[:] == [whole[30 + at % 9, 20 + at // 9] for at in range(45)]


@pytest.mark.parametrize("place", [(2**32, 0), (0, -(2**32)), (10**30, -(10**30)), (1e30, 0)])
def test_far_away_text_draws_nothing(place):
    canvas = Canvas(8, 8)
    canvas.text("far", *place)
    assert not any(canvas._canvas)


def test_a_segment_keeps_text_to_itself(art):
    canvas = Canvas(8)
    layouts.segment(canvas, 2, 5).text("ZZ", -1, 0)
    assert art(canvas) == ["..###..."]


def test_the_glyph_cache_stays_small():
    assert text.measure("".join(map(chr, range(0x4E00, 0x5000))))[0] == 512 * 6 - 1
    assert len(text.STANDARD._cache) < 120


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"string": 42}, TypeError, "string=42"),
        ({"string": b"x"}, TypeError, "use a str"),
        ({"x": "1"}, TypeError, "x='1'"),
        ({"y": float("nan")}, ValueError, "y=nan"),
        ({"colour": "red"}, TypeError, "colour='red'"),
        ({"font": "small"}, TypeError, "text.SMALL"),
    ],
)
def test_a_bad_argument_is_named_and_changes_nothing(arguments, error, words):
    canvas = Canvas(8, 8)
    with pytest.raises(error, match=words):
        canvas.text(**{"string": "A"} | arguments)
    assert not any(canvas._canvas)
