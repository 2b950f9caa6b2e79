import pytest

from ledchain import Strip, colours, layouts


def test_clear_is_drawing_like_any_other(led_board):
    strip = Strip(2, 3)
    strip.fill(colours.RED)
    strip.show()
    layouts.segment(strip, 0, 2).clear()
    assert strip[:] == [(0, 0, 0), (0, 0, 0), (255, 0, 0)]
    assert led_board.leds(strip).pixels == [(255, 0, 0)] * 3
    strip.auto_write = True
    strip.clear()
    assert led_board.leds(strip).pixels == [(0, 0, 0)] * 3
    strip.deinit()
    with pytest.raises(ValueError, match="closed"):
        strip.clear()


def test_a_string_is_no_colour_but_the_error_says_where_the_names_are():
    with pytest.raises(TypeError, match=r"colour='red': .*colours\.RED"):
        layouts.Canvas(1).fill("red")


def test_a_pixel_is_refused_once_the_display_beneath_is_closed():
    base = layouts.Canvas(4)
    view = layouts.mirror(base)
    base.deinit()
    with pytest.raises(ValueError, match="closed by deinit"):
        view.pixel(1, 0, 7)
