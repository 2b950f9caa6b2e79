"""Drawing packed pixels: image files, shows and frame buffers.

A kernel fills `rows` by `columns` pixels from pixel `at` of a canvas that is `across` wide. The
source's first pixel is at bit `start`, from the top bit of byte 0, and a row is `stride` bytes.
"""

import struct
from array import array
from binascii import crc32, hexlify

from ledchain._base.late import late
from ledchain._kernels.portable.masks import words_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer
_RUN = 384  # pixels at once


def paint(
    canvas: "Buffer",
    at: int,
    across: int,
    columns: int,
    rows: int,
    source: "Bytes",
    start: int,
    stride: int,
    bits: int,
    palette: "Bytes",
    key: int,
) -> None:
    """Draw every pixel whose value is not `key`.

    Values of 1, 2, 4 or 8 `bits` index `palette`, which has a pen for each. Values of 16 bits are
    RGB565 with the low byte first, and values of 24 are R, G, B.
    """
    pens = _pens(palette, bits, key) if bits <= 8 else []
    unpack = late.frame_kernels.unpack if bits == 24 and key < 0 else None
    # A call costs as much as dozens of pixels, so rows that touch are joined.
    touch = columns == across and columns * bits == 8 * stride
    joined = max(1, _RUN // columns) if touch else 1
    for row in range(0, rows, joined):
        count = columns * min(joined, rows - row)
        data = source[start >> 3 : start + count * bits + 7 >> 3]
        if unpack:
            unpack(memoryview(canvas)[4 * at : 4 * (at + count)], data, count, 3)
        elif bits > 8:
            put(canvas, at, _direct(data, bits, key), key >= 0)
        else:
            skip = (start & 7) // bits
            put(canvas, at, _looked_up(data, bits, pens)[skip : skip + count], key >= 0)
        at += joined * across
        start += joined * 8 * stride


def put(canvas: "Buffer", at: int, colours: "Sequence[int | None]", has_gaps: bool) -> None:
    """Write a run of 0xWWRRGGBB colours. If it `has_gaps`, None leaves a pixel as it is."""
    if not (has_gaps and None in colours):
        # Not `struct.pack_into`: so many arguments would exhaust CircuitPython's stack.
        words = array("I", colours)  # pyright: ignore[reportArgumentType, reportCallIssue]
        canvas[4 * at : 4 * (at + len(colours))] = bytes(words)
        return
    pixels = words_of(canvas)
    for colour in colours:
        if colour is not None:
            pixels[at] = colour
        at += 1


def widened(rgb565: int) -> int:
    """As 0xRRGGBB. Each channel repeats its top bits, so that full stays full."""
    colour = (rgb565 & 0xF800) << 8 | (rgb565 & 0x7E0) << 5 | (rgb565 & 0x1F) << 3
    return colour | colour >> 5 & 0x070007 | colour >> 6 & 0x000300


def _pens(palette: "Bytes", bits: int, key: int) -> "list[int | None]":
    """The colour for each value. Values of four bits are looked up by their hex digit."""
    pens: "list[int | None]" = list(struct.unpack_from(f"<{1 << bits}I", palette))
    if 0 <= key < len(pens):
        pens[key] = None
    if bits == 4:
        return [0] * ord("0") + pens[:10] + [0] * (ord("a") - ord("9") - 1) + pens[10:]
    return pens


def _looked_up(data: "Bytes", bits: int, pens: "list[int | None]") -> "list[int | None]":
    if bits >= 4:
        return [pens[value] for value in (data if bits == 8 else hexlify(data))]
    shifts, mask = tuple(range(8 - bits, -1, -bits)), (1 << bits) - 1
    return [pens[byte >> shift & mask] for byte in data for shift in shifts]


def _direct(data: "Bytes", bits: int, key: int) -> "list[int | None]":
    if bits == 16:
        values = struct.unpack(f"<{len(data) // 2}H", data)
        return [None if value == key else widened(value) for value in values]
    values = [data[at] << 16 | data[at + 1] << 8 | data[at + 2] for at in range(0, len(data), 3)]
    return [None if value == key else value for value in values]


def unfold(levels: "Buffer", to: int, end: int, steps: "Bytes") -> bool:
    """Fill `levels[to:end]` by a show's steps, as in docs/file-formats.md. False if they stray."""
    levels, steps, at, size = memoryview(levels), memoryview(steps), 0, len(steps)
    while to < end:
        if at + 6 > size:
            return False
        fresh, copied, back = struct.unpack_from("<HHH", steps, at)
        at += 6 + fresh
        to += fresh
        if at > size or to + copied > end or not 0 < back <= to:
            return False
        if fresh:
            levels[to - fresh : to] = steps[at - fresh : at]
        if back < copied:  # it overlaps its source, which so repeats
            repeats = bytes(levels[to - back : to]) * (copied // back + 1)
            levels[to : to + copied] = repeats[:copied]
        else:
            levels[to : to + copied] = levels[to - back : to - back + copied]
        to += copied
    return True


def checksum(data: "Bytes") -> int:
    """The low 24 bits of its CRC-32."""
    return crc32(data) & 0xFFFFFF
