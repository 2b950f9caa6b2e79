"""Checks of arguments. None allocates for a plain whole number."""

import gc
import math
from builtins import int, type  # noqa: UP029 - a module's own names are found sooner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    Value = TypeVar("Value")

MOST_PIXELS = 65535
NUMBERS = (int, bool, float)  # on a board, a bool is no int


def plain(value: "Value") -> "Value":
    """A number or array of NumPy or ulab as Python's own number or list. Others are left alone."""
    return value.tolist() if hasattr(value, "dtype") else value  # pyright: ignore


def whole(name: str, value: object, least: int, most: int) -> int:
    """A whole number within limits. Use what this returns: NumPy's integers wrap round."""
    if type(value) is not int:
        value = plain(value)
    if type(value) is int and least <= value <= most:
        return value
    error = ValueError if type(value) is int else TypeError
    raise error(f"{name}={value!r}: use a whole number from {least} to {most}")


def number(name: str, value: object, least: float, most: float) -> float:
    """Any number within limits, as a float."""
    value = plain(value)
    if isinstance(value, NUMBERS) and least <= value <= most:
        return float(value)
    error = ValueError if isinstance(value, NUMBERS) else TypeError
    raise error(f"{name}={value!r}: use a number from {least} to {most}")


def colour_order(order: object, white: bool = False) -> str:
    """`order` in capitals."""
    if isinstance(order, str) and "".join(sorted(order.upper())) in ("BGR", white and "BGRW"):
        return order.upper()
    extra = ", with a W if the pixels have white" if white else ""
    raise ValueError(f"order={order!r}: use RGB, RBG, GRB, GBR, BRG or BGR{extra}")


def place(name: str, index: object, size: int) -> int:
    """`index` as a list of `size` items takes it."""
    if type(index) is not int:
        index = plain(index)
        if isinstance(index, bool):  # which is no int on a board
            index = int(index)
        elif hasattr(index, "__index__"):
            index = index.__index__()  # pyright: ignore[reportAttributeAccessIssue]
    if isinstance(index, int) and -size <= index < size:
        return index % size
    error = IndexError if isinstance(index, int) else TypeError
    raise error(f"{name}={index!r}: use a whole number from {-size} to {size - 1}")


def coordinate(name: str, value: object) -> int:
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


def too_big(name: str, value: int, bytes_each: int) -> MemoryError:
    """The error for buffers that did not fit. Call it after letting go of them."""
    gc.collect()
    most = min(value // 2, getattr(gc, "mem_free", lambda: 1 << 20)() * 3 // 4 // bytes_each)
    advice = f"try {most} or so" if most else "free some, or make the display earlier"
    return MemoryError(f"{name}={value} does not fit in memory: {advice}")
