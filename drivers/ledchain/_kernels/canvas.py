"""Writing pixels."""

import struct
from builtins import int, tuple, type  # noqa: UP029 - a module's own names are found sooner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BLOCK = 256  # pixels; a long buffer may not fit in a fragmented heap


def direct(canvas: "Any", width: int) -> "Any":
    """What a display keeps as `_direct`. None sends every write through `_set`."""
    if canvas is None or not hasattr(memoryview, "cast"):
        return None
    return memoryview(canvas).cast("I")


def set_pixel(display: "Any", key: "Any", colour: "Any") -> None:
    """`display[key] = colour`. Each check costs CircuitPython microseconds, so few are made."""
    # NumPy's integers would wrap when shifted. The plus refuses a tuple, which CPython would take.
    try:
        if type(colour) is tuple:
            red, green, blue = colour
            bits = red | green | blue
            if type(bits) is int and not bits >> 8:
                display._direct[+key] = red << 16 | green << 8 | blue
                return
        elif type(colour) is int and not colour >> 24:
            display._direct[+key] = colour
            return
    except (TypeError, ValueError, IndexError, OverflowError, NotImplementedError):
        pass  # `_set` takes the rarer forms, and words the errors
    display._set(key, colour)


def get_pixel(canvas: bytearray, index: int, channels: int) -> "tuple[int, ...]":
    """In one step, so that it is never half of one colour and half of another."""
    blue, green, red, white = struct.unpack_from("4B", canvas, 4 * index)
    return (red, green, blue, white) if channels == 4 else (red, green, blue)


def fill(canvas: bytearray, start: int, count: int, rgb: int, white: int) -> None:
    """Give `count` pixels from `start` one colour."""
    pen, at = (white << 24 | rgb).to_bytes(4, "little"), 4 * start
    if count > _BLOCK:
        block = pen * _BLOCK
        while count > _BLOCK:
            canvas[at : at + 4 * _BLOCK] = block
            at += 4 * _BLOCK
            count -= _BLOCK
    canvas[at : at + 4 * count] = pen * count
