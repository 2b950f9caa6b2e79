"""How loud each band of some sound is, in ulab's floats."""

import math

from ulab import numpy as np

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ledchain._kernels.protocols import Bytes, Samples

_STEPS = 256 / math.log(2)


class Spectrum:
    def __init__(self, edges: "Bytes") -> None:
        self._edges = edges
        self._window = 0.5 - 0.5 * np.cos(np.arange(512) * (math.pi / 256))

    def run(self, powers: "array[int]", samples: "Samples") -> None:
        edges, values = self._edges, np.array(samples)
        values -= np.dot(values, self._window) / 256
        values *= self._window
        real, imaginary = np.fft.fft(values)
        real, imaginary = real[: edges[-1]], imaginary[: edges[-1]]
        bins = real * real + imaginary * imaginary
        for band in range(len(powers)):
            powers[band] = int(_STEPS * math.log(1 + np.sum(bins[edges[band] : edges[band + 1]])))
