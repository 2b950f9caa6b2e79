"""From levels to a wire: dimming them to a budget, expanding them, and interleaving strips."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer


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


class Lanes:
    """From `levels`, strip after strip, to a frame that has a bit for each strip at each moment.

    A moment is a byte; or two, the low one first, for more than eight strips. Each level goes out
    high bit first.
    """

    def __init__(self, frames: "Sequence[Buffer]", lanes: int) -> None:
        self._frames, self._lanes = frames, lanes
        self._size = size = 16 if lanes > 8 else 8  # of a level's eight moments
        self.levels = bytearray(len(frames[0]) // size * lanes)
        self._spread = [sum((v >> 7 - n & 1) << size * n for n in range(8)) for v in range(256)]

    def run(self, which: int) -> None:
        frame, levels, size, spread = self._frames[which], self.levels, self._size, self._spread
        length = len(frame) // size
        for index in range(length):
            moments = 0
            for lane in range(self._lanes):
                moments |= spread[levels[lane * length + index]] << lane
            frame[size * index : size * (index + 1)] = moments.to_bytes(size, "little")
