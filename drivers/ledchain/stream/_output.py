"""Puts the newest frame on the display, and counts what became of the rest."""

from ledchain._base.late import late
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._core.display import Display
    from ledchain._kernels.protocols import Painter
    from ledchain._types import Buffer

_frames = late.frame_kernels
_MOST_WAIT_MS = 4  # for the wire, in a poll
_REASONS = "short long malformed unsupported outside late outranked preview"


class Counters:
    """What has arrived, and what became of it. docs/streaming.md explains each."""

    def __init__(self) -> None:
        self.shown = self.skipped = self.incomplete = 0  # frames
        self.packets = 0
        self.short = self.long = self.malformed = self.unsupported = 0
        self.outside = self.late = self.outranked = self.preview = 0
        self.noise = 0  # bytes
        self.timeouts = 0

    @property
    def dropped(self) -> int:
        """Packets dropped, for any reason."""
        return sum([getattr(self, reason) for reason in _REASONS.split()])

    def __repr__(self) -> str:
        names = f"shown skipped incomplete packets {_REASONS} noise timeouts".split()
        counts = [f"{name}={getattr(self, name)}" for name in names if getattr(self, name)]
        return f"Counters({', '.join(counts)})"


class Output:
    """The canvas holds the newest frame. It is shown when that needs no long wait.

    `chosen_size` is the bytes in a pixel, if the program has said. `pixel_size` is the best guess.
    """

    def __init__(
        self, display: "Display", timeout_ms: int, chosen_size: "int | None", waits_for_sync: bool
    ) -> None:
        self.display = display
        self.count = len(display)
        self.chosen_size, self.waits_for_sync = chosen_size, waits_for_sync
        self.pixel_size = chosen_size or display._channels
        self.counters = Counters()
        self.ticks_ms = display._roots[0]._driver.ticks_ms
        self.owner: object = None  # where the last frame came from, until its stream ends
        self.heard_at = 0  # when pixels last arrived
        self.due = False
        self._timeout_ms = timeout_ms
        self._greys: "Painter | None" = None
        self._waited = False
        self._shown_at = self._polled_at = self._encode_ms = 0
        self._wire_ms = TICKS_MASK

    def take(self, owner: object, data: "Buffer", pixel_size: int) -> None:
        """`data` is a frame of exactly the display's size, with `pixel_size` bytes to a pixel."""
        if pixel_size > 1:
            _frames.unpack(self.display._canvas, data, self.count, pixel_size)
        else:
            if not self._greys:
                greys = bytearray([0 if at & 3 == 3 else at >> 2 for at in range(1024)])
                self._greys = _frames.PaletteLookup(greys)
            self._greys.run(self.display._canvas, data, self.count, 0)
        if self.due:
            self.counters.skipped += 1
        self.owner, self.due = owner, True

    def end(self, owner: object) -> None:
        """Go dark, if the display has this owner's picture."""
        if owner is self.owner:
            self.owner, self.due = None, False
            self.display._erase()
            self.display.show()

    def update(self, now: int) -> bool:
        """Show the frame that is due, or time out. Returns whether a frame was shown."""
        last, self._polled_at = self._polled_at, now
        if self.due:
            return self._show((now - last) & TICKS_MASK or 1)
        if self.owner and 0 < self._timeout_ms <= (now - self.heard_at) & TICKS_MASK:
            self.counters.timeouts += 1
            self.end(self.owner)
        return False

    def _show(self, between: int) -> bool:
        # To keep the wire full, a frame is shown by the last poll before the wire is free. Any
        # sooner, `show()` would block, and a newer frame could not take its place.
        began = self.ticks_ms()
        elapsed = (began - self._shown_at) & TICKS_MASK
        is_early = elapsed + self._encode_ms + min(between, _MOST_WAIT_MS) < self._wire_ms
        busy = self.display.busy
        if busy and is_early:
            self._waited = True
            return False
        self.display.show()
        self._shown_at = self.ticks_ms()
        took = (self._shown_at - began) & TICKS_MASK
        if busy:
            self._wire_ms = elapsed + took
        else:
            self._encode_ms = took
            if self._waited:
                self._wire_ms = min(elapsed, self._wire_ms)
        self.due = self._waited = False
        self.counters.shown += 1
        return True
