import random
from itertools import pairwise

import pytest

from ledchain import Strip, effects
from ledchain.layouts import Canvas
from ledchain_mocks import VirtualBoard

NAMES = ["Rainbow", "Comet", "Fire", "Twinkle", "Plasma", "Breathe", "Chase", "Wipe"]


@pytest.fixture(autouse=True)
def seeded():
    random.seed(0)


def frames(name, canvas, count, *arguments, **options):
    effect = getattr(effects, name)(canvas, *arguments, **options)
    return [effect.step() or canvas[:] for _ in range(count)]


def light(pixels):
    return sum(map(sum, pixels))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("size", [(1, 1), (2, 1), (1, 7), (2, 2), (170, 1), (9, 5)])
def test_an_effect_lights_and_moves_at_any_size_with_one_show_a_step(name, size):
    canvas, shown = Canvas(*size), []
    canvas._post = lambda: shown.append(canvas[:])
    canvas.auto_write = True
    drawn = frames(name, canvas, 80)
    assert shown == drawn
    assert any(map(light, drawn))
    assert len({tuple(frame) for frame in drawn}) > 1 or (name, size) == ("Comet", (1, 1))


def test_rainbow_speed():
    drawn = frames("Rainbow", Canvas(8), 3, speed=-32)
    assert drawn[2] == drawn[0][-2:] + drawn[0][:-2]


@pytest.mark.parametrize("name", ["Rainbow", "Chase"])
@pytest.mark.parametrize("speed", [-0.001, 0, 0.001])
def test_only_a_speed_of_zero_stands_still(name, speed):
    drawn = frames(name, Canvas(8), 300, speed=speed)
    assert (drawn[0] == drawn[-1]) == (speed == 0)


@pytest.mark.parametrize("speed", [0.3, 1, 7])
def test_a_comet_visits_every_pixel_and_its_tail_fades(speed):
    drawn = frames("Comet", Canvas(30), round(70 / speed), 0xFF0000, speed=speed, tail=8)
    assert all((255, 0, 0) in history for history in zip(*drawn, strict=True))
    reds = [red for red, _, _ in next(frame for frame in drawn if frame[29][0])]
    assert reds == sorted(reds)
    assert reds[10] < 8 < reds[24]


@pytest.mark.parametrize(
    ("tail", "speed"), [(4, 0.01), (30, 0.05), (30, 1), (100, 1), (300, 1), (300, 9), (900, 2)]
)
@pytest.mark.parametrize("colour", [0xFFFFFF, 0x000010, (0, 0, 0, 90)])
def test_a_comet_is_as_long_as_its_tail(tail, speed, colour):
    canvas = Canvas(2 * tail, channels=4)
    comet = effects.Comet(canvas, colour, tail=tail, speed=speed)
    while not any(canvas[-1]):
        comet.step()
    levels = [max(pixel) for pixel in canvas[:]]
    assert sum(level > 0 for level in levels) >= 0.93 * tail  # a dim one goes in sixteenths
    assert sum(level > max(levels) / 16 for level in levels) <= 1.1 * tail + 1


def test_a_breath_rises_to_its_colour_and_falls_to_black():
    drawn = [frame[0] for frame in frames("Breathe", Canvas(2, channels=4), 120, (200, 0, 9, 100))]
    assert (drawn[59], drawn[119]) == ((200, 0, 9, 100), (0, 0, 0, 0))
    assert drawn[:60] == sorted(drawn[:60])
    assert drawn[60:] == sorted(drawn[60:], reverse=True)


@pytest.mark.parametrize(("size", "gap"), [(1, 1), (2, 4), (3, 4), (1, 32), (31, 32), (32, 1)])
@pytest.mark.parametrize("speed", [1, -1])
def test_a_chase_keeps_its_size_and_gap(size, gap, speed):
    drawn = frames("Chase", Canvas(70, 2), 70, 1, size=size, gap=gap, speed=speed)
    for n, frame in enumerate(drawn):
        row = [int((x - n * speed) % (size + gap) < size) for x in range(70)]
        assert [blue for _, _, blue in frame] == 2 * row


