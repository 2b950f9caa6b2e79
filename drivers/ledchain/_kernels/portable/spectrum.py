"""How loud each band of some sound is, by a Fourier transform in whole numbers."""

import math
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes, Numbers, Samples


def cosines() -> "array[int]":
    """One turn in 512 steps, from 0 to 32,768. Taken from 32,768 it is a Hann window."""
    return array("H", (int(16384.5 + 16384 * math.cos(math.pi / 256 * at)) for at in range(512)))


class Spectrum:
    """edges: the first bin of each band, and then the one after the last."""

    def __init__(self, edges: "Bytes") -> None:
        self._edges, self._cosines = edges, cosines()

    def run(self, powers: "array[int]", samples: "Samples") -> None:
        """Each band's power in 512 samples, as 256 times its logarithm to base 2.

        A sine wave of amplitude 1 gives 3,734, and each doubling of that adds 512.
        """
        real, cut = _windowed(samples, self._cosines)
        imaginary = [0] * 512
        _transform(real, imaginary, self._cosines)
        for band in range(len(powers)):
            bins = range(self._edges[band], self._edges[band + 1])
            power = sum([real[at] ** 2 + imaginary[at] ** 2 for at in bins])
            powers[band] = _logarithm(power | 1) + 512 * cut


def _windowed(samples: "Samples", cosines: "Numbers") -> "tuple[list[int], int]":
    """The samples less their mean, in bit-reversed order, and the bits cut to make them fit 17."""
    mean = sum([samples[at] * (32768 - cosines[at]) + 8192 >> 14 for at in range(512)])
    peak, cut = max((max(samples) << 9) - mean, mean - (min(samples) << 9)), 0
    while peak >> cut > 65535:
        cut += 1
    values, to = [0] * 512, 0
    for at in range(512):
        values[to] = ((samples[at] << 9) - mean >> cut) * (32768 - cosines[at]) >> 15
        bit = 256
        while to & bit:
            to ^= bit
            bit >>= 1
        to |= bit
    return values, cut


def _transform(real: "list[int]", imaginary: "list[int]", cosines: "Numbers") -> None:
    """In place. Each stage halves the values, so that none outgrows 17 bits."""
    for stage in range(9):
        span = 1 << stage
        for first in range(span):
            turn = first << 8 - stage
            cosine, sine = cosines[turn] - 16384, cosines[turn + 128] - 16384
            for low in range(first, 512, 2 * span):
                high = low + span
                x = real[high] * cosine - imaginary[high] * sine >> 14
                y = imaginary[high] * cosine + real[high] * sine >> 14
                real[high], imaginary[high] = real[low] - x + 1 >> 1, imaginary[low] - y + 1 >> 1
                real[low], imaginary[low] = real[high] + x, imaginary[high] + y


def _logarithm(power: int) -> int:
    """A straight line between powers of two, bent by a parabola."""
    whole = 30
    while power >> 30 == 0:
        power <<= 1
        whole -= 1
    part = power >> 22 & 255
    return (whole << 8) + part + (part * (256 - part) * 89 >> 16)
