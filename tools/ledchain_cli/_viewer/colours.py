"""From the light of an LED to a colour on a screen."""

import numpy as np

from ledchain_mocks.simulator import Levels, Picture, without_white

# An LED's light is linear in its level, and a screen's is not.
_TO_SCREEN = np.rint(255 * np.linspace(0, 1, 256) ** (1 / 2.2)).astype(np.uint8)
_ADAPTATION = 0.8
_DIMMEST_PEAK = 8
_ONE_COLOUR = np.array([1.0, 0.3, 0.1])  # the wires do not say, and red is the commonest


def exposed(picture: Picture, peak: int) -> Picture:
    """Partly make up for a low `peak` level, as an eye does: LEDs at a tenth still look bright."""
    gain = (255 / max(peak, _DIMMEST_PEAK)) ** _ADAPTATION
    return picture._replace(levels=np.rint(picture.levels * gain).clip(0, 255).astype(np.uint8))


def on_screen(levels: Levels) -> Levels:
    """[y, x, RGB]."""
    colours = _TO_SCREEN[without_white(levels)]
    return (colours * _ONE_COLOUR).astype(np.uint8) if levels.shape[2] == 1 else colours


def wrapped(levels: Levels, width: int) -> Levels:
    """A line of pixels as rows of `width`, the last filled out with dark ones."""
    line = np.pad(levels[0], ((0, -levels.shape[1] % width), (0, 0)))
    return line.reshape(-1, width, levels.shape[2])
