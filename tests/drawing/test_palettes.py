import pytest

from ledchain import colours, effects
from ledchain.colours import Palette, from_fastled
from ledchain.layouts import Canvas

STOPS = {0: 0x000000, 128: 0xFF0000, 255: 0xFFFFFF}


def test_stops_lie_at_their_positions_and_the_ends_hold():
    palette = Palette({200: 0x0000C8, 100: 0x000064, 210: (0, 0, 200, 50)})
    assert [palette[at] for at in range(201)] == [100] * 100 + list(range(100, 201))
    assert [palette[at] for at in (205, 210, 255)] == [(0, 0, 200, w) for w in (25, 50, 50)]


def test_without_smoothing_a_stop_lasts_until_the_next():
    palette = Palette({3: 1, 10: 2, 255: 3}, smooth=False)
    assert [palette[at] for at in range(256)] == [1] * 10 + [2] * 245 + [3]
    assert {Palette({9: 7})[at] for at in range(256)} == {7}


@pytest.mark.parametrize(
    "gradient",
    [
        [(0, 0, 0, 0), (128, 255, 0, 0), (255, 255, 255, 255)],
        (0, 0, 0, 0, 128, 255, 0, 0, 255, 255, 255, 255),
        bytes((0, 0, 0, 0, 128, 255, 0, 0, 255, 255, 255, 255)),
    ],
)
def test_a_pasted_gradient(gradient):
    assert from_fastled(gradient) == STOPS


def test_two_stops_in_one_place_make_an_edge():
    palette = Palette(from_fastled([0, 0, 0, 1, 99, 0, 0, 1, 99, 0, 0, 9, 255, 0, 0, 9]))
    assert [palette[at] for at in range(256)] == [1] * 100 + [9] * 156


def test_four_numbers_are_still_rgbw():
    assert Palette([(0, 0, 0, 0), (128, 255, 0, 9)])[255] == (128, 255, 0, 9)


@pytest.mark.parametrize("name", ["Fire", "Plasma"])
def test_effects_take_stops(name):
    effect = getattr(effects, name)(canvas := Canvas(16, 16), {0: 0x00FF00, 128: 0x0000FF})
    for _ in range(20):
        effect.step()
    assert {red for red, _, _ in canvas[:]} == {0}
    assert (0, 0, 255) in canvas[:]
    assert len(set(canvas[:])) > 20


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Palette({}), "0 items"),
        (lambda: Palette({256: 1}), "position=256"),
        (lambda: Palette({0.5: 1}), "position=0.5: use a whole number from 0 to 255"),
        (lambda: Palette({0: "red"}), "colour='red'"),
        (lambda: effects.Twinkle(Canvas(3), STOPS), "use a list"),
        (lambda: from_fastled("0, 0, 0, 0"), "use a list"),
        (lambda: from_fastled([0, 1, 2]), "3 numbers: use four"),
        (lambda: from_fastled([(0, 1, 2)] * 4), r"number=\(0, 1, 2\)"),
        (lambda: from_fastled([0, 1, 2, 256]), "256"),
        (lambda: from_fastled([9, 0, 0, 0, 8, 0, 0, 0]), "in order"),
    ],
)
def test_bad_stops(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_twenty_different_palettes_are_listed():
    lists = {name for name in dir(colours) if isinstance(getattr(colours, name), tuple)}
    assert lists - {"PALETTES", "NUMBERS"} == set(colours.PALETTES)
    assert len({getattr(colours, name) for name in colours.PALETTES}) == 20
    assert not hasattr(colours, "FORREST")


def test_a_board_takes_them_from_its_shelf(newest_pico):
    pico = newest_pico
    pico.run("from ledchain import colours\nfrom ledchain.colours import FOREST, from_fastled")
    assert pico.evaluate("[FOREST, colours.PALETTES]") == [colours.FOREST, colours.PALETTES]
    assert pico.evaluate("FOREST is colours.FOREST and not hasattr(colours, 'FORREST')")
    pico.run("palette = colours.Palette(from_fastled([0, 0, 0, 0, 128, 255, 0, 0]))")
    assert pico.evaluate("[palette[at] for at in (64, 128, 255)]") == [0x800000] + [0xFF0000] * 2
