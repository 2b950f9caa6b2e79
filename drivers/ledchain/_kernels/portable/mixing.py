"""Mixing colours."""

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer

    Weigh = Callable[[bytes, bytes, bytes, int], bytes]
_CHUNK = 512
_EVEN = int.from_bytes(b"\xff\x00" * (_CHUNK // 2), "little")
_ODD = _EVEN << 8


def weight_of(amount: float) -> int:
    """From 0 to 1, in 256ths, rounded up."""
    return math.ceil(amount * 256)


def mix(canvas: "Buffer", other: "Buffer", count: int, weight: int) -> None:
    """Move each pixel `weight` 256ths of the way to its own in `other`."""
    _mix(canvas, other, count, 1, weight)


def tint(canvas: "Buffer", count: int, weight: int, rgb: int, white: int) -> None:
    """Move each pixel `weight` 256ths of the way to one colour."""
    _mix(canvas, (white << 24 | rgb).to_bytes(4, "little"), count, 0, weight)


def _mix(canvas: "Buffer", other: "Bytes", count: int, step: int, weight: int) -> None:
    """`other` is one pixel if `step` is 0.

    A long integer does the arithmetic of many bytes at once: every second one, to leave it room.
    """
    keep = 256 - weight
    even = odd = 0
    for start in range(0, 4 * count, _CHUNK):
        size = min(_CHUNK, 4 * count - start)
        if step or start == 0 or size < _CHUNK:
            theirs = other[start : start + size] if step else bytes(other) * (size // 4)
            levels = int.from_bytes(theirs, "little")
            even, odd = (levels & _EVEN) * weight, (levels >> 8 & _EVEN) * weight
        levels = int.from_bytes(canvas[start : start + size], "little")
        low = ((levels & _EVEN) * keep + even) >> 8 & _EVEN
        high = ((levels >> 8 & _EVEN) * keep + odd) & _ODD
        canvas[start : start + size] = (low | high).to_bytes(size, "little")


def blur(canvas: "Buffer", width: int, height: int, side: int) -> None:
    """Each pixel takes `side` 256ths from the left and right, and then from above and below.

    At an edge it stands in for its missing neighbour, so that no light leaks away.
    """
    blur_with(_weigh, canvas, width, height, side)


def blur_with(weigh: "Weigh", canvas: "Buffer", width: int, height: int, side: int) -> None:
    pixels, row = memoryview(canvas)[: 4 * width * height], 4 * width
    if width > 1:
        for at in range(0, len(pixels), row):
            _smear(weigh, pixels[at : at + row], 4, side)
    if height > 1:
        _smear(weigh, pixels, row, side)


def _smear(weigh: "Weigh", levels: memoryview, stride: int, side: int) -> None:
    """Mix each byte with those that are `stride` before and after it."""
    behind = bytes(levels[:stride])  # as they were before they were mixed
    for at in range(0, len(levels), _CHUNK):
        ours = bytes(levels[at : at + _CHUNK])
        size = len(ours)
        behind += ours
        ahead = bytes(levels[at + stride : at + stride + size])
        levels[at : at + size] = weigh(behind[:size], ours, ahead + ours[len(ahead) :], side)
        behind = behind[size:]


def _weigh(behind: bytes, ours: bytes, ahead: bytes, side: int) -> bytes:
    first, own, last = [int.from_bytes(levels, "little") for levels in (behind, ours, ahead)]
    result = 0
    for shift in (0, 8):
        sides = (first >> shift & _EVEN) + (last >> shift & _EVEN)
        total = sides * side + (own >> shift & _EVEN) * (256 - 2 * side)
        result |= (total >> 8 & _EVEN) << shift
    return result.to_bytes(len(ours), "little")


def ramp(
    canvas: "Buffer",
    start: int,
    width: int,
    rows: int,
    vertical: int,
    rgb: int,
    white: int,
    last_rgb: int,
    last_white: int,
) -> None:
    """From pixel `start`, shade evenly from one colour to another: along each row, or down them."""
    count, size = rows if vertical else width, 4 * width
    first = rgb & 255, rgb >> 8 & 255, rgb >> 16, white
    last = last_rgb & 255, last_rgb >> 8 & 255, last_rgb >> 16, last_white
    shades = bytearray(4 * count)
    for channel in range(4):
        level = first[channel] << 20 | 1 << 19
        step = (last[channel] - first[channel] << 20) // max(1, count - 1)
        for at in range(channel, 4 * count, 4):
            shades[at] = level >> 20
            level += step
    for row in range(rows):
        at = 4 * start + row * size
        canvas[at : at + size] = (
            bytes(shades[4 * row : 4 * row + 4]) * width if vertical else shades
        )
