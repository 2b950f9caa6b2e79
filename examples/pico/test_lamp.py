"""Tests lamp.py on a simulated Pico. Run `pytest` in this folder."""

from pathlib import Path

from ledchain_mocks.testing import LedBoard

LAMP = Path(__file__).with_name("lamp.py")


def test_a_long_press_counts_once(led_board: LedBoard) -> None:
    led_board.press(15, at=0.5, hold=1)
    [lamp] = led_board.run(LAMP, seconds=2)
    assert set("RGB") <= set(lamp.picture)  # the rainbow


def test_two_presses_switch_it_off(led_board: LedBoard) -> None:
    led_board.press(15, at=0.5)
    led_board.press(15, at=1)
    [lamp] = led_board.run(LAMP, seconds=2)
    lamp.assert_picture("." * 60)


def test_the_knob_dims_it(led_board: LedBoard) -> None:
    led_board.turn(26, 0.25, at=0.5)
    [lamp] = led_board.run(LAMP, seconds=1)
    assert 0 < lamp.milliamps < 100
