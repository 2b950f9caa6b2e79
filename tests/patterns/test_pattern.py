"""`Pattern`, its words, its errors, and layouts of points."""

import itertools
import math
import statistics
import time

import pytest

from compiled import NO_PINS, run_micropython
from ledchain import Strip, colours, layouts
from ledchain import patterns as w
from ledchain.patterns import Pattern, rgb

GREYS = [0, 0xFFFFFF]


def reds(display):
    return [pixel[0] for pixel in display[:]]


@pytest.mark.parametrize(
    ("value", "wanted"),
    [
        (w.wave(0.1), (1 + math.sin(0.2 * math.pi)) / 2),
        (w.triangle(1.125), 0.25),
        (w.square(-0.8, 0.25), 1),
        (w.square(0.6), 0),
        (w.fraction(-0.25), 0.75),
        (w.floor(-0.25), -1),
        (w.smoothstep(3, 1, 2.5), 0.15625),
        (w.mix(2, 6, 0.25), 3),
        (w.clamp(7, 2, 5), 5),
        (w.minimum(3, 1, 2) + w.maximum(3, 1, 20), 21),
        (w.distance(2, 3, 6), 7),
        (w.angle(0, -2), 0.75),
        (w.sqrt(-1), 0),
        (w.where(2 < 1, 3, 4), 4),
        (w.hsv(1.5, 0.5, 0.8).channels, (0.4, 0.8, 0.8, 0)),
        ((rgb(2, -1, 0.5) * 0.5 + rgb(0x0000FF)).channels, (0.5, 0, 1.25, 0)),
    ],
)
def test_words_take_plain_numbers(value, wanted):
    assert value == pytest.approx(wanted)


def test_random_is_even_and_neighbours_are_unrelated():
    for values in ([w.random(n) for n in range(4000)], [w.random(7, n) for n in range(4000)]):
        tenths = [sum(int(10 * value) == tenth for value in values) for tenth in range(10)]
        assert min(tenths) > 330 and max(tenths) < 470
        assert abs(statistics.correlation(values[1:], values[:-1])) < 0.06


def test_noise_is_smooth_and_fills_its_range():
    values = [w.noise(n / 50, n / 130, -n / 70) for n in range(-5000, 5000)]
    assert max(abs(a - b) for a, b in itertools.pairwise(values)) < 0.05
    assert 0 <= min(values) < 0.1 and 0.9 < max(values) <= 1


def test_knobs_colours_and_defaults_change_without_calling_the_function_again():
    calls, canvas = [], layouts.Canvas(2)

    def glow(p, level=0.2, *, slope=0, label="text"):
        calls.append(label)
        return level + slope * p.index

    effect = Pattern(canvas, glow, GREYS, slope=0.4)
    effect.draw(0)
    assert (reds(canvas), effect.knobs) == ([51, 153], {"level": 0.2, "slope": 0.4})
    effect.level, effect.colours = 0, colours.Palette(GREYS[::-1])
    effect.draw(0)
    assert (reds(canvas), calls) == ([255, 153], ["text"])
    effect.level = "high"
    with pytest.raises(TypeError, match="level='high': use a number"):
        effect.draw(0)


def test_step_follows_the_clock_and_speed_with_no_jump(either_board):
    strip = Strip(2, 1)
    effect = Pattern(strip, lambda p: rgb(p.t / 2.55, 0, 0))
    seen = []
    for speed in (1, 2, -1, 0):
        effect.step()
        seen += reds(strip)
        effect.speed = speed
        time.sleep(0.5)
    effect.step()
    assert seen + reds(strip) == pytest.approx([0, 50, 150, 100, 100], abs=1)


@pytest.mark.parametrize("t", [0, 3, 0.75, -0.25, -2.0, 1e-30, 2592000.3, 999999999.5])
def test_draw_takes_any_time(t):
    canvas = layouts.Canvas(1)
    Pattern(canvas, lambda p: rgb(w.fraction(p.t / 4), 0, 0)).draw(t)
    assert reds(canvas)[0] == pytest.approx(255 * (t / 4 % 1), abs=1)


