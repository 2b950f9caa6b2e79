"""Gamma by arithmetic, as CircuitPython has no table lookup in C.

The curve is a chain of straight lines. Each corner adds `max(x, corner)` times a change of slope,
in 16 bits that wrap, so nothing is rounded until the end. A curve that sags needs fewer corners as
x times such a chain. No line falls, so neither does the level.
"""

from ulab import numpy as np

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ulab import ndarray

    Corners = list[tuple[int, float]]

_TOLERANCE = 1.2  # levels. With rounding, that stays within 2 of the table.
_last: "tuple[float, Corners]" = 1.0, []  # a fade asks for the same gamma again and again


def corners(gamma: float) -> "Corners":
    """(x, height) of each corner, from the left. Left of the first, the height is 0."""
    global _last
    if _last[0] == gamma:
        return _last[1]
    right, height = 255, 255.0
    found = [(right, height)]
    least, most = 0.0, 1e9  # the slopes that pass close enough to every point since `right`
    x = 254
    while True:
        wanted, slack = 255 * (x / 255) ** gamma, _TOLERANCE
        if gamma > 1 and x:  # the factor that gives that level, when the product is rounded up
            wanted, slack = (256 * wanted - 127) / x, 256 * slack / x
        if wanted <= 0:
            wanted = slack = 0
        low = max(least, (height - wanted - slack) / (right - x))
        high = min(most, max(0, height - max(0, wanted - slack)) / (right - x))
        if low > high:  # a corner at the last point that could be reached
            height -= (least + most) / 2 * (right - x - 1)
            right = x + 1
            found.append((right, height))
            least, most = 0.0, 1e9
        elif not slack:
            break
        else:
            least, most = low, high
            x -= 1
    found.append((x, 0.0))
    found.reverse()
    _last = gamma, found
    return found


class Curve:
    """Takes 0 to 0, and 255 to `top`."""

    def __init__(self, corners: "Corners", sags: bool, top: int) -> None:
        self._terms = []
        at, value, slope, offset = corners[0][0], 128, 0, 128  # values are in 256ths
        for x, height in corners[1:]:
            wanted = max(0, round((height * top * 256 / 255 + 128 - value) / (x - at)))
            self._terms.append((_word(at), _word(wanted - slope)))
            offset -= (wanted - slope) * at
            at, value, slope = x, value + wanted * (x - at), wanted
        self._first = self._terms.pop(0)
        self._offset = _word(offset)
        self._rounding = _word(128 + (127 * top + 254) // 255) if sags else None

    def apply(self, source: "ndarray", high_bytes: "Callable[[ndarray], ndarray]") -> "ndarray":
        corner, slope = self._first
        first = np.maximum(source, corner)
        wide = first * slope
        for corner, slope in self._terms:
            term = np.maximum(source, corner)
            term *= slope
            wide += term
        wide += self._offset
        if self._rounding is None:
            return high_bytes(wide)
        first *= high_bytes(wide)  # where `first` is not x, that factor is 0
        first += self._rounding
        return high_bytes(first)


def _word(value: int) -> "ndarray":
    return np.array([value & 0xFFFF], dtype=np.uint16)
