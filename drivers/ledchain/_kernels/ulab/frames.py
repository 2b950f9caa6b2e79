"""Whole frames, in ulab."""

from ulab import numpy as np

from ledchain._kernels.portable.frames import Lookup as Lookup
from ledchain._kernels.portable.frames import copy as copy
from ledchain._kernels.portable.frames import rotated as rotated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels import Bytes
    from ledchain._types import Buffer
_PLACES = (2, 1, 0, 3)


def unpack(canvas: "Buffer", data: "Bytes", count: int, size: int) -> None:
    canvas[:] = bytes(4 * count)  # adding to zeros is ten times as fast as assigning to a slice
    levels = np.frombuffer(canvas, dtype=np.uint8)
    source = np.frombuffer(data, dtype=np.uint8)
    for channel in range(size):
        target = levels[_PLACES[channel] :: 4]
        target += source[channel::size]
