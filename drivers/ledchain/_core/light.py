"""The settings that stand between a pixel and its light."""

from ledchain._base.checks import number, plain


class LightSettings:
    """Those of one display. `dither` is None where a display cannot dither."""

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
