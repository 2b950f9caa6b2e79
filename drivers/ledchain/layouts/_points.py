"""Scales the positions of LEDs, and packs them."""

from array import array

from ledchain._base.checks import number, plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._media._types import Positions

_FARTHEST = 1e9
# For each way up: the given axis that becomes x, y and z, and whether y is turned over.
_UPS = {"-y": ((0, 1, 2), False), "y": ((0, 1, 2), True), "z": ((0, 2, 1), True)}


def scaled(positions: "Positions", count: int, up: str) -> "tuple[array[int], list[float]]":
    """x, y and z for each of `count` LEDs, in 65,536ths of the longest extent; and each extent."""
    if up not in _UPS:
        raise ValueError(f"up={up!r}: use '-y' as on a screen, 'y' or 'z'")
    is_array_or_map = hasattr(positions, "dtype") or hasattr(positions, "leds")
    if not (isinstance(positions, (list, tuple)) or is_array_or_map):
        raise TypeError(f"positions={positions!r}: use a list of (x, y) or (x, y, z)")
    if len(positions) != count:
        raise ValueError(
            f"positions has {len(positions)} items: use {count}, one for each pixel,"
            " or a segment() of the display"
        )
    lows, highs = [_FARTHEST] * 3, [-_FARTHEST] * 3
    for position in positions:
        for axis, value in enumerate(_turned(position, up)):
            lows[axis], highs[axis] = min(lows[axis], value), max(highs[axis], value)
    extents = [high - low for low, high in zip(lows, highs)]
    longest = max(extents) or 1
    places = array("H", bytes(6 * count))
    for index, position in enumerate(positions):
        for axis, value in enumerate(_turned(position, up)):
            places[3 * index + axis] = min(round((value - lows[axis]) / longest * 65536), 65535)
    return places, [extent / longest for extent in extents]


def _turned(position: "Sequence[float]", up: str) -> "list[float]":
    position = plain(position)
    if not (isinstance(position, (list, tuple)) and 2 <= len(position) <= 3):
        raise TypeError(f"positions has {position!r}: use (x, y) or (x, y, z)")
    given = [number("in positions, a number", each, -_FARTHEST, _FARTHEST) for each in position]
    (x, y, z), over = _UPS[up]
    given.append(0.0)
    return [given[x], -given[y] if over else given[y], given[z]]
