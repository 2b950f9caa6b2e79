"""An error names its true cause, and the cure."""

import pytest

from ledchain import chips, layouts


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("WS2812", "try WS2812B, WS2811"),
        ("ws2812b", "try WS2812B"),
        ("SK6812RGBW", "try SK6812_RGBW, SK6812"),
        ("SN74HC595", "try HC595$"),
        ("FM6126", "try FM6126A"),
        ("NEOPIXEL", "use one of AB_SHIFT, .*, WS2818$"),
    ],
)
def test_an_unknown_chip_names_the_nearest(name, advice):
    with pytest.raises(AttributeError, match=f"^ledchain.chips has no '{name}': {advice}"):
        getattr(chips, name)


@pytest.mark.parametrize("gap", [-1, 65535, "", -1.0])
def test_a_gap_of_another_program_s_map(gap):
    with pytest.raises((TypeError, ValueError), match=r"from 0 to 5, or None for a gap$"):
        layouts.remap(layouts.Canvas(6), [0, gap, 1])


def test_chips_on_firmware(newest_pico):
    newest_pico.run("from ledchain import chips")
    found = newest_pico.evaluate("['LD1018' in dir(chips), hasattr(chips, 'WS2812')]")
    assert found == [True, False]
    with pytest.raises(
        Exception, match=r"AttributeError: ledchain\.chips has no 'WS2812': try WS2812B"
    ):
        newest_pico.run("chips.WS2812")


def test_a_full_stack_is_not_blamed_on_pio(newest_circuitpython):
    printed = newest_circuitpython.run(
        "from ledchain import Strip\n"
        "def deep(calls):\n    return deep(calls - 1) if calls else Strip(2, 3).deinit()\n"
        "deep(0)\nfor calls in range(24, 38):\n"
        "    try:\n        deep(calls)\n    except RuntimeError as error:\n        print(error)\n"
        "deep(0)"
    )
    assert set(printed.splitlines()) == {"pystack exhausted"}


def test_leaving_a_pause_needs_no_large_block(newest_circuitpython):
    newest_circuitpython.run(
        "from ledchain import panels\n"
        "pins = dict(data=range(6), address=range(6, 10), clock=11, latch=12, enable=13)\n"
        "panel = panels.hub75(8, 32, **pins)\n"
        "with panel.paused():\n"
        "    ballast = [None] * 400\n"
        "    try:\n"
        "        for at in range(400):\n            ballast[at] = bytearray(1000)\n"
        "    except MemoryError:\n"
        "        for at in range(0, at, 4):\n            ballast[at] = None\n"
        "panel.deinit()"
    )
