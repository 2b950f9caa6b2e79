"""Drawing masks of one bit a pixel, such as glyphs. The arguments are as in `packed`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer
_SET_BITS = [tuple(bit for bit in range(4) if nibble << bit & 8) for nibble in range(16)]


def words_of(buffer: "Buffer") -> "memoryview | _Words":
    """`buffer` as an item for each pixel."""
    return memoryview(buffer).cast("I") if hasattr(memoryview, "cast") else _Words(buffer)


class _Words:
    """Stands in for `memoryview.cast`, which MicroPython lacks."""

    def __init__(self, buffer: "Buffer") -> None:
        self._buffer = buffer

    def __setitem__(self, index: int, word: int) -> None:
        self._buffer[4 * index : 4 * index + 4] = word.to_bytes(4, "little")


def stamp(
    canvas: "Buffer",
    at: int,
    across: int,
    columns: int,
    rows: int,
    source: "Bytes",
    start: int,
    stride: int,
    rgb: int,
    white: int,
) -> None:
    """Give one colour to the pixels whose bit is set."""
    # As `words_of`, for which CircuitPython's stack may have no room.
    pixels = memoryview(canvas).cast("I") if hasattr(memoryview, "cast") else _Words(canvas)
    colour, set_bits = white << 24 | rgb, _SET_BITS
    skip = start & 7
    first, last = start >> 3, start + columns - 1 >> 3
    first_mask, last_mask = 0xFF >> skip, 0xFF << (-(skip + columns) & 7)
    for _ in range(rows):
        to, mask = at - skip, first_mask
        for index in range(first, last + 1):
            byte = source[index] & (mask & last_mask if index == last else mask)
            if byte:
                for bit in set_bits[byte >> 4]:
                    pixels[to + bit] = colour
                for bit in set_bits[byte & 15]:
                    pixels[to + 4 + bit] = colour
            to += 8
            mask = 0xFF
        at += across
        first += stride
        last += stride


def enlarge(
    canvas: "Buffer",
    at: int,
    across: int,
    columns: int,
    rows: int,
    source: "Bytes",
    left: int,
    top: int,
    stride: int,
    scale: int,
    rgb: int,
    white: int,
) -> None:
    """`stamp`, with each bit a square of `scale`, less the first `left` columns and `top` rows."""
    pen, runs = (white << 24 | rgb).to_bytes(4, "little"), []
    for row in range(top, top + rows):
        if row == top or not row % scale:
            first, runs = row // scale * stride, []
            for bit in range(left // scale, (left + columns - 1) // scale + 1):
                if source[first + (bit >> 3)] << (bit & 7) & 0x80:
                    start = bit * scale - left
                    stop = min(start + scale, columns)
                    start = runs.pop()[0] if runs and runs[-1][1] == start else max(start, 0)
                    runs.append((start, stop))
        for start, stop in runs:
            canvas[4 * (at + start) : 4 * (at + stop)] = pen * (stop - start)
        at += across
