import ast
import random

import pytest

from compiled import run_micropython
from ledchain import colours, effects, layouts
from ledchain.effects import NAMES, Effect, _recipes
from ledchain.layouts import Canvas

SHAPES = {
    "strip": lambda: Canvas(24),
    "column": lambda: Canvas(1, 24),
    "matrix": lambda: Canvas(8, 6),
    "solid": lambda: layouts.points(
        Canvas(48), [(n * 7 % 11, n / 3, n * 5 % 9) for n in range(48)]
    ),
}


def film(display, name, frames=30, ms=100, change=None, **options):
    random.seed(0)
    drawn = []
    display._roots[0]._driver.ticks_ms = lambda: ms * len(drawn)
    effect = Effect(display, name, **options)
    for option, value in (change or {}).items():
        setattr(effect, option, value)
    for _ in range(frames):
        effect.step()
        drawn.append(tuple(display[:]))
    return drawn


def test_every_effect_is_listed_once_in_order():
    recipes = {name for name, each in vars(_recipes).items() if isinstance(each, tuple)}
    classes = {name.lower() for name in dir(effects) if name.istitle() and name[0] != "_"}
    assert list(NAMES) == sorted(recipes | classes - {"effect", "crossfade", "playlist", "pacer"})
    assert len(NAMES) >= 30


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("shape", SHAPES)
def test_each_is_bright_and_moves_on_each_shape(name, shape):
    drawn = film(SHAPES[shape](), name, 50)
    assert max(max(pixel) for frame in drawn for pixel in frame) > 150
    assert len(set(drawn)) > 1


@pytest.mark.parametrize("name", NAMES)
def test_each_draws_on_the_least_of_displays(name):
    for places in ([(0, 0)], [(3, 3, 3)] * 2, [(0, 0), (1, 0)], [(0, 0, 0), (0, 0, 1)]):
        assert len(film(layouts.points(Canvas(len(places)), places), name, 2, speed=0.05)) == 2
    assert len(film(Canvas(1), name, 2, speed=8)) == 2


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("given", [0x00FF00, [0, 0x008000, 0x00FF00], {9: 0x002000, 99: 0x00FF00}])
def test_each_takes_colours_in_the_same_way(name, given):
    drawn = film(Canvas(8, 6), name, colours=given)
    pixels = {pixel for frame in drawn for pixel in frame}
    assert len(pixels) > 1
    assert any(green > 2 * red for red, green, _ in pixels)
    assert all(red == blue == 0 for red, _, blue in pixels) or name == "stars"  # which are white
    assert drawn == film(Canvas(8, 6), name, change={"colours": given})


@pytest.mark.parametrize("name", NAMES)
def test_none_brings_its_own_colours_back(name):
    back = film(Canvas(8, 6), name, 9, colours="Forest", change={"colours": None})
    assert back == film(Canvas(8, 6), name, 9) != film(Canvas(8, 6), name, 9, colours="forest")


def test_a_palette_may_be_named_or_ready_made():
    assert film(Canvas(9), "lava", 2, colours="ice") == film(
        Canvas(9), "lava", 2, colours=colours.ICE
    )
    ready = film(Canvas(9), "rainbow", 2, colours=colours.Palette([0, 255]))
    assert ready == film(Canvas(9), "rainbow", 2, colours=[0, 255])


@pytest.mark.parametrize("name", sorted(set(NAMES) - {"comet", "twinkle"}))
def test_twice_the_speed_takes_half_the_frames(name):
    usual, double = (film(Canvas(30, 3), name, 24 // n, speed=n) for n in (1, 2))
    assert len(set(double)) > 1
    assert double[-1] in usual[-2:]


@pytest.mark.parametrize("name", NAMES)
def test_each_knob_changes_the_picture_within_its_range(name):
    effect = Effect(Canvas(8, 6), name)
    assert effect.knobs.keys() == effect.ranges.keys()
    for knob, (least, most) in effect.ranges.items():
        assert least <= effect.knobs[knob] <= most
        high = film(Canvas(8, 6), name, 30, **{knob: most})
        assert high == film(Canvas(8, 6), name, 30, change={knob: most})
        assert high != film(Canvas(8, 6), name, 30, **{knob: least})


@pytest.mark.parametrize("name", ["Breathe", "Chase", "Comet", "Fire", "Plasma", "Twinkle", "Wipe"])
def test_a_class_looks_the_same_by_name(name):
    random.seed(0)
    effect = getattr(effects, name)(canvas := Canvas(8, 6))
    assert [effect.step() or tuple(canvas[:]) for _ in range(30)] == film(Canvas(8, 6), name)


def test_a_bad_value_is_refused_and_the_effect_goes_on():
    effect = Effect(Canvas(8), "ocean", "ice", zoom=2)
    effect.zoom = 99
    with pytest.raises(ValueError, match=r"zoom=99: use a number from 0\.5 to 6"):
        effect.step()
    with pytest.raises(TypeError, match="colour='red'"):
        effect.colours = ["red"]
    effect.step()
    assert (effect.knobs, effect.colours) == ({"zoom": 2}, "ice")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("fyre", {}, "name='fyre': use one of aurora, balls"),
        (effects.Fire, {}, "name=<class"),
        ("fire", {"zoom": 2}, "no knob called zoom: use colours, speed, height"),
        ("rain", {"density": 2}, "density=2"),
        ("rain", {"speed": 0}, "speed=0"),
        ("rain", {"colours": "reed"}, "use one of AURORA"),
        ("rain", {"colours": "palettes"}, "use one of AURORA"),
        ("comet", {"colours": []}, "0 items"),
    ],
)
def test_bad_arguments(name, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Effect(Canvas(8), name, **options)


LARGE = """
from ledchain import effects, layouts
tree = layouts.points(layouts.Canvas(300), [(n * 7 % 41, n / 5, n * 11 % 37) for n in range(300)])
pictures = {}
for name in effects.NAMES:
    for display in (layouts.Canvas(900), layouts.Canvas(128, 4), tree):
        pattern = effects.Effect(display, name)._inner
        for t in (3, 41) if hasattr(pattern, "draw") else ():
            pattern.draw(t)
            pictures[name, len(display), t] = bytes(display._canvas)
"""


def test_fixed_point_draws_the_same_on_large_displays():
    here = {}
    exec(LARGE, here)
    there = ast.literal_eval(run_micropython(LARGE + "print(pictures)"))
    assert there.keys() == here["pictures"].keys()
    shares_wrong = {
        key: sum(abs(a - b) > 24 for a, b in zip(picture, there[key], strict=True)) / len(picture)
        for key, picture in here["pictures"].items()
    }
    assert {key: share for key, share in shares_wrong.items() if share > 0.02} == {}


def test_a_class_that_was_chosen_by_name_is_not_kept(monkeypatch):
    monkeypatch.delitem(vars(effects), "Fire", raising=False)
    effects.Effect(layouts.Canvas(4, 1), "fire").step()
    assert "Fire" not in vars(effects)
