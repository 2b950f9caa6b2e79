"""Writing pixels, in viper.

Asking for a value's type takes 5 us, and setting a pixel would ask five times. So `set_pixel`
reads values as the machine words that they are: a small integer n is 2n + 1, and a tuple is the
address of the words (type, length, item, ...). Whatever is neither goes to `Display._set`.

`value if condition else 0` yields that word, because viper types a choice by its last branch. `id`
would take 8 us, and a buffer to pass the value through would be shared with timers and threads.
"""

import sys
from array import array

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint


@micropython.viper
def _address(buffer) -> int:
    return int(ptr32(buffer))


@micropython.viper
def _word(value, wanted: int) -> int:
    word = value if wanted else 0
    return word


@micropython.viper
def word_in(value, offset: int) -> int:
    """One of the words that an object is made of."""
    address = value if offset >= 0 else 0
    return ptr32(address + 4 * offset)[0]


def _words_are_as_expected() -> bool:
    """No firmware promises them. Memory is read only once the rest has been seen to hold."""
    probe = (0, -3, 0xFFFFFF, None, True, "a", 1.5, 1 << 40, [])
    words = [_word(item, 1) for item in probe]
    return (
        sys.maxsize >> 30 == 1
        and words[:3] == [1, -5, 0x1FFFFFF]
        and not any(word & 1 for word in words[3:])
        and _word(probe, 1) & 0xFFFFFFFF == id(probe) & ~3
        and [word_in(probe, at) for at in range(11)] == [_word(tuple, 1), len(probe)] + words
        and all(_word(item, 1) & 3 or word_in(item, 0) == _word(type(item), 1) for item in probe)
    )


KNOWN_WORDS = _words_are_as_expected()


def direct(canvas: "bytearray | None", width: int) -> "array[int] | None":
    """How many pixels may be written, their address, the width, and the type of a tuple."""
    if not KNOWN_WORDS:
        return None
    if canvas is None:
        return array("i", (0, 0, 0, _word(tuple, 1)))
    return array("i", (len(canvas) // 4, _address(canvas), width, _word(tuple, 1)))


@micropython.viper
def _set_by_words(display, key, colour):
    facts = ptr32(display._direct)
    count = facts[0]
    index = count
    word = key if count else 1
    items = ptr32(word)
    if word & 1:
        index = word >> 1 if word > 0 else count + (word >> 1)
    elif word & 3 == 0 and items[0] == facts[3] and items[1] == 2 and items[2] & items[3] & 1:
        if uint(items[2] >> 1) < uint(facts[2]) and items[3] >> 17 == 0:
            index = (items[3] >> 1) * facts[2] + (items[2] >> 1)
    if uint(index) < uint(count):
        word = colour if count else 1
        items = ptr32(word)
        if word & 1:
            if word >> 25 == 0:
                ptr32(facts[1])[index] = word >> 1
                return
        elif word & 3 == 0 and items[0] == facts[3] and uint(items[1] - 3) < uint(2):
            red = items[2]
            green = items[3]
            blue = items[4]
            white = items[5] if items[1] == 4 else 1
            if red & green & blue & white & 1 and (red | green | blue | white) >> 9 == 0:
                word = white >> 1 << 24 | red >> 1 << 16 | green >> 1 << 8 | blue >> 1
                ptr32(facts[1])[index] = word
                return
    display._set(key, colour)


set_pixel = _set_by_words if KNOWN_WORDS else lambda display, key, colour: display._set(key, colour)


@micropython.viper
def get_pixel(canvas: ptr32, index: int, channels: int):
    word = ptr32(uint(canvas) + 4 * index)[0]
    if channels == 4:
        return word >> 16 & 255, word >> 8 & 255, word & 255, word >> 24 & 255
    return word >> 16 & 255, word >> 8 & 255, word & 255


@micropython.viper
def fill(canvas: ptr32, start: int, count: int, rgb: int, white: int):
    canvas = ptr32(uint(canvas) + (start << 2))
    start = int(canvas) + (count << 2)  # the end and the colour, in variables that have registers
    count = white << 24 | rgb
    while start - int(canvas):
        canvas[0] = count
        canvas = ptr32(uint(canvas) + 4)
