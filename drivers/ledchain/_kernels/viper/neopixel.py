"""Methods for `compat.mp_neopixel`, which read their arguments as `words.py` explains.

The rare and bad ones go to the general methods: `_read`, `_write` and `_fill`.
"""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

from array import array

import micropython

from ledchain._kernels.viper.words import address_of, require_words, word_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, ptr32, uint

require_words()

_EVERY = (object(),)  # in place of an index
_TYPES = array("i", (word_in((), 0), word_in([], 0), word_in(bytearray(), 0), word_in(_EVERY, 2)))


@micropython.native
def _fill(self, colour):
    _write(self, _EVERY[0], colour)


@micropython.viper
def _length(self):
    return self.n


@micropython.native
def _read(self, index):
    buf, order, size = self.buf, self.ORDER, self.bpp
    start = index * size
    if size == 3:
        return buf[start + order[0]], buf[start + order[1]], buf[start + order[2]]
    if size == 4:
        red, green, blue = buf[start + order[0]], buf[start + order[1]], buf[start + order[2]]
        return red, green, blue, buf[start + order[3]]
    return self._read(index)


@micropython.viper
def _write(self, index, colour):
    types = ptr32(_TYPES)
    known = types[0]
    buf = self.buf if known else 0
    order = self.ORDER if known else 0
    size = self.bpp if known else 0
    word = colour if known else 0
    start = index if known else 0
    every = start == types[3]
    count = 0
    levels = ptr32(word + 8)
    if (buf | order | word) & 3 == 0 and ptr32(buf)[0] == types[2] and ptr32(order)[0] == known:
        if ptr32(word)[0] == known:
            count = ptr32(word)[1]
        elif ptr32(word)[0] == types[1]:
            count, levels = ptr32(word)[2], ptr32(ptr32(word)[3])
    if (size == 7 or size == 9) and count >= size >> 1 and ptr32(order)[1] >= size >> 1:
        size >>= 1
        length, places = ptr32(buf)[2], ptr32(order + 8)
        if every:
            start = -1 if length % size else 0
        else:
            start = (
                (start >> 1) * size
                if start & 1 and uint((start >> 18) + 1) < uint(2)
                else -1 - length
            )
            start += length if start < 0 else 0
        good = start >= 0 and start + size <= length
        for channel in range(size):
            place = places[channel]
            if levels[channel] & -511 != 1 or place & 1 == 0 or uint(place >> 1) >= uint(size):
                good = False
        if good:
            pixels = ptr8(ptr32(buf)[3])
            for channel in range(size):
                pixels[start + (places[channel] >> 1)] = levels[channel] >> 1
            if every:
                _repeat(self.buf, size, length)
            return
    if every:
        self._fill(colour)
    else:
        self._write(index, colour)


@micropython.viper
def _repeat(read: ptr8, write: int, end: int):
    """Copy the first `write` bytes all the way to `end`."""
    write += int(read)
    end += int(read)
    while write ^ end:
        ptr8(write)[0] = read[0]
        read = ptr8(uint(read) + 1)
        write += 1


# Only if a bytearray is the address of the words (type, flags, length, address of bytes).
_PROBE = bytearray(b"words")
_KNOWN = word_in(_PROBE, 2) == len(_PROBE) and word_in(_PROBE, 3) == address_of(_PROBE)
METHODS = (_length, _read, _write, _fill) if _KNOWN else None
