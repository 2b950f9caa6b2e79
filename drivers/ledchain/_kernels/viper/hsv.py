"""`colours.hsv` for its common arguments, which are read as `words.py` explains."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

from ledchain._kernels.viper.words import FLOAT, require_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint

require_words()


@micropython.viper
def _fixed(number, known: int) -> int:
    """A float from 0 up, in 65,536ths; or -1. Bit 24 stands for all its multiples of 256."""
    word = number if known else 1
    if word & 3 or ptr32(word)[0] != int(FLOAT) or uint(ptr32(word)[1] >> 23) > uint(254):
        return -1
    bits = ptr32(word)[1]
    shift = (bits >> 23) - 134
    bits = bits & 0x7FFFFF | 0x800000
    if shift > 0:
        return (bits << shift & 0xFFFFFF if shift < 24 else 0) | 1 << 24
    return bits >> 0 - shift if shift > -24 else 0


@micropython.viper
def hsv(hue, saturation, value, known: int) -> int:
    """`colours.hsv` of small integers and floats, or -1."""
    turn = hue if known else 0
    depth = saturation if turn else 0
    peak = value if turn else 0
    position = (turn >> 1 & 255) * 1530
    if turn & depth & peak & 1 == 0:
        if turn & 1 == 0:
            turn = int(_fixed(hue, known))
            position = (turn >> 16 & 255) * 1530 + ((turn & 0xFFFF) * 1530 >> 16)
            if turn < 0 or position & 255 == 127:  # there, a float's own rounding decides
                return -1
        depth = depth if depth & 1 else int(_fixed(saturation, known)) >> 16 << 1 | 1
        peak = peak if peak & 1 else int(_fixed(value, known)) >> 16 << 1 | 1
        if depth | peak < 0:
            return -1
    depth = 255 if depth > 511 else depth >> 1 if depth > 0 else 0
    peak = 255 if peak > 511 else peak >> 1 if peak > 0 else 0
    position = position + 128 >> 8
    colour = 0
    for _ in range(3):
        # A channel is full within 255 steps of its own place on the wheel, and off beyond 510.
        away = (position if position < 765 else 1530 - position) - 255
        lack = 255 if away > 255 else away if away > 0 else 0
        colour = colour << 8 | ((65025 - lack * depth) * peak + 32512) // 65025
        position += -510 if position >= 510 else 1020
    return colour
