"""Copying, comparing and summing the bytes of a stream's packets."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes


def copy_bytes(target: bytearray, to: int, data: "Bytes", at: int, count: int) -> None:
    target[to : to + count] = memoryview(data)[at : at + count]


def erase(target: bytearray, count: int) -> None:
    target[:count] = bytes(count)


def same(known: "Bytes", start: int, data: "Bytes", at: int, count: int) -> bool:
    return known[start : start + count] == data[at : at + count]


def find(data: "Bytes", at: int, end: int, one: int, other: int) -> int:
    """The place of the first byte that is `one` or `other`, or else `end`."""
    for place in range(at, end):
        if data[place] == one or data[place] == other:
            return place
    return end


def add_up(sums: bytearray, data: "Bytes", at: int, count: int) -> None:
    """Carry on Awa's three checksums. The fourth byte of `sums` counts the bytes so far."""
    first, second, third, index = sums
    for level in memoryview(data)[at : at + count]:
        first += level
        second = (second + first) % 255
        third += level ^ index
        index = index + 1 & 255
    sums[:] = bytes((first % 255, second, third % 255, index))
