"""Gamma by arithmetic, as CircuitPython has no table lookup in C.

The curve is a chain of straight lines, times x if gamma is above 1, and again if above 2, which
saves lines. Sums are in 256ths, and wrap. No line falls, so neither does the level.
"""

from struct import pack_into

from ledchain._kernels.ulab.scaling import SCRATCH_FORMAT, add_scratch, scaled, word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ulab import ndarray

    from ledchain._kernels.protocols import Numbers, Plan
    from ledchain._kernels.ulab.scaling import Room

    Corners = list[tuple[int, float]]

_TOLERANCE = 1.15  # levels. With every rounding, that stays within 2 of the table.
_ONE = word(1)
_last: "tuple[float, Corners]" = 1.0, []  # a fade asks for the same gamma again and again


def curves(gamma: float, scales: "Numbers", rounding: int, top: float) -> "Plan":
    if top < 255:  # a level is too coarse for the curve to scale it as well
        return scaled(Curve(gamma, 0xFF00), scales, rounding, top)
    made = {scale: Curve(gamma, 0xFF00 * scale >> 12) for scale in set(scales)}
    return [made[scale] for scale in scales]


def _corners(gamma: float, powers: int) -> "Corners":
    """(x, height) of the left end of each line, from the right."""
    global _last
    if _last[0] == gamma:
        return _last[1]
    right, height, found = 255, 255.0, []
    least, most = 0.0, 1e9  # the slopes that pass close enough to every point since `right`
    x = 254
    while right:
        low, high = 1, 0
        if x >= 0:
            wanted, slack = 255 * (x / 255) ** gamma, _TOLERANCE if x or powers else 0
            for _ in range(powers):  # the factor that gives that level, in a product rounded down
                wanted, slack = (wanted + 0.5) * 256 / (x + 1), slack * 256 / (x + 1)
            low = max(least, (height - wanted - slack) / (right - x))
            high = min(most, max(0, height - max(0, wanted - slack)) / (right - x))
        if low > high:  # a corner at the last point that could be reached
            height -= (least + most) / 2 * (right - x - 1)
            right, least, most = x + 1, 0.0, 1e9
            found.append((right, height))
        else:
            x, least, most = x - 1, low, high
    _last = gamma, found
    return found


class Curve:
    """Takes 0 to 0, and 255 to `peak` 256ths."""

    def __init__(self, gamma: float, peak: int) -> None:
        self._powers = (gamma > 1) + (gamma > 2)
        self._bends = []
        at, value, slope = 255, peak, 0
        for x, height in _corners(gamma, self._powers):
            wanted = max(0, round((value - height * peak / 255) / (at - x)))
            if at == 255:
                self._line = word(wanted), word(value + 128 - 255 * wanted)
            else:  # 257 undoes the 255 of `apply`, as their product wraps to -1
                self._bends.append((word(at), word(257 * (slope - wanted))))
            at, value, slope = x, value - wanted * (at - x), wanted
        self._rounding = word((0xFF00 - peak) >> 9)

    def apply(self, source: "ndarray", room: "Room") -> "ndarray":
        """The levels are never left in the first array of `room`."""
        if len(room) < 3:
            add_scratch(room, 3, source.shape)
        (spare, term, term_high), (chain_bytes, chain, high), (x_bytes, x, x_high) = room
        pack_into(SCRATCH_FORMAT, x_bytes, 0, b"")
        x += source
        pack_into(SCRATCH_FORMAT, chain_bytes, 0, x_bytes)
        chain *= self._line[0]
        chain += self._line[1]
        for corner, change in self._bends:
            pack_into(SCRATCH_FORMAT, spare, 0, x_bytes)
            term -= corner
            term *= term_high  # 255 left of the corner, and 0 from there on
            term *= change
            chain += term
        if not self._powers:
            return high
        x += _ONE  # so that 255 multiplies by a whole 256
        if self._powers == 2:
            pack_into(SCRATCH_FORMAT, spare, 0, x_bytes)
            term *= high
            high = term_high
        x *= high
        x += self._rounding
        return x_high
