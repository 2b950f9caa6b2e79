"""The library on older firmware, as the virtual board plays it."""

import os

import pytest

from ledchain import Panel, Strip, chips
from ledchain_mocks.testing import LedBoard


def panel():
    return Panel(chips.CS8818, 8, 2, address=[6], data=0, clock=11, latch=12, enable=13)


@pytest.mark.parametrize("version", ["1.25", "v1.25.0", 1.25])
def test_a_version_has_three_numbers(version):
    with pytest.raises(ValueError, match=r"use one like '1\.28\.0'"):
        LedBoard(version=version)


@pytest.mark.led_board("pico2", version="1.25.0", exact=True)
def test_micropython_1_25_keeps_to_two_pio_blocks(led_board):
    assert os.uname().release == "1.25.0"
    with pytest.raises(ValueError, match=r"state_machine=8.*1\.26"):
        Strip(9, 1, state_machine=8)
    strips = [Strip(pin, 1) for pin in range(8)]
    claimed = led_board.claimed()
    with pytest.raises(RuntimeError, match=r"1\.26"):
        Strip(9, 1)
    assert led_board.claimed() == claimed
    strips[-1].fill(0x123456)
    strips[-1].show()
    assert led_board.leds(strips[-1]).pixels == [(0x12, 0x34, 0x56)]


@pytest.mark.led_board("pico2", version="1.26.0", exact=True)
def test_micropython_1_26_uses_the_third(led_board):
    Strip(9, 1, state_machine=8, auto_write=True).fill(0x123456)
    assert led_board.leds().pixels == [(0x12, 0x34, 0x56)]


@pytest.mark.parametrize("version", ["9.2.0", "9.2.2", "9.2.4"])
def test_old_circuitpython_drives_two_strips_and_refuses_a_scan(version):
    with LedBoard("pico", "circuitpython", version=version, exact=True) as board:
        strips = [Strip(pin, 1, auto_write=True) for pin in (2, 3)]
        strips[0].fill(0xFF0000)
        strips[1].fill(0x0000FF)
        assert [board.leds(strip).picture for strip in strips] == ["R", "B"]
        with pytest.raises(RuntimeError, match=rf"CircuitPython {version} .* 9\.2\.5"):
            panel()


@pytest.mark.led_board("pico", "circuitpython", version="9.2.5")
def test_circuitpython_9_2_5_scans(led_board):
    display = panel()
    display[9] = 255
    display.show()
    led_board.leds().assert_picture("........\n.#......")
