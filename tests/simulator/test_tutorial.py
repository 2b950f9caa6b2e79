"""The programs of the tutorial and the recipes. test_examples.py runs the lamp's own tests."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PICO = ROOT / "examples" / "pico"
both_runtimes = pytest.mark.parametrize(
    "led_board", [{"runtime": "micropython"}, {"runtime": "circuitpython"}], indirect=True
)


@pytest.mark.parametrize("path", sorted(PICO.glob("*.py")), ids=lambda path: path.stem)
def test_a_page_prints_the_file_as_it_is(path):
    pages = "".join((ROOT / "docs" / f).read_text("utf-8") for f in ("tutorial.md", "recipes.md"))
    code = path.read_text("utf-8").partition('"""\n\n')[2]
    assert f"```python\n# {path.name}\n{code}```" in pages


def test_the_clock_has_time_date_and_seconds_inside_its_edges(led_board):
    [clock] = led_board.run(PICO / "clock.py", frames=2)
    rows = clock.picture.split()
    time, date, bar = (set("".join(band)) - {"."} for band in (rows[:18], rows[18:29], rows[29:]))
    assert len(time) == 1
    assert (date, bar) == ({"C"}, {"B"})
    assert {row[0] + row[-1] for row in rows} == {".."}


@both_runtimes
def test_the_room_has_two_zones(led_board):
    [room] = led_board.run(PICO / "room.py", seconds=1)
    [(red, green, blue)] = set(room.pixels[:80])
    assert red > green > blue > red / 8  # a warm white, and not an orange
    assert room.picture.strip()[80:] == "B" * 40


@both_runtimes
def test_the_message_scrolls_under_the_heading(led_board):
    [sign] = led_board.run(PICO / "shop_sign.py", frames=20)
    rows = sign.picture.split()
    assert all("#" in row for row in rows[:7])
    assert "#" in "".join(row[44:] for row in rows[9:])
    assert "#" not in "".join(row[:40] for row in rows[7:])
