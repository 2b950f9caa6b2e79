"""Up to sixteen strips side by side."""

from random import Random

import pytest

from ledchain import Strip, chips
from ledchain_mocks.models import StripModel
from ledchain_mocks.testing import LedBoard


def picture(lanes, count=2, channels=3):
    random = Random(lanes)
    return [tuple(random.randbytes(channels)) for _ in range(lanes * count)]


def models(wires, lanes, chip=chips.WS2818):
    return [StripModel(wires, chip, 2, data=2 + lane) for lane in range(lanes)]


def lit(strips):
    return [pixel for strip in strips for pixel in strip.pixels]


@pytest.mark.parametrize("lanes", [9, 16])
def test_each_lane_gets_its_own_row(either_board, lanes):
    strips = models(either_board.wires, lanes)
    strip = Strip(range(2, 2 + lanes), 2)
    strip[:] = picture(lanes)
    strip.show()
    strip.wait()
    assert lit(strips) == picture(lanes)


@pytest.mark.parametrize("lanes", [9, 16])
def test_the_simulator_decodes_them(lanes):
    with LedBoard() as board:
        strip = Strip(range(2, 2 + lanes), 2)
        strip[:] = picture(lanes)
        strip.show()
        strip.wait()
        assert board.leds(strip).pixels == picture(lanes)


@pytest.mark.parametrize(("lanes", "chip"), [(3, "WS2818"), (9, "SK6812_RGBW"), (16, "WS2818")])
def test_on_firmware_with_and_without_a_power_limit(newest_pico, lanes, chip):
    pico, row = newest_pico, getattr(chips, chip)
    strips, drawn = models(pico.wires, lanes, row), picture(lanes, 2, len(row.order))
    pico.run(
        "from ledchain import Strip, chips\n"
        f"strip = Strip(range(2, {2 + lanes}), 2, chip=chips.{chip})\n"
        f"strip[:] = {drawn}"
    )
    frames = "for _ in range(3):\n    strip.show()\nstrip.wait()"  # a buffer is used again
    for limit in (None, 60, None):
        pico.run(f"strip.max_milliamps = {limit}\n{frames}")
        milliamps = sum(map(sum, lit(strips))) * row.milliamps / 255
        assert pico.evaluate("strip.milliamps") == pytest.approx(milliamps, rel=1e-5)
        assert 50 < milliamps <= 60 if limit else lit(strips) == drawn
