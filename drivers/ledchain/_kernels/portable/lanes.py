"""Turning parallel strips' bytes into a byte for each moment, with a bit for each strip."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Byte n of entry v is bit 7 - n of v.
_SPREAD = [sum((value >> (7 - n) & 1) << 8 * n for n in range(8)) for value in range(256)]


def interleave(levels: "Any", frame: bytearray, lanes: int) -> None:
    """`levels` holds the lanes one after another. Each byte goes out high bit first."""
    length = len(levels) // lanes
    for index in range(length):
        moments = 0
        for lane in range(lanes):
            moments |= _SPREAD[levels[lane * length + index]] << lane
        frame[8 * index : 8 * index + 8] = moments.to_bytes(8, "little")
