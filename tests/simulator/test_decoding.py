"""Whole-buffer decoding, the models behind real PIO words, and what was drawn all agree."""

from random import Random

import pytest

from ledchain import Chain, Panel, Strip, chips, layouts
from ledchain_mocks._paced_pio import PacedPIO
from ledchain_mocks.testing import LedBoard

CONTROL = dict(clock=11, latch=12, enable=13)
ONE = dict(CONTROL, data=0)
ADDRESS = range(6, 8)
STRIPS = {
    "plain": lambda: Strip(2, 5),
    "BRG": lambda: Strip(2, 5, chip=chips.WS2812B, order="BRG"),
    "RGBW": lambda: Strip(2, 5, chip=chips.SK6812_RGBW),
    "backup": lambda: Strip(2, 5, backup=3),
    "backup alone": lambda: Strip(None, 5, backup=3),
    "three lanes": lambda: Strip(range(8, 11), 4),
    "eight lanes": lambda: Strip(range(8, 16), 3),
    "matrix": lambda: layouts.rotate(layouts.matrix(Strip(2, 6), 3, 2), 90),
}
SCANS = {
    "grey chain": lambda: Chain(chips.CS8818, 3, depth=8, **ONE),
    "address": lambda: Panel(chips.LD1018, 12, 4, address=ADDRESS, **ONE),
    "low address": lambda: Panel(chips.LD1018, 16, 4, address=ADDRESS, rows_active_low=True, **ONE),
    "row pins": lambda: Panel(chips.CS8818, 8, 2, row_pins=ADDRESS, rows_active_low=True, **ONE),
    "row outputs": lambda: Panel(chips.CS8818, 8, 3, row_outputs=range(4, 7), **ONE),
    "inverted row outputs": lambda: Panel(
        chips.CS8818, 8, 2, row_outputs=range(8, 10), invert_data=True, **ONE
    ),
    "inverted bands": lambda: Panel(
        chips.CS8818,
        4,
        4,
        address=[6],
        column_map=[7, 5, 3, 1, 0, 2, 4, 6],
        invert_data=True,
        invert_enable=True,
        **ONE,
    ),
    "colours in turn": lambda: Panel(chips.CS8826, 5, 2, order="GBR", address=[6], **ONE),
    "six lanes": lambda: Panel(chips.CS8826, 16, 4, data=range(6), address=[6], **CONTROL),
    "gaps": lambda: Panel(chips.HUB75, 16, 8, data=[3, 2, 4, 9, 8, 5], address=[16, 10], **CONTROL),
    "scattered row pins": lambda: Panel(chips.CS8818, 8, 2, row_pins=[15, 6], **ONE),
    "start-up writes": lambda: Panel(chips.FM6127, 16, 2, address=[6], invert_data=True, **ONE),
    "walking row": lambda: Panel(
        chips.CS8818, 8, 3, row_driver=chips.AB_SHIFT, address=[7, 6], **ONE
    ),
    "groups of rows": lambda: Panel(
        chips.CS8818, 4, 10, row_driver=chips.SM5266P, address=range(6, 10), **ONE
    ),
}
DISPLAYS = STRIPS | SCANS


def scribble(display, channels, seed):
    random = Random(seed)
    drawn = [tuple(random.randbytes(channels)) for _ in range(len(display))]
    display[:] = [pixel * 3 if channels == 1 else pixel for pixel in drawn]
    display.show()
    return [pixel[0] if channels == 1 else pixel for pixel in drawn]


def seen(make, runtime="micropython", exact=False, meddle=lambda display, leds: None):
    """What was drawn last, what the LEDs show, and the currents that each side estimates."""
    board_name = "raspberry_pi" if runtime == "blinka" else "pico"
    with LedBoard(board_name, runtime, exact=exact) as board, make() as display:
        leds = board.leds(display)
        dark = leds.pixels[0]
        meddle(display, leds)
        for seed in (1, 2):
            drawn = scribble(display, 1 if dark == 0 else len(dark), seed)
        return drawn, leds.pixels, display.milliamps, leds.milliamps


@pytest.mark.parametrize("exact", [False, True], ids=["fast", "exact"])
@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
@pytest.mark.parametrize("name", DISPLAYS)
def test_the_leds_show_what_was_drawn(name, runtime, exact):
    drawn, shown, estimated, decoded = seen(DISPLAYS[name], runtime, exact)
    assert shown == drawn
    assert decoded == pytest.approx(estimated, rel=0.01)


def test_crossing_delay_loops_in_one_step_moves_no_edge(monkeypatch):
    def edges():
        found = []
        with LedBoard(exact=True) as board:
            for pin in (0, 2, 6, 11, 12, 13):
                board.wires.watch(pin, lambda time_ns, _, pin=pin: found.append((time_ns, pin)))
            scribble(Strip(2, 1), 3, 1)
            scribble(Panel(chips.CS8818, 8, 2, address=[6], depth=3, **ONE), 1, 1)
            board.advance(0.0006)
        return [(round(time_ns), pin) for time_ns, pin in found]

    skipping = edges()
    monkeypatch.setattr(PacedPIO, "_skip_delay_loops", lambda self: None)
    assert skipping == edges() != []


def dim(display, leds):
    display.brightness, display.gamma = 0.4, 2.2


def cut(display, leds):
    leds.break_after(0, stuck=1)


def kill(display, leds):
    leds.kill(1)
    leds.kill(2)


@pytest.mark.parametrize(
    ("name", "meddle"),
    [("six lanes", dim), ("plain", dim), ("grey chain", cut), ("plain", kill), ("backup", kill)],
)
def test_fast_and_exact_agree_on_what_the_canvas_does_not_hold(name, meddle):
    drawn, fast, _, fast_current = seen(DISPLAYS[name], meddle=meddle)
    _, exact, _, exact_current = seen(DISPLAYS[name], exact=True, meddle=meddle)
    assert fast == exact != drawn
    assert fast_current == pytest.approx(exact_current, rel=0.01)


def bus():
    from ledchain_boards import wiring

    return wiring.spi()


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython", "blinka"])
def test_a_strip_on_spi(runtime):
    drawn, shown, *_ = seen(lambda: Strip(None, 4, spi=bus()), runtime)
    assert shown == drawn


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython", "blinka"])
def test_a_software_scan_is_scaled_so_that_full_looks_full(runtime):
    drawn, shown, *_ = seen(
        lambda: Panel(chips.LD1018, 16, 4, spi=bus(), latch=12, enable=13, address=ADDRESS), runtime
    )
    assert shown == pytest.approx(drawn, abs=8)


@pytest.mark.parametrize("runtime", ["micropython", "circuitpython"])
@pytest.mark.parametrize(("brightness", "level"), [(1, 255), (0.6, 153), (0.2, 51), (0, 0)])
def test_pwm_on_enable_is_averaged(runtime, brightness, level):
    with LedBoard("pico", runtime) as board:
        chain = Chain(chips.CS8818, 1, brightness=0.5, output_milliamps=10, **ONE)
        chain[2] = 1
        chain.brightness = brightness
        chain.show()
        for _ in range(7):  # at any phase of the period
            board.advance(0.00004)
            assert board.leds().pixels == [0, 0, level, 0, 0, 0, 0, 0]
        assert board.leds().milliamps == pytest.approx(10 * brightness, abs=0.01)


def test_nothing_is_read_from_the_canvas(led_board):
    strip = Strip(2, 2)
    strip[0] = 0xFF0000
    strip.show()
    strip.fill(0x0000FF)
    assert led_board.leds().pixels == [(255, 0, 0), (0, 0, 0)]