def test_a_wipe_covers_one_colour_with_the_next():
    drawn = frames("Wipe", Canvas(3), 7, [1, 2], speed=1)
    blues = ["".join(str(blue) for _, _, blue in frame) for frame in drawn]
    assert blues == ["100", "110", "111", "211", "221", "222", "122"]


OPTIONS = {
    "Rainbow": dict(speed=-9),
    "Comet": dict(colour=0xFF0000, tail=2, speed=3),
    "Fire": dict(colours=(0, 0x0000FF), height=0.2),
    "Twinkle": dict(colours=(0x00FF00,), speed=3),
    "Plasma": dict(colours=(0, 255, 0), speed=-4),
    "Breathe": dict(colour=0x0000FF, speed=5),
    "Chase": dict(colour=0x0000FF, size=3, gap=1, speed=2),
    "Wipe": dict(colours=(7, 9), speed=3),
}


@pytest.mark.parametrize(("name", "option"), [(n, o) for n in NAMES for o in OPTIONS[n]])
def test_an_option_can_be_changed_later(name, option):
    def run(change, **options):
        random.seed(0)
        effect = getattr(effects, name)(canvas := Canvas(9, 6), **options)
        if change:
            setattr(effect, option, value)
            with pytest.raises((TypeError, ValueError), match=option.removesuffix("s")):
                setattr(effect, option, "fast")
            assert getattr(effect, option) == value
        return [effect.step() or canvas[:] for _ in range(12)]

    value = OPTIONS[name][option]
    assert run(True) == run(False, **{option: value}) != run(False)


def test_a_change_of_speed_makes_no_jump():
    canvas = Canvas(16, 16)
    plasma = effects.Plasma(canvas)
    for _ in range(50):
        plasma.step()
    plasma.speed = 0
    assert len({tuple(plasma.step() or canvas[:]) for _ in range(3)}) == 1
    assert canvas[:] == frames("Plasma", Canvas(16, 16), 51)[-1]


def test_fire_is_hottest_at_its_base_and_as_high_as_asked():
    def bands(canvas, **options):
        drawn = frames("Fire", canvas, 120, **options)[60:]
        return [sum(light(frame[at : at + 64]) for frame in drawn) for at in range(0, 256, 64)]

    rows, along = bands(Canvas(16, 16)), bands(Canvas(256))
    assert rows == sorted(rows)
    assert along == sorted(along, reverse=True)
    assert bands(Canvas(16, 16), height=0.3)[1] < rows[1] / 10


@pytest.mark.parametrize("size", [(30, 1), (300, 1), (1, 30), (8, 32)])
@pytest.mark.parametrize("height", [0.05, 0.5, 1, 2])
def test_flames_reach_their_height_at_any_size(size, height):
    drawn = frames("Fire", Canvas(*size), 160, [0, 255], height=height)[100:]
    lit = [sum(blue for _, _, blue in history) > 20 * 60 for history in zip(*drawn, strict=True)]
    assert 0.8 * min(1, height) <= sum(lit) / len(lit) <= height + 0.35


def test_stars_change_gently_and_never_repeat():
    drawn = frames("Twinkle", Canvas(40), 512, [0x0000FF])
    for history in zip(*drawn, strict=True):
        assert max(history) == (0, 0, 255)
        assert max(abs(a[2] - b[2]) for a, b in pairwise(history)) <= 48
    assert drawn[:256] != drawn[256:]


