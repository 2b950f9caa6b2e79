"""Drawing packed pixels and unpacking shows, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

from array import array
from binascii import crc32

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, ptr32, uint


@micropython.viper
def _rows(
    write: ptr32,  # these three move, and so take the registers
    read: ptr8,
    value: int,
    first: int,
    step: int,
    size: int,
    rows: int,
    start: int,
    stride: int,
    bits: int,
    palette: ptr32,
    key: int,
):
    """`first`, `step` and `size` are in bytes of the canvas."""
    mask = (1 << bits) - 1
    first += int(write)
    source = int(read) + (start >> 3)
    for _ in range(rows):
        write, read, end = ptr32(first), ptr8(source), first + size
        if bits <= 8:
            shift = 8 - (start & 7)
            while int(write) != end:
                shift -= bits
                value = read[0] >> shift & mask
                if value != key:
                    write[0] = ptr32(int(palette) + (value << 2))[0]
                if not shift:
                    shift = 8
                    read = ptr8(uint(read) + 1)
                write = ptr32(uint(write) + 4)
        elif bits == 16:
            while int(write) != end:
                value = read[0] | read[1] << 8
                if value != key:
                    value = (value & 0xF800) << 8 | (value & 0x7E0) << 5 | (value & 0x1F) << 3
                    write[0] = value | value >> 5 & 0x070007 | value >> 6 & 0x000300
                read = ptr8(uint(read) + 2)
                write = ptr32(uint(write) + 4)
        else:
            while int(write) != end:
                value = read[0] << 16 | read[1] << 8 | read[2]
                if value != key:
                    write[0] = value
                read = ptr8(uint(read) + 3)
                write = ptr32(uint(write) + 4)
        first += step
        source += stride


@micropython.viper
def paint(
    canvas,
    at: int,
    across: int,
    columns: int,
    rows: int,
    source,
    start: int,
    stride: int,
    bits: int,
    palette,
    key: int,
):
    size = columns << 2
    _rows(canvas, source, 0, at << 2, across << 2, size, rows, start, stride, bits, palette, key)


@micropython.viper
def _unfold(write: ptr8, read: ptr8, stop: int, to: int, end: int, left: int) -> bool:
    """The first three move, and so take the registers."""
    first, step = int(write), int(read)
    while to < end:
        if left < 6:
            return False
        read = ptr8(step)
        fresh, copied = read[0] | read[1] << 8, read[2] | read[3] << 8
        back = read[4] | read[5] << 8
        left -= 6 + fresh
        if left < 0 or to + fresh + copied > end or back > to + fresh or back == 0:
            return False
        write, read, stop = ptr8(first + to), ptr8(step + 6), first + to + fresh
        for _ in range(2):  # a byte at a time, so that a copy which overlaps its source repeats
            while stop - int(write):
                write[0] = read[0]
                write = ptr8(uint(write) + 1)
                read = ptr8(uint(read) + 1)
            read = ptr8(stop - back)
            stop += copied
        step += 6 + fresh
        to += fresh + copied
    return True


def unfold(levels, to, end, steps):
    return _unfold(levels, steps, 0, to, end, len(steps))


# The CRC-32 of each four bits. The firmware's own `crc32` allocates its result.
_NIBBLES = array("I", [crc32(bytes([n << 4]), 0xFFFFFFFF) ^ 0xFFFFFFFF for n in range(16)])


@micropython.viper
def _crc(read: ptr8, crc: int, table: ptr32, end: int, mask: int) -> int:
    end += int(read)
    while end - int(read):
        crc ^= read[0]
        crc = table[crc & 15] ^ crc >> 4 & mask
        crc = table[crc & 15] ^ crc >> 4 & mask
        read = ptr8(uint(read) + 1)
    return (crc ^ -1) & 0xFFFFFF


def checksum(data):
    return _crc(data, -1, _NIBBLES, len(data), 0xFFFFFFF)
