"""The README's programs put the right bytes on the wire, on every version."""

import colorsys
import functools
import re

import numpy as np
import pytest

import firmware_images
from compiled import ROOT, built
from ledchain import chips
from ledchain_mocks.models import StripModel
from ledchain_mocks.testing import LedBoard

pytestmark = pytest.mark.firmware
every_micropython = pytest.mark.parametrize("image", firmware_images.EVERY_MICROPYTHON)
every_circuitpython = pytest.mark.parametrize("image", firmware_images.CIRCUITPYTHON)

FIRST_PROGRAM = re.search(r"(?s)```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"))[1]
RAINBOW = ROOT / "examples" / "rainbow.py"
DARK = bytes(3 * 60)
BLUE_THEN_ORANGE = bytes([0, 0, 64] + [64, 20, 0] * 59)
FRAMES = 3


def strip_on(board):
    """With no count, the model keeps every byte, however many come."""
    return StripModel(board.wires, chips.WS2818, None, data=2)


def sent(strip):
    return [bytes(frame.data) for frame in strip.frames]


def levels(frames):
    return np.array([list(frame) for frame in frames])


@functools.cache
def rainbow():
    """The first frames as the portable kernels make them, checked against the colour wheel."""
    frames = []
    for count in range(1, FRAMES + 1):
        with LedBoard("pico", "micropython") as board:
            (leds,) = board.run(RAINBOW, frames=count)
        frames.append(np.ravel(leds.pixels).tolist())
    hues = np.add.outer(2 * np.arange(FRAMES) / 256, np.arange(60) / 60)
    drawn = np.array([[colorsys.hsv_to_rgb(hue % 1, 1, 1) for hue in row] for row in hues])
    # The wheel turns in steps of 1/300, so a hue may be half of one off: 1.4 levels at most.
    assert np.abs(levels(frames) - 255 * 0.25 * drawn.reshape(FRAMES, -1) ** 2.2).max() < 2
    return frames


def check_rainbow(strip, tolerance):
    first, *frames, last = sent(strip)
    assert first == last == DARK
    assert {len(frame) for frame in frames} == {len(DARK)}
    assert np.abs(levels(frames[:FRAMES]) - levels(rainbow())).max() <= tolerance


@every_micropython
def test_the_first_program_on_micropython(boot, image):
    pico = boot(image)
    strip = strip_on(pico)
    pico.run(FIRST_PROGRAM)
    pico.advance(0.01)
    assert sent(strip) == [DARK, BLUE_THEN_ORANGE]


@every_micropython
def test_mpremote_runs_the_rainbow(boot, image):
    pico = boot(image)
    strip = strip_on(pico)
    ran = pico.mpremote("run", str(RAINBOW), until=lambda: strip.frame_count > FRAMES)
    assert strip.frame_count > FRAMES, ran.stdout
    pico.interrupt()
    pico.run_until(lambda: b"KeyboardInterrupt" in pico._console.received, 1)
    pico.advance(0.01)
    check_rainbow(strip, tolerance=0)


@every_circuitpython
def test_the_first_program_as_code_py(boot, image):
    pico = boot(image, built("circuitpython") | {"code.py": FIRST_PROGRAM.encode()})
    strip = strip_on(pico)
    assert pico.run_code_py() == ""
    assert sent(strip) == [DARK, BLUE_THEN_ORANGE]


@every_circuitpython
def test_the_rainbow_as_code_py(boot, image):
    pico = boot(image, built("circuitpython") | {"code.py": RAINBOW.read_bytes()})
    strip = strip_on(pico)
    printed = pico.run_code_py(until=lambda: strip.frame_count > FRAMES)
    assert "KeyboardInterrupt" in printed
    check_rainbow(strip, tolerance=1)  # ulab dims with 8 bits of scale
