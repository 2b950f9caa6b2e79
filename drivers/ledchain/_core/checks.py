"""Checks of arguments and of light settings."""

import gc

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


def too_big(name: str, value: int, bytes_each: int) -> MemoryError:
    """For buffers that did not fit, once the caller has let go of them."""
    gc.collect()
    most = min(value // 2, getattr(gc, "mem_free", lambda: 1 << 20)() * 3 // 4 // bytes_each)
    advice = f"try {most} or so" if most else "free some, or make the display earlier"
    return MemoryError(f"{name}={value} does not fit in memory: {advice}")


class Light:
    """`dither` is None where a display cannot."""

    def __init__(self, **settings: object) -> None:
        self.brightness = self.gamma = 1.0
        self.white_balance: "tuple[float, ...]" = (1.0, 1.0, 1.0)
        self.max_milliamps: "float | None" = None
        self.dither: "bool | None" = None
        for name, value in settings.items():
            setattr(self, name, light_setting(name, value))


def light_setting(name: str, value: object) -> object:
    """The value to keep for a setting."""
    if name == "brightness":
        return number(name, value, 0, 1)
    if name == "gamma":
        return number(name, value, 0.1, 10)
    if name == "max_milliamps":
        return None if value is None else number(name, value, 0, 10_000_000)
    if name == "dither":
        return bool(value)
    factors = plain(value)
    if not isinstance(factors, (tuple, list)) or not 3 <= len(factors) <= 4:
        raise ValueError(f"{name}={value!r}: use three or four factors, as (1, 0.8, 0.7)")
    return tuple([number(name, factor, 0, 1) for factor in factors])
