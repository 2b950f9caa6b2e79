"""Waves and heat, on fields of a byte a pixel.

A long integer does the arithmetic of many bytes at once.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes, Numbers
    from ledchain._types import Buffer
_CHUNK = 512
_ONES = int.from_bytes(b"\x01\x00" * (_CHUNK // 2), "little")
_EVEN = 255 * _ONES
_GUARDS = 256 * _ONES


def sample(cycle: bytearray, table: "Bytes", phase: int) -> None:
    """Fill `cycle` with one round of the 256 entries of `table`, from `phase` / 256."""
    step = 0x10000 // len(cycle)
    for at in range(len(cycle)):
        cycle[at] = table[phase >> 8 & 255]
        phase += step


def add_wave(
    field: "Buffer", width: int, cycle: "Bytes", start: int, slant: int, keep: int
) -> None:
    """Add `cycle`, repeated along each row: from `start` in the first, `slant` further in the next.

    `keep` is 255, or 0 to clear the field first. No sum may exceed 255.
    """
    period, size = len(cycle), len(field)
    line = bytes(cycle) * (width // period + 2)
    starts = [(start + row * slant) % period for row in range(size // width)]
    wave = b"".join([line[at : at + width] for at in starts])
    if keep:
        total = int.from_bytes(wave, "little") + int.from_bytes(field, "little")
        wave = total.to_bytes(size, "little")
    field[:] = wave


def diffuse(field: "Buffer", heat: "Bytes", taps: "Numbers", cooling: "Bytes", start: int) -> None:
    """Byte n becomes the mean of `heat[n + tap]` for four taps, less `cooling[start + n]`, or 0."""
    for at in range(0, len(field), _CHUNK):
        size = min(_CHUNK, len(field) - at)
        sources = [int.from_bytes(heat[at + tap : at + tap + size], "little") for tap in taps]
        losses = int.from_bytes(cooling[start + at : start + at + size], "little")
        result = 0
        for shift in (0, 8):  # every second byte, to leave each one room
            mean = sum([source >> shift & _EVEN for source in sources]) >> 2 & _EVEN
            left = (mean | _GUARDS) - (losses >> shift & _EVEN)
            result |= (left & (left >> 8 & _ONES) * 255) << shift  # a lost guard means below 0
        field[at : at + size] = result.to_bytes(size, "little")
