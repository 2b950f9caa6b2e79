"""Summing and dimming the levels of LEDs."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def total(levels: "Any") -> int:
    return sum(levels)


def dim(levels: "Any", factor: int) -> None:
    """Multiply by `factor` / 4096, rounding down."""
    for index, level in enumerate(levels):
        levels[index] = level * factor >> 12
