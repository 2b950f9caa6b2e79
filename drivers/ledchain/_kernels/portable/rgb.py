"""From R, G, B bytes to a canvas."""

from struct import pack_into

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def unpack(canvas: "Any", data: "Any", count: int, size: int) -> None:
    """`data` has `count` pixels of `size` bytes: 3, or 4 with white."""
    at = 0
    for to in range(0, 4 * count, 4):
        white = data[at + 3] if size == 4 else 0
        pack_into("4B", canvas, to, data[at + 2], data[at + 1], data[at], white)
        at += size
