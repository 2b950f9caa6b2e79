"""Writing pixels."""

# `set_pixel` tries what may fail, which is quicker than asking first.
# pyright: reportIndexIssue=false, reportOperatorIssue=false

import struct
from builtins import tuple, type  # a module's own names are found sooner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Buffer
_BLOCK = 1024  # a long buffer may not fit in a fragmented heap


def direct(canvas: "Buffer | None", width: int) -> "memoryview | None":
    """What a display keeps as `_direct`. None sends every write through `_set`."""
    if canvas is None or not hasattr(memoryview, "cast"):
        return None
    return memoryview(canvas).cast("I")


def set_pixel(display: "Display", key: int, colour: "int | tuple[int, ...]", zero: int = 0) -> None:
    """`display[key] = colour`. Each check costs CircuitPython microseconds, so few are made."""
    # `is zero` keeps out NumPy's integers, which wrap when shifted, and costs no call of `type`.
    # The plus refuses a tuple as the key, which CPython would take.
    try:
        if type(colour) is tuple:
            red, green, blue = colour
            if (red | green | blue) >> 8 is zero:
                display._direct[+key] = red << 16 | green << 8 | blue
                return
        elif colour >> 24 is zero:
            display._direct[+key] = colour
            return
    except (TypeError, ValueError, IndexError, OverflowError, NotImplementedError):
        pass  # `_set` takes the rarer forms, and words the errors
    display._set(key, colour)


def get_pixel(canvas: "Buffer", index: int, channels: int) -> "tuple[int, ...]":
    """In one step, so that it is never half of one colour and half of another."""
    blue, green, red, white = struct.unpack_from("4B", canvas, 4 * index)
    return (red, green, blue, white) if channels == 4 else (red, green, blue)


def fill(canvas: "Buffer", start: int, count: int, rgb: int, white: int) -> None:
    """Give `count` pixels from `start` one colour."""
    pen = (white << 24 | rgb).to_bytes(4, "little")
    if count <= 64:
        canvas[4 * start : 4 * (start + count)] = pen * count
    else:
        repeat(canvas, 4 * start, 4 * (start + count), pen * 16)


def repeat(canvas: "Buffer", at: int, end: int, pattern: bytes) -> None:
    """Cover the bytes from `at` to `end`. It never reads the canvas, where others may draw."""
    block = pattern * (_BLOCK // len(pattern) or 1)
    size = len(block)
    while end - at >= size:
        canvas[at : at + size] = block
        at += size
    if at < end:
        canvas[at:end] = block[: end - at]
