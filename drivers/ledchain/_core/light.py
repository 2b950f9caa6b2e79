"""A display's light settings."""

from ledchain._core import checks


class Light:
    """`dither` is None where a display cannot."""

    def __init__(self, **settings: object) -> None:
        self.brightness = self.gamma = 1.0
        self.white_balance: "tuple[float, ...]" = (1.0, 1.0, 1.0)
        self.max_milliamps: "float | None" = None
        self.dither: "bool | None" = None
        for name, value in settings.items():
            setattr(self, name, checked(name, value))


def checked(name: str, value: object) -> object:
    """The value to keep for a setting."""
    if name == "brightness":
        return checks.number(name, value, 0, 1)
    if name == "gamma":
        return checks.number(name, value, 0.1, 10)
    if name == "max_milliamps":
        return None if value is None else checks.number(name, value, 0, 10_000_000)
    if name == "dither":
        return bool(value)
    factors = checks.plain(value)
    if not isinstance(factors, (tuple, list)) or not 3 <= len(factors) <= 4:
        raise ValueError(f"{name}={value!r}: use three or four factors, as (1, 0.8, 0.7)")
    return tuple([checks.number(name, factor, 0, 1) for factor in factors])
