"""Replacing each byte by a pattern of bytes."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def expand(source: "Any", target: bytearray, patterns: bytearray) -> None:
    """`patterns` holds 256 patterns of one length."""
    size = len(patterns) >> 8
    at = 0
    for value in source:
        target[at : at + size] = patterns[value * size : (value + 1) * size]
        at += size
