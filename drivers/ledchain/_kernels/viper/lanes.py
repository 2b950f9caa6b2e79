"""Interleaving parallel strips, in viper."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._kernels.viper.types import ptr8, ptr32, uint


@micropython.viper
def _gather(read: ptr8, write: ptr8, length: int, lane: int):
    """Copy one lane to every eighth byte, the last lane first."""
    read = ptr8(uint(read) + lane * length)
    write = ptr8(uint(write) + 7 - lane)
    end = uint(read) + length
    while uint(read) != end:
        write[0] = read[0]
        read = ptr8(uint(read) + 1)
        write = ptr8(uint(write) + 8)


@micropython.viper
def _mirror(words: ptr32, length: int, lanes: int):
    """Mirror each square of 8 by 8 bits on its diagonal, by swapping blocks of 1, 2 and 4 bits."""
    ones = 0x00550055
    twos = 0x00003333
    fours = 0x0F0F0F0F
    used = ((1 << lanes) - 1) * 0x01010101  # the other lanes hold what the last frame left
    for _ in range(length):
        early = words[0]
        late = words[1]
        swap = (early ^ early >> 9) & ones
        early ^= swap ^ swap << 9
        swap = (late ^ late >> 9) & ones
        late ^= swap ^ swap << 9
        swap = (early ^ early >> 18) & twos
        early ^= swap ^ swap << 18
        swap = (late ^ late >> 18) & twos
        late ^= swap ^ swap << 18
        swap = (early ^ late >> 4) & fours
        words[0] = (early ^ swap) & used
        words[1] = (late ^ swap << 4) & used
        words = ptr32(uint(words) + 8)


def interleave(levels: "Any", frame: "Any", lanes: int) -> None:
    length = len(levels) // lanes
    for lane in range(lanes):
        _gather(levels, frame, length, lane)
    _mirror(frame, length, lanes)