def test_a_palette_keeps_its_white():
    canvas = layouts.Canvas(1, channels=4)
    Pattern(canvas, lambda p: p.palette(p.x) / 2, [(0, 0, 20, 200)]).draw(0)
    assert canvas[0] == (0, 0, 10, 100)


MISTAKES = [
    ("1 if p.x > 0.5 else 0", "use where(condition, a, b)"),
    ("1 if p.y > 0.5 else 0", "use where(condition, a, b)"),  # though it is fixed on a strip
    ("max(p.x, 0.2)", "maximum()"),
    ("math.sin(p.x)", "wave() for math.sin()"),
    ("int(p.t)", "floor() for int()"),
    ("None", "returned None: use `return` with rgb()"),
    ("(p.x, 0, 0)", "returned a tuple"),
    ("0xFF0000", "rgb()"),
    ("p.x * 0xFF0000", "rgb(0xRRGGBB) for a colour"),
    ("p.x ** 2.2", "whole power"),
    ("p.x > 0 & p.x < 1", "use brackets"),
    ("wave(hsv(p.x))", "a colour in place of a number"),
    ("noise(p.x, octaves=9)", "from 1 to 6"),
    ("sum([wave(p.x * n) for n in range(200)])", "use fewer octaves"),
]
TRY = """
import math
from ledchain import layouts
from ledchain.patterns import *
for source in {}:
    try:
        Pattern(layouts.Canvas(4), eval("lambda p: " + source))
        print("no error")
    except (TypeError, ValueError) as error:
        print(error)
"""


def check_mistakes(run, mistakes):
    lines = run(TRY.format([source for source, _ in mistakes])).splitlines()
    for (source, cure), line in zip(mistakes, lines, strict=True):
        assert cure in line, source


def test_mistakes_name_the_cure(capsys):
    check_mistakes(lambda code: exec(code, {}) or capsys.readouterr().out, MISTAKES)
    backwards = [("0.5 < p.x", "use `p.x > 0.5`")]
    check_mistakes(lambda code: run_micropython(NO_PINS + code), MISTAKES + backwards)


def test_mistakes_name_the_cure_on_firmware(newest_pico):
    check_mistakes(newest_pico.run, [*MISTAKES[:-1], ("0.5 < p.x", "use `p.x > 0.5`")])


def test_a_closed_display_is_refused():
    with layouts.Canvas(2) as canvas:
        effect = Pattern(canvas, lambda p: p.x)
    with pytest.raises(ValueError, match="closed"):
        effect.step()


@pytest.mark.parametrize(
    ("up", "positions"),
    [
        ("-y", [(5, 10, 1), (6, 6, 3)]),
        ("y", [(0, -2, 0), (0.5, 0, 1)]),
        ("z", [(0, 0, 0), (10, 20, 40)]),
    ],
)
def test_points_are_scaled_and_turned_so_that_y_is_down(up, positions):
    canvas = layouts.Canvas(2)
    tree = layouts.points(canvas, positions, up=up)
    bottom, top = tree._describe()["places"]
    assert bottom + top == pytest.approx((0, 1, 0, 0.25, 0, 0.5), abs=1e-4)
    Pattern(tree, lambda p: rgb(p.y, p.x, p.depth)).draw(0)
    assert canvas[:] == [(255, 0, 128), (0, 64, 128)]


def test_points_show_through_a_layout_and_close_it():
    canvas = layouts.Canvas(3)
    with layouts.points(layouts.mirror(canvas), [(0, 0), (1, 0), (4, 0)]) as line:
        Pattern(line, lambda p: p.x, GREYS).draw(0)
        line.show()
        assert reds(canvas) == [255, 64, 0]
    with pytest.raises(ValueError, match="closed"):
        canvas.show()


@pytest.mark.parametrize(
    ("positions", "up", "cure"),
    [
        ([(0, 0)], "z", "use 2, one for each pixel"),
        ([(0, 0), (1,)], "z", r"use \(x, y\) or"),
        ([(0, 0), (1, math.nan)], "z", "use a number"),
        (None, "z", "use a list"),
        ([(0, 0), (1, 1)], "x", "use '-y'"),
    ],
)
def test_bad_points_are_refused(positions, up, cure):
    with pytest.raises((TypeError, ValueError), match=cure):
        layouts.points(layouts.Canvas(2), positions, up=up)
