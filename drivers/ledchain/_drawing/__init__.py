"""The bodies of `Display`'s drawing methods. Each module loads when it is first needed.

Here are the checks that they share. Neither allocates for a good argument.
"""

import math

from ledchain._core.checks import plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._types import Buffer


def pixels(name: str, value: object) -> int:
    """A coordinate or a distance, rounded down. It may be of any size."""
    if type(value) is int:
        return value
    value = plain(value)
    if hasattr(value, "__index__"):
        return value.__index__()  # pyright: ignore[reportAttributeAccessIssue]
    if not isinstance(value, (bool, float)):
        raise TypeError(f"{name}={value!r}: use a number of pixels")
    if value - value != 0:
        raise ValueError(f"{name}={value!r}: use a finite number of pixels")
    return math.floor(value)


def source_canvas(source: "Display", target: "Display") -> "Buffer":
    """The canvas of `source`, or a copy if drawing on `target` could change it."""
    source._check()
    return bytearray(source._canvas) if _owner(source) is _owner(target) else source._canvas


def _owner(display: "Display") -> "Display":
    shares = isinstance(display._canvas, memoryview)  # asked first, as a missed attribute allocates
    return getattr(display, "_sharing", display) if shares else display
