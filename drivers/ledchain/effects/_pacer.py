"""Frame timing."""

from ledchain._base import checks
from ledchain._core.display import checked_display
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display

_MS_IN_1000_S = 1_000_000
# Sleeps of 2 ** n ms, ready made, because working out a float allocates.
_NAPS = (0.001, 0.002, 0.004, 0.008, 0.016, 0.032)


class Pacer:
    """Says when each frame is due. The first is due at once, and frame n is n / fps s after it.

    A late frame does not move those after it. Frames that are missed altogether are skipped, and
    not made up for in a burst.
    """

    def __init__(self, display: "Display", fps: float = 30) -> None:
        self._display = checked_display("display", display)
        self._rate = round(1000 * checks.number("fps", fps, 0.01, 1000))  # frames in 1,000 s
        self._ticks_ms = display._roots[0]._driver.ticks_ms
        # When the last frame was due: a tick, and `_fraction` / `_rate` of a millisecond more.
        self._tick: "int | None" = None
        self._fraction = 0

    def due(self) -> bool:
        """True once for each frame, as soon as its time has come. It never waits."""
        return not self._take()

    def wait(self) -> None:
        """Return when the next frame is due. The display keeps its picture up meanwhile."""
        left_ms = self._take()
        while left_ms:
            nap = len(_NAPS) - 1
            while 1 << nap > left_ms:
                nap -= 1
            self._display.hold(_NAPS[nap])
            left_ms = self._take()

    def _take(self) -> int:
        """The milliseconds until the next frame; or 0, and then that frame is counted."""
        now, rate = self._ticks_ms() & TICKS_MASK, self._rate
        if self._tick is None:
            self._tick = now
            return 0
        elapsed = (now - self._tick) & TICKS_MASK
        left = (self._fraction + _MS_IN_1000_S) // rate - elapsed
        if left > 0:
            return left
        frames = ((elapsed + 1) * rate - 1 - self._fraction) // _MS_IN_1000_S
        passed = self._fraction + frames * _MS_IN_1000_S
        self._tick = (self._tick + passed // rate) & TICKS_MASK
        self._fraction = passed % rate
        return 0
