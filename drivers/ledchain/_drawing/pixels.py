"""Writing single pixels, by the shortest way that plain Python has."""

# `set_pixel` tries what may fail, which is quicker than asking first.
# pyright: reportIndexIssue=false, reportOperatorIssue=false, reportOptionalSubscript=false

import sys
from builtins import tuple, type  # a module's own names are found sooner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer, Surface

METHODS = None  # the viper twin has quicker ones for `Display`
closings = [0]  # how many displays have been closed; any of them may lie beneath a layout
_REFUSALS = (TypeError, ValueError, IndexError, OverflowError, NotImplementedError)


def trust(facts: object, seen: int) -> None:
    """Only the viper twin needs to hear that a layout has checked the displays beneath it."""


def direct(
    canvas: "Buffer | None", width: int, channels: int, auto_write: bool
) -> "memoryview | None":
    """What a display keeps as `_direct`. None sends every write through `_set`."""
    if canvas is None or auto_write or not hasattr(memoryview, "cast"):
        return None
    return memoryview(canvas).cast("I")


def set_pixel(display: "Surface", key: int, colour: "int | tuple[int, ...]") -> None:
    """`display[key] = colour`. Each check costs CircuitPython microseconds, so few are made."""
    try:
        if type(colour) is tuple:
            red, green, blue = colour
            if not (red | green | blue) >> 8:
                display._direct[key] = red << 16 | green << 8 | blue
                return
        elif not colour >> 24:
            display._direct[key] = colour  # pyright: ignore
            return
    except _REFUSALS:
        pass  # `_set` takes the rarer forms, and words the errors
    display._set(key, colour)


if sys.implementation.name == "cpython":
    _trusting = set_pixel

    def set_pixel(display: "Surface", key: int, colour: "int | tuple[int, ...]") -> None:
        """NumPy's integers wrap when they are shifted, and a memoryview takes a tuple as a key."""
        levels = colour if type(colour) is tuple else (colour,)
        if type(key) is int and set(map(type, levels)) == {int}:
            _trusting(display, key, colour)
        else:
            display._set(key, colour)
