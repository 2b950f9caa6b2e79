"""Splitting levels into bit planes, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels.protocols import Numbers
    from ledchain._kernels.viper.types import ptr8, ptr16, ptr32, uint
    from ledchain._types import Buffer


@micropython.viper
def brightest(read: ptr32, grey):
    pixel = 0
    write = ptr8(grey)
    for index in range(int(len(grey))):
        pixel = read[0]
        most = pixel & 255
        if pixel >> 8 & 255 > most:
            most = pixel >> 8 & 255
        if pixel >> 16 & 255 > most:
            most = pixel >> 16 & 255
        if pixel >> 24 & 255 > most:
            most = pixel >> 24 & 255
        write[index] = most
        read = ptr32(uint(read) + 4)


@micropython.viper
def _split(frame: ptr32, levels: ptr32, lanes: int, rows: int, words: int, bits: int, first: int):
    """A word holds four columns. Words a to h start as lanes 0 to 7, and end as bits 0 to 7."""
    ones = int(0x55555555)  # noqa: UP018 - too large for viper to take as a machine word unasked
    twos = 0x33333333
    fours = 0x0F0F0F0F
    lane = rows * words
    depth = bits - first  # the planes from `first` up
    frame = ptr32(uint(frame) + (first * words << 2))
    for _row in range(rows):
        for _word in range(words):
            a = levels[0]
            b = levels[lane] if lanes > 1 else 0
            c = levels[lane << 1] if lanes > 2 else 0
            d = levels[lane * 3] if lanes > 3 else 0
            e = levels[lane << 2] if lanes > 4 else 0
            f = levels[lane * 5] if lanes > 5 else 0
            g = levels[lane * 6] if lanes > 6 else 0
            h = levels[lane * 7] if lanes > 7 else 0
            # Mirror each column's square of 8 by 8 bits, by swapping blocks of 1, 2 and 4 bits.
            swap = (a >> 1 ^ b) & ones
            a ^= swap << 1
            b ^= swap
            swap = (c >> 1 ^ d) & ones
            c ^= swap << 1
            d ^= swap
            swap = (e >> 1 ^ f) & ones
            e ^= swap << 1
            f ^= swap
            swap = (g >> 1 ^ h) & ones
            g ^= swap << 1
            h ^= swap
            swap = (a >> 2 ^ c) & twos
            a ^= swap << 2
            c ^= swap
            swap = (b >> 2 ^ d) & twos
            b ^= swap << 2
            d ^= swap
            swap = (e >> 2 ^ g) & twos
            e ^= swap << 2
            g ^= swap
            swap = (f >> 2 ^ h) & twos
            f ^= swap << 2
            h ^= swap
            frame[0] = a & fours | (e & fours) << 4
            if depth > 1:
                frame[words] = b & fours | (f & fours) << 4
            if depth > 2:
                frame[words << 1] = c & fours | (g & fours) << 4
            if depth > 3:
                frame[words * 3] = d & fours | (h & fours) << 4
            if depth > 4:
                frame[words << 2] = a >> 4 & fours | e & fours << 4
            if depth > 5:
                frame[words * 5] = b >> 4 & fours | f & fours << 4
            if depth > 6:
                frame[words * 6] = c >> 4 & fours | g & fours << 4
            if depth > 7:
                frame[words * 7] = d >> 4 & fours | h & fours << 4
            levels = ptr32(uint(levels) + 4)
            frame = ptr32(uint(frame) + 4)
        frame = ptr32(uint(frame) + ((bits - 1) * words << 2))


class Planes:
    def __init__(
        self,
        levels: "Sequence[bytearray]",
        frames: "Sequence[Buffer]",
        lanes: int,
        columns: int,
        depth: int,
    ) -> None:
        self._levels = levels
        self._frames = frames
        self._shape = lanes, len(levels[0]) // (lanes * columns), columns // 4, depth

    @micropython.native
    def run(self, which: int) -> None:
        lanes, rows, words, depth = self._shape  # a call with * would allocate
        for part in range(len(self._levels)):
            _split(self._frames[which], self._levels[part], lanes, rows, words, depth, 8 * part)


@micropython.viper
def _shuffle(write: ptr8, read: ptr8, table: ptr16, columns: int, lines: int):
    for _ in range(lines):
        for column in range(columns):
            write[column] = read[table[column]]
        read = ptr8(uint(read) + columns)
        write = ptr8(uint(write) + columns)


class Shuffle:
    def __init__(self, straight: bytearray, levels: "Buffer", table: "Numbers") -> None:
        self._straight, self._levels, self._table = straight, levels, table

    def run(self) -> None:
        columns = len(self._table)
        _shuffle(self._levels, self._straight, self._table, columns, len(self._levels) // columns)
