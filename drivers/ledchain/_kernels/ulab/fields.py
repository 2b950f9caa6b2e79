"""Waves and heat, on fields of a byte a pixel, in ulab."""

from struct import pack_into

from ulab import numpy as np

from ledchain._kernels.portable.fields import sample as sample

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._kernels.protocols import Bytes, Numbers
    from ledchain._types import Buffer
_CHUNK = 512  # a long buffer may not fit in a fragmented heap
_QUARTER = np.array([64], dtype=np.uint16)  # as the high byte of a product


def _view(buffer: "Bytes") -> "ndarray":
    return np.frombuffer(buffer, dtype=np.uint8)


def add_wave(
    field: "Buffer", width: int, cycle: "Bytes", start: int, slant: int, keep: int
) -> None:
    period, rows = len(cycle), len(field) // width
    # A long line, cut into rows whose length is `slant` more than some whole cycles.
    stride = width + (slant - width) % period
    start %= period
    line = _view(bytearray(cycle) * ((start + rows * stride) // period + 1))
    if not keep:
        pack_into(f"{len(field)}s", field, 0, b"")  # zeros to add to, as in `levels`
    grid = _view(field).reshape((rows, width))
    grid += line[start : start + rows * stride].reshape((rows, stride))[:, :width]


def diffuse(field: "Buffer", heat: "Bytes", taps: "Numbers", cooling: "Bytes", start: int) -> None:
    heat, cooling = _view(heat), _view(cooling)
    for at in range(0, len(field), _CHUNK):
        end = min(at + _CHUNK, len(field))
        total = np.zeros(end - at, dtype=np.uint16)
        for tap in taps:
            total += heat[at + tap : end + tap]
        total *= _QUARTER
        mean, loss = _view(total)[1::2], cooling[start + at : start + end]
        left = mean - loss
        left *= mean > loss
        field[at:end] = left.tobytes()
