"""From levels to a wire: dimming them to a budget, expanding them, and interleaving strips."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels import Bytes
    from ledchain._types import Buffer
_SPREAD: "list[int]" = []  # byte n of entry v is bit 7 - n of v; 256 long integers, made at need


def total(levels: "Bytes") -> int:
    return sum(levels)


def dim(levels: "Buffer", factor: int) -> None:
    """Multiply by `factor` / 4096, rounding down."""
    for index, level in enumerate(levels):
        levels[index] = level * factor >> 12


def expand(source: "Bytes", target: "Buffer", patterns: "Bytes") -> None:
    """Replace each byte by one of the 256 `patterns`, which are of one length."""
    size = len(patterns) >> 8
    at = 0
    for value in source:
        target[at : at + size] = patterns[value * size : (value + 1) * size]
        at += size


def interleave(levels: "Bytes", frame: "Buffer", lanes: int) -> None:
    """From `lanes` strips, one after another, to a byte for each moment with a bit for each strip.

    Each level goes out high bit first.
    """
    if not _SPREAD:
        _SPREAD[:] = [sum((byte >> 7 - n & 1) << 8 * n for n in range(8)) for byte in range(256)]
    length = len(levels) // lanes
    for index in range(length):
        moments = 0
        for lane in range(lanes):
            moments |= _SPREAD[levels[lane * length + index]] << lane
        frame[8 * index : 8 * index + 8] = moments.to_bytes(8, "little")
