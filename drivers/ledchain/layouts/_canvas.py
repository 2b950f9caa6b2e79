"""A display with no LEDs."""

import time

from ledchain._checks import MOST_PIXELS, whole
from ledchain._display import Display


class Canvas(Display):
    """Pixels in memory, for sprites, for frames to blend and for tests. `show()` does nothing.

    channels: 3, or 4 to keep white as an RGBW strip does.
    """

    def __init__(self, width: int, height: int = 1, *, channels: int = 3) -> None:
        width = whole("width", width, 1, MOST_PIXELS)
        height = whole("height", height, 1, MOST_PIXELS // width)
        Display.__init__(self, width, height, whole("channels", channels, 3, 4))
        self._ticks_ms = getattr(time, "ticks_ms", _ticks_ms)  # it has no board to ask
        self._light = {
            "brightness": 1.0,
            "gamma": 1.0,
            "white_balance": (1.0, 1.0, 1.0),
            "max_milliamps": None,
        }

    def _show(self) -> None:
        """There is no hardware to send to, set up or free."""

    _relight = _close = _show

    def _milliamps(self) -> float:
        return 0.0


def _ticks_ms() -> int:
    return time.monotonic_ns() // 1_000_000
