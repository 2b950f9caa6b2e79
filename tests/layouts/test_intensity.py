"""A layout's `intensity` dims its own LEDs, whichever display is drawn on or shown."""

import pytest

from ledchain import Chain, Strip, chips, layouts, panels
from ledchain_mocks.models import StripModel


def reds(led_board, display):
    return [pixel[0] for pixel in led_board.leds(display).pixels]


def test_it_dims_the_leds_and_not_the_pixels(led_board):
    strip = Strip(2, 5, brightness=0.5)
    zone = layouts.segment(strip, 1, 3)
    assert zone.intensity == 1
    zone.intensity = 0.25
    strip.fill((200, 0, 0))
    for display in (strip, zone, strip):
        display.show()
        assert reds(led_board, strip) == [100, 25, 25, 100, 100]
    assert (zone.intensity, zone.brightness, zone[0]) == (0.25, 0.5, (200, 0, 0))


def test_where_layouts_overlap_the_last_setting_holds(led_board):
    strip = Strip(2, 6)
    strip.fill((200, 0, 0))
    wide, holed = layouts.segment(strip, 0, 5), layouts.remap(strip, [5, None, 1, 3])
    wide.intensity, holed.intensity, holed.auto_write = 0.5, 0.25, True
    holed.intensity = 0
    assert reds(led_board, strip) == [100, 0, 100, 0, 100, 0]
    holed.intensity = 1
    assert reds(led_board, strip) == [100, 200, 100, 200, 100, 200]
    assert (wide.intensity, holed.intensity) == (0.5, 1)


def test_it_reaches_every_display_beneath_and_ends_with_deinit(led_board):
    one, two = Strip(2, 2), Strip(3, 2)
    with layouts.segment(layouts.join(one, two), 1, 3) as middle:
        middle.intensity = 0.5
        middle.fill((200, 0, 0))
        middle.show()
        assert reds(led_board, one) + reds(led_board, two) == [0, 100, 100, 0]
    two.fill((200, 0, 0))
    two.show()
    assert reds(led_board, two) == [200, 200]


@pytest.mark.parametrize(
    "make",
    [
        lambda: Chain(chips.CS8826, 1, data=3, clock=2, latch=4, enable=5),
        lambda: Chain(chips.CS8826, 1, data=3, clock=2, latch=4, enable=5, depth=4),
        lambda: panels.hub75(
            32, 16, data=range(6), address=range(6, 9), clock=11, latch=12, enable=13
        ),
    ],
    ids=["on or off", "grey", "panel"],
)
def test_chains_and_panels(led_board, make):
    display = make()
    layouts.window(display, 0, 0, 2, 1).intensity = 0
    display.fill(0xFFFFFF)
    display.show()
    lit = [bool(pixel) and pixel != (0, 0, 0) for pixel in led_board.leds(display).pixels]
    assert lit == [False] * 2 + [True] * (len(display) - 2)


def test_refusals():
    zone = layouts.segment(layouts.Canvas(4), 0, 2)
    with pytest.raises(ValueError, match="intensity=2: use a number from 0 to 1"):
        zone.intensity = 2
    zone.deinit()
    with pytest.raises(ValueError, match="closed"):
        zone.intensity = 0.5


def test_on_firmware(newest_pico):
    model = StripModel(newest_pico.wires, chips.WS2818, 3, data=2)
    newest_pico.run(
        "import gc\nfrom ledchain import Strip, layouts\nstrip = Strip(2, 3)\n"
        "layouts.segment(strip, 1, 2).intensity = 0.5\nstrip.fill(0xC86400)\nstrip.show()\n"
        "def frame():\n before = gc.mem_alloc()\n strip.show()\n return gc.mem_alloc() - before\n"
        "allocated = frame()\nstrip.wait()"
    )
    assert model.pixels == [(200, 100, 0), (100, 50, 0), (200, 100, 0)]
    assert newest_pico.runtime != "micropython" or newest_pico.evaluate("allocated") == 0
    newest_pico.run("strip.deinit()")
    assert model.pixels == [(0, 0, 0)] * 3
