"""Argument checks."""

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
    """Use what this returns: NumPy's integers wrap round."""
    if type(value) is not int:
        value = plain(value)
    if type(value) is int and least <= value <= most:
        return value
    error = ValueError if type(value) is int else TypeError
    raise error(f"{name}={value!r}: use a whole number from {least} to {most}")


def number(name: str, value: object, least: float, most: float) -> float:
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
