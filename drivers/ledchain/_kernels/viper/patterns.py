"""Replacing each byte by a pattern of bytes, in viper."""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, uint


@micropython.viper
def expand(source, target: ptr8, patterns):
    size = int(len(patterns)) >> 8
    values = ptr8(source)
    first = uint(ptr8(patterns))
    for index in range(int(len(source))):
        pattern = ptr8(first + values[index] * size)
        for at in range(size):
            target[at] = pattern[at]
        target = ptr8(uint(target) + size)
