"""Argument checks."""

from ledchain._runtime import errors

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MOST_PIXELS = 65535


def whole(name: str, value: "Any", least: int, most: int) -> int:
    if type(value) is int and least <= value <= most:
        return value
    raise errors().not_whole(name, value, least, most)


def number(name: str, value: "Any", least: float, most: float) -> float:
    if isinstance(value, (int, float)) and least <= value <= most:
        return float(value)
    raise errors().not_number(name, value, least, most)


def colour_order(order: "Any", white: bool = False) -> str:
    """`order` in capitals."""
    if isinstance(order, str) and "".join(sorted(order.upper())) in ("BGR", white and "BGRW"):
        return order.upper()
    raise errors().bad_order(order, white)