@pytest.mark.parametrize("count", [1, 8, 70])
@pytest.mark.parametrize("speed", [0.01, 0.1, 1, 8])
def test_as_many_stars_shine_at_any_speed_and_size(count, speed):
    canvas, lit = Canvas(count), []
    twinkle = effects.Twinkle(canvas, speed=speed)
    for frame in range(round(max(200, 256 / speed))):
        twinkle.step()
        if frame % max(1, round(2 / speed)) == 0:
            lit += [any(pixel) for pixel in canvas[:]]
    assert 0.25 < sum(lit[len(lit) // 2 :]) / (len(lit) / 2) < 0.6


def test_plasma_is_smooth_in_space_and_time():
    drawn = frames("Plasma", Canvas(32, 32), 12, [0, 255, 0])
    blues = [[blue for _, _, blue in frame] for frame in drawn]
    assert max(blues[0]) - min(blues[0]) > 200
    assert max(abs(a - b) for a, b in zip(blues[0], blues[0][32:], strict=False)) < 100
    for before, after in pairwise(blues):
        assert max(abs(a - b) for a, b in zip(before, after, strict=True)) < 40


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda d: effects.Fire([0] * 8), TypeError, "display="),
        (lambda d: effects.Fire(d, height=0), ValueError, "height=0"),
        (lambda d: effects.Fire(d, 0xFF0000), TypeError, "use a list of colours"),
        (lambda d: effects.Plasma(d, []), ValueError, "0 items: use 1 to 256"),
        (lambda d: effects.Twinkle(d, [1] * 5), ValueError, "5 items: use 1 to 4"),
        (lambda d: effects.Comet(d, "red"), TypeError, "colour='red'"),
        (lambda d: effects.Rainbow(d, speed="fast"), TypeError, "speed='fast'"),
        (lambda d: effects.Pacer(d, 0), ValueError, "fps=0"),
        (lambda d: effects.Snow(d), AttributeError, "Snow"),
    ],
)
def test_bad_arguments(make, error, message):
    with pytest.raises(error, match=message):
        make(Canvas(8))


class Clocked(Canvas):
    """Its time passes only in `hold`, and its ticks wrap as CircuitPython's do."""

    def __init__(self, ms=0):
        super().__init__(1)
        self.ms = ms
        self._driver.ticks_ms = lambda: self.ms % 2**29

    def hold(self, seconds):
        self.ms += round(1000 * seconds)


@pytest.mark.parametrize("start", [0, 2**29 - 500])
@pytest.mark.parametrize("fps", [0.5, 29.97, 30, 144, 1000])
def test_the_pacer_does_not_drift(start, fps):
    display = Clocked(start)
    pacer = effects.Pacer(display, fps)
    for frame in range(2000):
        pacer.wait()
        assert -1.001 < display.ms - start - 1000 * frame / fps < 0.001
        display.ms += random.randrange(int(1000 / fps))


def test_a_late_frame_moves_no_other_and_brings_no_burst():
    display, times = Clocked(), []
    pacer = effects.Pacer(display, 10)
    for work_ms in (130, 0, 450, 0, 2**28 + 44, 0, 0):
        pacer.wait()
        times.append(display.ms)
        display.ms += work_ms
    assert times == [0, 130, 200, 650, 700, 2**28 + 744, 2**28 + 844]


def test_due_is_true_once_a_frame():
    display, times = Clocked(), []
    pacer = effects.Pacer(display, 30)
    for display.ms in range(101):
        times += [display.ms for _ in range(2) if pacer.due()]
    assert times == [0, 33, 66, 100]


def test_a_canvas_is_paced_by_the_real_clock():
    pacer = effects.Pacer(Canvas(1), 0.01)
    assert pacer.due()
    assert not pacer.due()


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
def test_the_pacer_keeps_time_on_a_board(runtime):
    with VirtualBoard(runtime=runtime) as board, Strip(2, 4) as strip:
        pacer, started = effects.Pacer(strip, 30), board.wires.now
        for _ in range(31):
            pacer.wait()
            strip.show()
        assert board.wires.now - started == pytest.approx(1e9, abs=3e6)
