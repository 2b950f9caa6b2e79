"""Reading pixels, and writing slices and floats."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython
from micropython import const

from ledchain._drawing import slices as general
from ledchain._drawing.slices import sliced as sliced
from ledchain._drawing.viper.colour import levels
from ledchain._kernels.viper.words import word_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint

# Places in `pixels.direct`
_QUIET = const(0)
_ADDRESS = const(1)
_WIDTH = const(2)
_TUPLE = const(3)
_LIST = const(4)
_COUNT = const(6)
_CHANNELS = const(7)
_CLOSINGS = const(8)
_SEEN = const(9)


class _Key:
    def __getitem__(self, key: slice) -> slice:
        return key


# The type of a slice, if one is the address of the words (type, start, stop, step).
_PROBE = _Key()[1:2:3]
_SLICE = word_in(_PROBE, 0) if [word_in(_PROBE, at) for at in (1, 2, 3)] == [3, 5, 7] else 0
_NONE = word_in((None,), 2)
del _Key, _PROBE


@micropython.viper
def _index(facts: ptr32, key) -> int:
    """The pixel that `key` names, -2 for a slice, or -1."""
    word = key if facts[_COUNT] else 2
    items = ptr32(word)
    index = -1
    if ptr32(facts[_CLOSINGS])[0] > facts[_SEEN] or word & 3 == 2:
        return -1
    if word & 1:
        index = word >> 1 if word > 0 else facts[_COUNT] + (word >> 1)
    elif items[0] == facts[_TUPLE] and items[1] == 2 and items[2] & items[3] & 1:
        if uint(items[2] >> 1) < uint(facts[_WIDTH]) and items[3] >> 16 == 0:
            index = (items[3] >> 1) * facts[_WIDTH] + (items[2] >> 1)
    elif items[0] == int(_SLICE):
        return -2
    return index if uint(index) < uint(facts[_COUNT]) else -1


@micropython.viper
def read(display, key):
    direct = display._direct
    facts = ptr32(direct)
    index = key if facts[_COUNT] else 0
    is_open = ptr32(facts[_CLOSINGS])[0] <= facts[_SEEN]
    if is_open and index & 1 and uint(index >> 1) < uint(facts[_COUNT]):  # which saves a call
        index >>= 1
    else:
        index = int(_index(direct, key))
    if index == -2:
        return _read_slice(direct, key)
    if index < 0:
        return general.read(display, key)
    word = ptr32(ptr32(direct)[_ADDRESS])[index]
    if ptr32(direct)[_CHANNELS] == 4:
        return word >> 16 & 255, word >> 8 & 255, word & 255, word >> 24 & 255
    return word >> 16 & 255, word >> 8 & 255, word & 255


@micropython.viper
def _read_slice(direct, key):
    span = general.sliced(key, ptr32(direct)[_COUNT])
    pixels = [None] * len(span)
    facts = ptr32(direct)
    index, step = int(span.start), int(span.step)
    for n in range(int(len(pixels))):
        word = ptr32(facts[_ADDRESS])[index]
        if facts[_CHANNELS] == 4:
            colour = word >> 16 & 255, word >> 8 & 255, word & 255, word >> 24 & 255
        else:
            colour = word >> 16 & 255, word >> 8 & 255, word & 255
        pixels[n] = colour  # pyright: ignore
        index += step
    return pixels


@micropython.viper
def write(display, key, value):
    direct = display._direct
    facts = ptr32(direct)
    index = int(_index(direct, key))
    rgb = int(levels(direct, value, 0))
    white = int(levels(direct, value, 1)) if rgb >= 0 else -1
    if index >= 0 and white >= 0:
        ptr32(facts[_ADDRESS])[index] = white << 24 | rgb
    elif index != -2 or not _write_slice(direct, key, value, rgb, white):
        general.write(display, key, value)
        return
    if facts[_QUIET] == 0:
        display._drawn()


@micropython.viper
def _write_slice(direct, key, value, rgb: int, white: int) -> bool:
    """`value` has a colour for each pixel, unless it is itself the colour `rgb` and `white`."""
    facts = ptr32(direct)
    size = facts[_COUNT]
    word = key if size else 0
    parts = ptr32(word)
    absent = int(_NONE)
    word = 3 if parts[3] == absent else parts[3]
    step = word >> 1
    if word & 1 == 0 or step == 0:
        return False
    least = 0 if step > 0 else -1
    start = stop = 0
    for part in range(1, 3):  # as `slice.indices` has them, which would allocate
        start, word = stop, parts[part]
        if word == absent:
            stop = least if part == (1 if step > 0 else 2) else least + size
        elif word & 1:
            stop = (word >> 1) + (size if word < 0 else 0)
            stop = least if stop < least else least + size if stop > least + size else stop
        else:
            return False
    count = (stop - start + step + (-1 if step > 0 else 1)) // step
    count = count if count > 0 else 0
    canvas = ptr32(facts[_ADDRESS])
    word = value if size else 0
    parts = ptr32(word)
    if white >= 0 and (word & 1 or parts[0] != facts[_LIST]):  # a list is never one colour
        for n in range(count):
            canvas[start + n * step] = white << 24 | rgb
        return True
    if word & 3 == 0 and parts[0] == facts[_TUPLE] and parts[1] == count:
        colours = ptr32(word + 8)
    elif word & 3 == 0 and parts[0] == facts[_LIST] and parts[2] == count:
        colours = ptr32(parts[3])
    else:
        return False
    for writing in range(2):  # all are checked first, so that one bad colour changes nothing
        for n in range(count):
            word = colours[n]
            parts = ptr32(word)
            rgb = -1
            white = 0
            if word & 1:
                rgb = -1 if word >> 25 else word >> 1
            elif word & 2 == 0 and parts[0] == facts[_TUPLE] and parts[1] == 3:
                if parts[2] & parts[3] & parts[4] & 1:
                    if (parts[2] | parts[3] | parts[4]) >> 9 == 0:
                        rgb = parts[2] >> 1 << 16 | parts[3] >> 1 << 8 | parts[4] >> 1
            if rgb < 0:
                rgb = int(levels(direct, value[n], 0))
                white = int(levels(direct, value[n], 1)) if writing else 0
                if rgb | white < 0:
                    return False
            if writing:
                canvas[start + n * step] = white << 24 | rgb
    return True
