"""Every `max_milliamps` that is set holds, and one that several displays share dims them evenly."""

import random

import pytest

from ledchain import Chain, Strip, chips, layouts, panels
from ledchain_mocks.models import StripModel

CHAIN = dict(data=3, clock=2, latch=4, enable=5)
HUB75 = dict(data=range(6), address=range(6, 9), clock=11, latch=12, enable=13)
WHITE = 0xFFFFFF


def strip_on(pin, count, **options):
    return Strip(pin, count, chip=chips.WS2812B, **options)  # 20 mA a channel


def drawn(led_board, strip, start=0, stop=None):
    return sum(map(sum, led_board.leds(strip).pixels[start:stop])) * 20 / 255


@pytest.mark.parametrize("options", [{}, {"gamma": 2.2}, {"gamma": 0.5}, {"dither": True}])
def test_each_zone_keeps_its_own(led_board, options):
    strip = strip_on(2, 110, **options)
    thin, thick = layouts.segment(strip, 0, 50), layouts.segment(strip, 50, 100)
    thin.max_milliamps, thick.max_milliamps = 300, 2000
    strip.fill(WHITE)
    for display in (strip, thin, thick) * 3:
        display.show()
        assert 250 < drawn(led_board, strip, 0, 50) <= 300
        assert 1900 < drawn(led_board, strip, 50, 100) <= 2000
        assert drawn(led_board, strip, 100) == 600
    assert [each.max_milliamps for each in (thin, thick, strip)] == [300, 2000, None]
    assert strip[0] == (255, 255, 255)


def test_a_limit_belongs_to_its_leds_and_outlives_its_layout(led_board):
    strip = strip_on(2, 10, max_milliamps=500)
    with layouts.segment(strip, 0, 5) as zone:
        zone.max_milliamps = 60
    again = layouts.remap(strip, [4, 3, 2, 1, 0])
    assert (again.max_milliamps, layouts.segment(strip, 0, 4).max_milliamps) == (60, 500)
    again.max_milliamps = None
    strip.fill(WHITE)
    strip.show()
    assert 245 < drawn(led_board, strip, 0, 5) == drawn(led_board, strip, 5) <= 250
    layouts.matrix(strip, 5, 2).max_milliamps = 100
    assert strip.max_milliamps == 100


def test_tiles_dim_evenly_wherever_the_light_moves(led_board):
    tiles = strip_on(2, 64), strip_on(3, 64)
    wall = layouts.tile([layouts.matrix(tile, 8, 8) for tile in tiles], 2)
    wall.max_milliamps = 600
    upside_down = layouts.rotate(wall, 180)
    for x in (0, 6, 0, 6):
        upside_down.clear()
        upside_down.rect(x, 0, 10, 8, 0xFF0000, True)
        upside_down.show()
        reds = {pixel[0] for tile in tiles for pixel in led_board.leds(tile).pixels}
        assert reds == {0, 95}  # 255 * 600 mA / (80 * 20 mA)


def test_a_display_that_is_shown_alone_leaves_the_others_their_share(led_board):
    one, two = strip_on(2, 10), strip_on(3, 30)
    layouts.join(one, two).max_milliamps = 400
    for strip, share in ((one, 100), (two, 300)):
        strip.fill(WHITE)
        strip.show()
        assert share - 8 < drawn(led_board, strip) <= share


def test_dither_still_takes_every_step(led_board):
    one, two = strip_on(2, 1, brightness=0.125, dither=True), strip_on(3, 1)
    both = layouts.join(one, two)
    both.max_milliamps = 100
    both.fill(3)
    blues = []
    for _ in range(8):
        both.show()
        blues.append(led_board.leds(one).pixels[0][2])
    assert sum(blues) == 3


@pytest.mark.parametrize("seed", range(6))
def test_overlapping_limits_all_hold_whatever_is_shown(led_board, seed):
    chance = random.Random(seed)
    one, two = strip_on(2, 12, max_milliamps=450), strip_on(3, 12, gamma=2.2)
    both = layouts.join(one, two)
    spans = {(0, 24): 600, (0, 5): 40, (3, 9): 150, (8, 17): 200}
    zones = [layouts.segment(both, *span) for span in spans]
    for zone, limit in zip(zones, spans.values(), strict=True):
        zone.max_milliamps = limit
    zones[2].intensity = 0.9
    for _ in range(25):
        display = chance.choice([one, two, both, *zones])
        display.brightness = chance.choice([0.3, 1, 1])
        display[:] = [chance.choice([0, WHITE, chance.getrandbits(24)]) for _ in display]
        display.show()
        pixels = led_board.leds(one).pixels + led_board.leds(two).pixels
        for (start, stop), limit in (spans | {(0, 12): 450}).items():
            assert sum(map(sum, pixels[start:stop])) * 20 / 255 <= limit


@pytest.mark.parametrize(
    "make",
    [
        lambda: Chain(chips.CS8826, 2, **CHAIN),
        lambda: Chain(chips.CS8826, 2, depth=6, **CHAIN),
        lambda: panels.hub75(16, 16, depth=1, **HUB75),
        lambda: panels.hub75(16, 16, **HUB75),
        lambda: panels.hub75(16, 16, depth=10, **HUB75),
        lambda: Strip([2, 3], 16),
    ],
    ids=["on or off", "grey", "depth 1", "depth 8", "depth 10", "lanes"],
)
def test_every_kind_of_display(led_board, make):
    display, strip = make(), strip_on(20, 10)
    part = layouts.segment(display, 0, 16)
    part.max_milliamps = 100
    part.fill(WHITE)
    part.show()
    assert 85 < led_board.leds(display).milliamps <= 100.5
    part.max_milliamps = None
    both = layouts.join(display, strip)
    both.fill(WHITE)
    both.show()
    full = display.milliamps, strip.milliamps
    both.max_milliamps = sum(full) / 2
    both.show()
    assert both.milliamps <= both.max_milliamps
    assert led_board.leds(display).milliamps == pytest.approx(full[0] / 2, rel=0.04)
    assert drawn(led_board, strip) == pytest.approx(full[1] / 2, rel=0.01)
    with both.paused():
        both.show()
    assert both.milliamps <= both.max_milliamps
    both.show()
    assert 0.95 < both.milliamps / both.max_milliamps <= 1


def test_on_firmware(newest_pico):
    models = [StripModel(newest_pico.wires, chips.WS2818, 4, data=pin) for pin in (2, 3)]
    newest_pico.run(
        "import gc\nfrom ledchain import Strip, layouts\n"
        "both = layouts.join(Strip(2, 4), Strip(3, 4))\n"
        "layouts.segment(both, 0, 2).max_milliamps = 10\nboth.max_milliamps = 50\n"
        "both[:7] = 0xFF0000\n"
        "def frame():\n before = gc.mem_alloc()\n both.show()\n return gc.mem_alloc() - before\n"
        "allocated = frame()\nboth.wait()"
    )
    reds = [pixel[0] for model in models for pixel in model.pixels]
    assert reds == pytest.approx([30] * 2 + [118] * 5 + [0], abs=1)  # 10 mA and 5 * 19.5, halved
    assert len(set(reds[2:7])) == 1
    assert sum(reds) * 19.5 / 255 <= 50
    assert newest_pico.runtime != "micropython" or newest_pico.evaluate("allocated") == 0
