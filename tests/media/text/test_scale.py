"""Text with `scale` is the same text, with a square for each pixel."""

import pytest

from ledchain import text
from ledchain.layouts import Canvas

WORDS = "Åj 1…\nm|"
INK = (1, 2, 3, 4)


def enlarged(small, scale):
    large = Canvas(small.width * scale, small.height * scale, channels=4)
    for y in range(large.height):
        for x in range(large.width):
            large[x, y] = small[x // scale, y // scale]
    return large


@pytest.mark.parametrize("font", [text.STANDARD, text.SMALL], ids=["5x7", "3x5"])
@pytest.mark.parametrize("scale", [2, 3, 5])
def test_it_is_clipped_at_every_edge_and_measured(font, scale):
    small = Canvas(40, 28, channels=4)
    end = small.text(WORDS, 0, 6, INK, font=font)
    whole = enlarged(small, scale)
    for x, y in ((0, 0), (-1, -13), (-7, -31), (5, -8), (-(10**12), 0), (0, 10**12)):
        drawn, expected = Canvas(23, 19, channels=4), Canvas(23, 19, channels=4)
        assert drawn.text(WORDS, x, y + 6 * scale, INK, font=font, scale=scale) == x + end * scale
        expected.blit(whole, x, y)
        assert drawn[:] == expected[:]
    width, height = text.measure(WORDS, font)
    assert text.measure(WORDS, font, scale=scale) == (width * scale, height * scale)


def test_a_marquee_is_centred_and_moves_a_pixel_a_frame():
    canvas, expected = Canvas(11, 25), Canvas(11, 25)
    marquee = text.Marquee(canvas, "Åç 1", 0x102030, font=text.SMALL, scale=3)
    lap = 11 + text.measure("Åç 1", text.SMALL, scale=3)[0]
    for frame in range(1, lap + 5):
        marquee.step()
        expected.clear()
        expected.text("Åç 1", 11 - frame % lap, 5, 0x102030, font=text.SMALL, scale=3)
        assert canvas[:] == expected[:]
        assert marquee.passes == frame // lap


@pytest.mark.parametrize(("scale", "error"), [(0, ValueError), (256, ValueError), (1.5, TypeError)])
def test_a_bad_scale_is_refused(scale, error):
    canvas = Canvas(4, 4)
    for call in (
        lambda: canvas.text("a", scale=scale),
        lambda: text.measure("a", scale=scale),
        lambda: text.Marquee(canvas, "a", scale=scale),
    ):
        with pytest.raises(error, match=f"scale={scale}: use a whole number from 1 to 255"):
            call()
