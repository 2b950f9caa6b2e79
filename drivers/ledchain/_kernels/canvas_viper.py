"""Writing pixels, in viper.

Asking for a value's type takes 5 us, and setting a pixel would ask five times. So `set_pixel`
reads values as the machine words that they are: a small integer n is 2n + 1, and a tuple is the
address of the words (type, length, item, ...). Whatever is neither goes to `Display._set`.
"""

import sys
from array import array

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._kernels.viper_types import ptr32, uint


def direct(canvas: "Any") -> "Any":
    """Slots for the key and the colour; the pixels that may be written; the type of a tuple."""
    return array("O", (0, 0, 0 if canvas is None else len(canvas) // 4, tuple))  # pyright: ignore


@micropython.viper
def set_pixel(display, key, colour):
    slots = display._direct
    slots[0] = key
    slots[1] = colour
    words = ptr32(slots)
    count = words[2] >> 1
    index = count
    word = words[0]
    items = ptr32(word)
    if word & 1:
        index = word >> 1 if word > 0 else count + (word >> 1)
    elif word & 3 == 0 and items[0] == words[3] and items[1] == 2 and items[2] & items[3] & 1:
        width = int(display._width)
        if uint(items[2] >> 1) < uint(width) and items[3] >> 17 == 0:
            index = (items[3] >> 1) * width + (items[2] >> 1)
    if uint(index) < uint(count):
        word = words[1]
        items = ptr32(word)
        if word & 1:
            if word >> 25 == 0:
                ptr32(display._canvas)[index] = word >> 1
                return
        elif word & 3 == 0 and items[0] == words[3] and uint(items[1] - 3) < uint(2):
            red = items[2]
            green = items[3]
            blue = items[4]
            white = items[5] if items[1] == 4 else 1
            if red & green & blue & white & 1 and (red | green | blue | white) >> 9 == 0:
                word = white >> 1 << 24 | red >> 1 << 16 | green >> 1 << 8 | blue >> 1
                ptr32(display._canvas)[index] = word
                return
    display._set(key, colour)


if sys.maxsize >> 31:  # those words are not 32 bits wide
    set_pixel = lambda display, key, colour: display._set(key, colour)  # noqa: E731


@micropython.viper
def fill(canvas: ptr32, start: int, count: int, pen: ptr32):
    colour = pen[0]
    canvas = ptr32(uint(canvas) + (start << 2))
    end = uint(canvas) + (count << 2)
    while uint(canvas) < end:
        canvas[0] = colour
        canvas = ptr32(uint(canvas) + 4)
