"""Reading a colour."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython
from micropython import const

from ledchain._kernels.viper.words import FLOAT, require_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint

require_words()

# Places in `pixels.direct`
_TUPLE = const(3)
_LIST = const(4)
_COUNT = const(6)
_CLOSINGS = const(8)
_SEEN = const(9)


@micropython.viper
def levels(facts: ptr32, colour, white: int) -> int:
    """A colour's 0xRRGGBB, or its white. -1 for a rare or bad one, or if the display is closed."""
    word = colour if facts[_COUNT] else 2
    if ptr32(facts[_CLOSINGS])[0] > facts[_SEEN]:
        return -1
    if word & 1:
        return -1 if word >> 25 else 0 if white else word >> 1
    if word & 2:
        return -1
    items = ptr32(word)
    if items[0] == facts[_TUPLE]:
        count = items[1]
        items = ptr32(word + 8)
    elif items[0] == facts[_LIST]:
        count = items[2]
        items = ptr32(items[3])
    else:
        return -1
    if white and count == 3:
        return 0
    if uint(count - 3) > uint(1):
        return -1
    packed = 0
    for channel in range(count):
        word = items[channel]
        if word & 1:
            level = word >> 1
        elif word & 2 or ptr32(word)[0] != int(FLOAT):
            return -1
        else:
            bits = ptr32(word)[1]
            power = (bits >> 23) - 127  # far below zero for a negative number
            if power < 0 or (power == 128 and bits << 9):  # less than 1, or NaN
                level = 0
            else:
                level = 255 if power > 7 else (bits & 0x7FFFFF | 0x800000) >> 23 - power
        packed = packed << 8 | (255 if level > 255 else level if level > 0 else 0)
    if count == 3:
        return packed
    return packed & 255 if white else packed >> 8 & 0xFFFFFF
