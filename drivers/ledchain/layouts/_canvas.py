"""A display with no LEDs."""

import time

from ledchain._core.checks import MOST_PIXELS, whole
from ledchain._core.display import Display
from ledchain._core.driver import Driver
from ledchain._core.light import Light

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Facts


class Canvas(Display):
    """Pixels in memory, for sprites, for frames to blend and for tests. `show()` does nothing.

    channels: 3, or 4 to keep white as an RGBW strip does.
    """

    def __init__(self, width: int, height: int = 1, *, channels: int = 3) -> None:
        width = whole("width", width, 1, MOST_PIXELS)
        height = whole("height", height, 1, MOST_PIXELS // width)
        Display.__init__(self, width, height, whole("channels", channels, 3, 4))
        ticks_ms = getattr(time, "ticks_ms", _ticks_ms)  # it has no board to ask
        self._drive(Driver(self, _Nowhere(), Light(), ticks_ms))


class _Nowhere:
    """An `Engine` with no hardware to set up, send to or free."""

    patience_ms = 0

    def relight(self, *_arguments: object, **_named: object) -> None:
        pass

    open = encode = send = retime = close = relight

    def busy(self) -> bool:
        return False

    pause = busy

    def milliamps(self) -> float:
        return 0.0

    def describe(self) -> "Facts":
        return {"kind": "canvas"}


def _ticks_ms() -> int:
    return time.monotonic_ns() // 1_000_000
