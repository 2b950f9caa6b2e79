"""Depths of 9 to 12 bits."""

import re

import numpy as np
import pytest

from ledchain import Chain, Panel, chips
from ledchain_mocks.firmware import DeviceError
from ledchain_mocks.models import PanelModel
from ledchain_mocks.testing import LedBoard

PINS = dict(data=[0], clock=11, latch=12, enable=13)
SLOW = chips.ShiftRegister("slow", 8, 4_000_000, enable_ns=1000)


def assert_gamma_is_worked_at(depth, light):
    top = 2**depth - 1
    levels = (light / light.max() * top).ravel()
    assert np.abs(levels - levels.round()).max() < 0.01
    assert np.abs(levels - top * (np.arange(256) / 255) ** 2.2).max() < 0.75


@pytest.mark.parametrize("depth", range(9, 13))
def test_light_follows_gamma_at_that_depth(either_board, depth):
    pins = dict(PINS, address=range(6, 9))
    leds = PanelModel(either_board.wires, chips.HUB75, 2, rows=8, **pins)
    panel = Panel(chips.HUB75, 32, 8, depth=depth, gamma=2.2, **pins)
    panel[:] = range(256)
    panel.show()
    panel.wait()
    panel.hold(2.2 / panel.refresh_rate)
    assert_gamma_is_worked_at(depth, leds.scans[-1].light)
    assert leds.refresh_rate == pytest.approx(panel.refresh_rate, rel=1e-4)
    assert panel.milliamps == pytest.approx(45 * leds.scans[-1].light.sum(), rel=0.001)


def test_on_firmware(newest_pico):
    pins = dict(PINS, address=range(6, 9))
    leds = PanelModel(newest_pico.wires, chips.HUB75, 2, rows=8, **pins)
    newest_pico.run(
        "from ledchain import Panel, chips\n"
        f"with Panel(chips.HUB75, 32, 8, depth=10, gamma=2.2, **{pins}) as p:\n"
        "    p[:] = range(256); p.show(); p.wait(); p.hold(2.5 / p.refresh_rate)"
    )
    leds.detach()
    assert_gamma_is_worked_at(10, max((scan.light for scan in leds.scans), key=np.sum))


@pytest.mark.parametrize("exact", [False, True], ids=["fast", "exact"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: Chain(chips.CS8818, 2, depth=12, **PINS),
        lambda: Panel(chips.CS8818, 8, 2, depth=9, row_outputs=range(8, 10), **PINS),
        lambda: Panel(
            chips.HUB75, 8, 2, depth=10, row_driver=chips.AB_SHIFT, address=[8, 6], **PINS
        ),
    ],
    ids=["chain", "row outputs", "row driver"],
)
def test_the_simulator_shows_it(make, exact):
    with LedBoard(exact=exact) as board, make() as display:
        display[:] = drawn = [1, 2, 3, 127, 128, 254, 255, 0] * 2
        display.show()
        assert board.leds(display).pixels == drawn


def test_a_depth_that_flickers_is_refused_with_the_most_that_works(board):
    def make(depth):
        return Panel(SLOW, 8, 32, depth=depth, address=range(6, 11), **PINS)

    for depth in (12, 11):
        with pytest.raises(ValueError, match=rf"depth={depth} flickers.*use depth=10"):
            make(depth)
    assert make(10).refresh_rate >= 25


def test_a_slow_clock_shortens_the_pulses_before_it_flickers(board):
    panel = Panel(chips.CS8818, 32, 16, depth=9, address=range(6, 10), baudrate=160_000, **PINS)
    assert panel.refresh_rate >= 25


def test_a_software_scan_refuses_what_it_cannot_time(board):
    from machine import SPI

    pins = dict(spi=SPI(0, sck=2, mosi=3, miso=None), latch=4, enable=5)
    with pytest.raises(ValueError, match="use depth=10"):
        Chain(chips.CS8818, 1, depth=11, **pins)
    assert Chain(chips.CS8818, 1, depth=10, **pins).refresh_rate >= 25


def test_a_depth_that_does_not_fit_names_one_that_does(newest_micropython):
    pins = dict(PINS, data=range(6), address=range(6, 11))
    newest_micropython.run(f"from ledchain import chips, panels\npins = {pins}")
    with pytest.raises(DeviceError, match="MemoryError: depth=12 does not fit") as refusal:
        newest_micropython.run("panels.hub75(96, 64, depth=12, **pins)")
    depth = re.findall(r"depth=\d+", str(refusal.value))[-1]
    newest_micropython.run(f"panels.hub75(96, 64, {depth}, **pins)")
