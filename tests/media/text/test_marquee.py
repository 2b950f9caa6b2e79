import pytest

from ledchain import text
from ledchain.layouts import Canvas


@pytest.mark.parametrize("font", [text.STANDARD, text.SMALL], ids=["5x7", "3x5"])
def test_each_frame_is_the_text_one_pixel_further_left(font):
    canvas, expected = Canvas(11, 13), Canvas(11, 13)
    marquee = text.Marquee(canvas, "Åç 1…m", 0x102030, font=font)
    lap = 11 + text.measure("Åç 1…m", font)[0]
    for frame in range(1, lap + 5):
        marquee.step()
        expected.fill(0)
        expected.text("Åç 1…m", 11 - frame % lap, (13 - font.height) // 2, 0x102030, font=font)
        assert canvas._canvas == expected._canvas
        assert marquee.passes == frame // lap


@pytest.mark.parametrize("scale", [1, 2])
def test_a_negative_speed_runs_to_the_right(scale):
    canvas, expected = Canvas(11, 14), Canvas(11, 14)
    marquee = text.Marquee(canvas, "Go", y=0, scale=scale, speed=-1)
    width = text.measure("Go", scale=scale)[0]
    for frame in range(1, 11 + width + 5):
        marquee.step()
        expected.fill(0)
        expected.text("Go", frame % (11 + width) - width, 0, scale=scale)
        assert canvas._canvas == expected._canvas
        assert marquee.passes == frame // (11 + width)


@pytest.mark.parametrize(("speed", "steps"), [(0.25, 12), (3, 1)])
def test_speed_is_pixels_a_frame(speed, steps, art):
    canvas = Canvas(5, 7)
    marquee = text.Marquee(canvas, "|", speed=speed)
    for _ in range(steps):
        marquee.step()
    assert art(canvas) == ["..#.."] * 7


def test_only_its_own_rows_take_the_background():
    canvas = Canvas(2, 8)
    canvas.fill(1)
    text.Marquee(canvas, " ", y=1, font=text.SMALL, background=2).step()
    assert [canvas[0, y][2] for y in range(8)] == [1, 2, 2, 2, 2, 2, 1, 1]
    text.Marquee(canvas, " ", background=None).step()
    assert [canvas[0, y][2] for y in range(8)] == [1, 2, 2, 2, 2, 2, 1, 1]


def test_new_text_starts_again_and_leaves_no_old_accent(art):
    canvas = Canvas(4, 8)
    marquee = text.Marquee(canvas, "Ö", y=3, font=text.SMALL, speed=3)
    marquee.step()
    assert art(canvas)[1] == ".#.#"
    marquee.text, marquee.colour = "|", 0xFF0000
    marquee.step()
    assert art(canvas) == ["...."] * 3 + [".#.."] * 5
    assert canvas[1, 3] == (255, 0, 0)


def test_the_same_text_or_a_bad_value_changes_nothing():
    canvas = Canvas(4, 7)
    marquee = text.Marquee(canvas, "|", 0x010203)
    marquee.step()
    marquee.text = "|"
    with pytest.raises(TypeError, match="text=7"):
        marquee.text = 7
    with pytest.raises(TypeError, match="colour"):
        marquee.colour = (9, 9, "9")
    marquee.step()
    assert (marquee.text, canvas[2, 0]) == ("|", (1, 2, 3))


@pytest.mark.parametrize("arguments", [{"text": ""}, {"text": "A", "y": -(10**20)}])
def test_nothing_visible_still_passes(arguments):
    canvas = Canvas(3, 7)
    marquee = text.Marquee(canvas, **arguments)
    for _ in range(8):
        marquee.step()
        assert not any(canvas._canvas)
    assert marquee.passes


def test_a_closed_display_or_a_bad_speed_is_refused():
    canvas = Canvas(3, 7)
    with pytest.raises(ValueError, match="speed=0"):
        text.Marquee(canvas, "A", speed=0)
    marquee = text.Marquee(canvas, "A")
    canvas.deinit()
    with pytest.raises(ValueError, match="closed"):
        marquee.step()
