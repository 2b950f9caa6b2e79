"""What Blinka on Linux needs beyond CircuitPython's API. Only CPython loads it."""

import math
import os
import warnings

PWM_HZ = 5000  # software PWM counts microseconds, and a percent is two of them
_SPIDEV_DEFAULT = 4096
_SPIDEV_SETTING = "/sys/module/spidev/parameters/bufsiz"
_CORE_CLOCKS_MHZ = (200, 250, 400, 500, 550)


def whole_percent(lit: int) -> int:
    """`lit` / 65535, rounded down. Blinka 9 would round it to the nearest percent."""
    percent = ((lit + 1) * 100 - 1) // 65535
    if lit and not percent:
        warnings.warn(
            "the chain is dark, as brightness or max_milliamps asks for under 1%, the least that"
            " PWM gives on Linux: raise it, or lower the chips' current with a larger Rext",
            RuntimeWarning,
            stacklevel=1,
        )
    return percent * 65535 // 100


def slowest(rate: int) -> float:
    """Linux reports the rate asked for. A Pi divides its core clock by an even number."""
    given = (mhz * 1e6 / (2 * math.ceil(mhz * 1e6 / rate / 2)) for mhz in _CORE_CLOCKS_MHZ)
    return min(0.97 * rate, *given)


def check_unbroken(length: int) -> None:
    """Refuse a write that Linux would send in pieces, with gaps between them."""
    most = int(os.getenv("SPI_BUFSIZE") or _SPIDEV_DEFAULT)
    try:
        with open(_SPIDEV_SETTING, "rb") as setting:
            most = min(most, int(setting.read()))
    except OSError:
        pass  # spidev is not a module here, so the environment has the last word
    if length > most:
        raise ValueError(
            f"a frame is {length} bytes and Linux splits SPI writes at {most}: add"
            + f" spidev.bufsiz={length} to the kernel command line,"
            + f" and set SPI_BUFSIZE={length}"
        )
