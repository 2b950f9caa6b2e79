"""The bytes of a stream's packets, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, ptr32, uint


@micropython.viper
def copy_bytes(write: ptr8, to: int, read: ptr8, at: int, count: int):
    write = ptr8(uint(write) + to)
    read = ptr8(uint(read) + at)
    at = int(read) + count
    if (int(write) | int(read)) & 3 == 0:
        to = at - (count & 3)  # an end, in a variable that has a register
        while int(read) != to:
            ptr32(write)[0] = ptr32(read)[0]
            write = ptr8(uint(write) + 4)
            read = ptr8(uint(read) + 4)
    to = int(read) + (count & 3)
    while int(read) != to:
        write[0] = read[0]
        write = ptr8(uint(write) + 1)
        read = ptr8(uint(read) + 1)
    to = at
    while int(read) != to:
        write[0] = read[0]
        write[1] = read[1]
        write[2] = read[2]
        write[3] = read[3]
        write = ptr8(uint(write) + 4)
        read = ptr8(uint(read) + 4)


@micropython.viper
def erase(write: ptr8, count: int):
    while count:
        count -= 1
        write[count] = 0


@micropython.viper
def same(known: ptr8, start: int, data: ptr8, at: int, count: int) -> bool:
    known = ptr8(uint(known) + start)
    data = ptr8(uint(data) + at)
    start = 0
    while start < count:
        if known[start] != data[start]:
            return False
        start += 1
    return True


@micropython.viper
def find(data: ptr8, at: int, end: int, one: int, other: int) -> int:
    while at < end:
        if data[at] == one or data[at] == other:
            return at
        at += 1
    return end


@micropython.viper
def add_up(sums: ptr8, data: ptr8, at: int, count: int):
    first = sums[0]
    second = sums[1]
    third = sums[2]
    index = sums[3]
    count += at
    while at < count:
        level = data[at]
        first += level
        if first >= 255:
            first -= 255
        second += first
        if second >= 255:
            second -= 255
        third += level ^ index
        if third >= 255:
            third -= 255
        index = index + 1 & 255
        at += 1
    sums[0] = first
    sums[1] = second
    sums[2] = third
    sums[3] = index
