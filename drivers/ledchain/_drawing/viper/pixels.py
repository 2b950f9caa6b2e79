"""Single pixels, and the methods that `Display` takes from here."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

from array import array

import micropython
from micropython import const

from ledchain._base.late import late
from ledchain._kernels.viper.words import address_of, require_words, word_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr32, uint
    from ledchain._types import Buffer

require_words()

# Places in what `direct` returns. Viper folds only a module's own constants, so others repeat them.
_QUIET = const(0)  # pixels that may be written with no more to do
_ADDRESS = const(1)
_WIDTH = const(2)
_TUPLE = const(3)
_LIST = const(4)
_HEIGHT = const(5)
_COUNT = const(6)
_CHANNELS = const(7)
_CLOSINGS = const(8)
_SEEN = const(9)  # after more closings than this, `_check` must come first

closings = array("i", (0,))


def direct(canvas: "Buffer | None", width: int, channels: int, auto_write: bool) -> "array[int]":
    count = len(canvas or b"") // 4
    places = 0 if auto_write else count, address_of(canvas or b""), width
    types = word_in((), 0), word_in([], 0)
    sizes = count // width if count else 0, count, channels
    return array("i", places + types + sizes + (address_of(closings), 0x3FFFFFFF))


def trust(facts, seen: int) -> None:
    facts[_SEEN] = seen


@micropython.viper
def set_pixel(display, key, colour):
    """The commonest keys and colours, with no call."""
    facts = ptr32(display._direct)
    count = facts[_QUIET]
    index = count
    word = key if count else 1
    items = ptr32(word)
    if word & 1:
        index = word >> 1 if word > 0 else count + (word >> 1)
    elif word & 3 == 0 and items[0] == facts[_TUPLE] and items[1] == 2 and items[2] & items[3] & 1:
        if uint(items[2] >> 1) < uint(facts[_WIDTH]) and items[3] >> 17 == 0:
            index = (items[3] >> 1) * facts[_WIDTH] + (items[2] >> 1)
    elif word & 3 == 0 and items[0] != facts[_TUPLE] and count:  # a slice, perhaps
        _write(display, key, colour)
        return
    if uint(index) < uint(count):
        word = colour if count else 1
        items = ptr32(word)
        if word & 1:
            if word >> 25 == 0:
                ptr32(facts[_ADDRESS])[index] = word >> 1
                return
        elif word & 2 == 0:
            count = items[1] if items[0] == facts[_TUPLE] else 0
            if items[0] == facts[_LIST]:
                count = items[2]
                items = ptr32(items[3] - 8)  # as if the items were a tuple's
            if uint(count - 3) < uint(2):
                red = items[2]
                green = items[3]
                blue = items[4]
                white = items[5] if count == 4 else 1
                if red & green & blue & white & 1 and (red | green | blue | white) >> 9 == 0:
                    word = white >> 1 << 24 | red >> 1 << 16 | green >> 1 << 8 | blue >> 1
                    ptr32(facts[_ADDRESS])[index] = word
                    return
                if red & green & blue & white & 1 == 0:  # floats, perhaps
                    _write(display, key, colour)
                    return
    display._set(key, colour)


def _write(display, key, colour):
    """Stands for `late.slices.write`, until that is loaded."""
    global _write
    try:
        _write = late.slices.write  # pyright: ignore[reportAssignmentType]
    except MemoryError:  # in a hard interrupt, or with a full heap
        display._set(key, colour)
    else:
        _write(display, key, colour)


@micropython.viper
def _plot(facts: ptr32, x, y, colour) -> bool:
    """`pixel`, for the commonest arguments. It makes no call, as each would add a quarter."""
    column = x if facts[_QUIET] else 0
    row = y if column else 0
    word = colour if column else 0
    if column & row & 1 == 0 or ptr32(facts[_CLOSINGS])[0] > facts[_SEEN]:
        return False
    if word & 1:
        word = -1 if word >> 25 else word >> 1
    else:
        items = ptr32(word)
        if word & 2 or items[0] != facts[_TUPLE] or items[1] != 3:
            return False
        if items[2] & items[3] & items[4] & 1 == 0 or (items[2] | items[3] | items[4]) >> 9:
            return False
        word = items[2] >> 1 << 16 | items[3] >> 1 << 8 | items[4] >> 1
    if word < 0:
        return False
    if uint(column >> 1) < uint(facts[_WIDTH]) and uint(row >> 1) < uint(facts[_HEIGHT]):
        ptr32(facts[_ADDRESS])[(row >> 1) * facts[_WIDTH] + (column >> 1)] = word
    return True


# These do as `Display`'s own. As bytecode, each call would take its frame from the heap.


@micropython.viper
def _get_pixel(self, key):
    return late.slices.read(self, key)


@micropython.native
def _pixel(self, x, y, colour):
    if not _plot(self._direct, x, y, colour):
        late.shapes.pixel(self, x, y, colour)


@micropython.native
def _line(self, x0, y0, x1, y1, colour):
    late.shapes.line(self, x0, y0, x1, y1, colour)


@micropython.native
def _rect(self, x, y, width, height, colour, filled=False):
    late.shapes.rect(self, x, y, width, height, colour, filled)


@micropython.native
def _circle(self, x, y, radius, colour, filled=False):
    late.shapes.circle(self, x, y, radius, colour, filled)


@micropython.native
def _text(self, string, x=0, y=0, colour=0xFFFFFF, *, font=None, scale=1):
    return late.lettering.write_text(self, string, x, y, colour, font, scale)


METHODS = _get_pixel, _pixel, _line, _rect, _circle, _text
