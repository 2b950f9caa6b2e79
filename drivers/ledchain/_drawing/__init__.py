"""The bodies of `Display`'s drawing methods. Each module loads when it is first needed.

Here are the checks that they share. Neither allocates for a good argument.
"""

import math
from builtins import int, type  # noqa: UP029 - a module's own names are found sooner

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
    ours, theirs = target._sharing, source._sharing  # `or` would call their `__len__`
    shared = (source if theirs is None else theirs) is (target if ours is None else ours)
    return bytearray(source._canvas) if shared else source._canvas
