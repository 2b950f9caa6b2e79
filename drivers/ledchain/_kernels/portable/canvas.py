"""Runs of one colour."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer

_BLOCK = 128  # pixels: a long buffer may not fit in a fragmented heap


def fill(canvas: "Buffer", start: int, count: int, rgb: int, white: int) -> None:
    """Give `count` pixels from `start` one colour."""
    pen = (white << 24 | rgb).to_bytes(4, "little")
    try:
        if count <= _BLOCK:
            canvas[4 * start : 4 * (start + count)] = pen * count
        else:
            cover(canvas, 4 * start, 4 * (start + count), memoryview(pen * _BLOCK))
    except MemoryError:  # going dark must not need room
        for at in range(4 * start, 4 * (start + count)):
            canvas[at] = pen[at & 3]


def cover(canvas: "Buffer", at: int, end: int, block: memoryview) -> None:
    """Repeat `block` from byte `at` to `end`. It never reads the canvas, where others may draw."""
    size = len(block)
    while end - at >= size:
        canvas[at : at + size] = block
        at += size
    if at < end:
        canvas[at:end] = block[: end - at]
