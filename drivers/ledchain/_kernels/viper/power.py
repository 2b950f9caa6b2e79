"""Summing and dimming the levels of LEDs, in viper."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, uint


@micropython.viper
def total(levels) -> int:
    read = ptr8(levels)
    load = 0
    end = uint(read) + int(len(levels))
    while uint(read) != end:
        load += read[0]
        read = ptr8(uint(read) + 1)
    return load


@micropython.viper
def dim(levels, factor: int):
    level = ptr8(levels)
    end = uint(level) + int(len(levels))
    while uint(level) != end:
        level[0] = level[0] * factor >> 12
        level = ptr8(uint(level) + 1)
