"""How loud each band of some sound is, in viper. A bin is two words: real, then imaginary."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython
from micropython import const

from ledchain._kernels.portable.spectrum import cosines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ledchain._kernels.protocols import Bytes, Samples
    from ledchain._kernels.viper.types import ptr8, ptr16, ptr32

_ZERO = const(0x20000)  # is added to each word, as a 64-bit processor loads them unsigned


class Spectrum:
    def __init__(self, edges: "Bytes") -> None:
        self._edges, self._cosines, self._bins = edges, cosines(), bytearray(8 * 512)

    def run(self, powers: "array[int]", samples: "Samples") -> None:
        cut = _windowed(self._bins, samples, self._cosines)
        _transform(self._bins, self._bins, self._cosines)
        _add_up(self._bins, self._edges, powers, cut)


@micropython.viper
def _windowed(bins: ptr32, samples: ptr16, cosines: ptr16) -> int:
    mean = 0
    least = 32767
    most = -32768
    for at in range(512):
        sample = (samples[at] ^ 32768) - 32768
        mean += sample * (32768 - cosines[at]) + 8192 >> 14
        if sample < least:
            least = sample
        if sample > most:
            most = sample
    peak = (most << 9) - mean | mean - (least << 9)
    cut = 0
    while peak >> cut > 65535:
        cut += 1
    to = 0
    for at in range(512):
        sample = (samples[at] ^ 32768) - 32768
        bins[to] = (((sample << 9) - mean >> cut) * (32768 - cosines[at]) >> 15) + _ZERO
        bins[to + 1] = _ZERO
        bit = 512
        while to & bit:
            to ^= bit
            bit >>= 1
        to |= bit
    return cut


@micropython.viper
def _transform(low: ptr32, high: ptr32, cosines: ptr16):
    """Both pointers start at the bins. They are arguments so that they get registers."""
    start = int(low)
    end = start + 4096
    for stage in range(9):
        span = 8 << stage  # in bytes
        for first in range(1 << stage):
            turn = first << 8 - stage
            cosine = cosines[turn] - 16384
            sine = cosines[turn + 128] - 16384
            low = ptr32(start + 8 * first)
            while int(low) - end < 0:
                high = ptr32(int(low) + span)
                real = high[0] - _ZERO
                imaginary = high[1] - _ZERO
                x = real * cosine - imaginary * sine >> 14
                y = imaginary * cosine + real * sine >> 14
                high[0] = low[0] - x + (_ZERO + 1) >> 1
                high[1] = low[1] - y + (_ZERO + 1) >> 1
                low[0] = high[0] + x
                low[1] = high[1] + y
                low = ptr32(int(high) + span)


@micropython.viper
def _add_up(bins: ptr32, edges: ptr8, powers, cut: int):
    write = ptr32(powers)
    for band in range(int(len(powers))):
        power = 0
        for at in range(2 * edges[band], 2 * edges[band + 1]):
            power += (bins[at] - _ZERO) * (bins[at] - _ZERO)
        power |= 1
        whole = 30 + 2 * cut
        while power >> 30 == 0:
            power <<= 1
            whole -= 1
        part = power >> 22 & 255
        write[band] = (whole << 8) + part + (part * (256 - part) * 89 >> 16)
