"""The last levels sent, and the moment to show them."""

from ledchain._base.late import late
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_kernels = late.packet_kernels
GONE_MS = 2500  # a sender that is silent for this long has left
BURST_MS = 4  # packets closer than this were sent together
PAUSE_MS = 15  # after this, no more of a frame will come
_SYNC_WAIT_MS = 100
_MOST_LAYERS = 4
_SYNCS_TO_TRUST = 3


class Frame:
    """Each packet is written over the levels before it. Only when to show them is in question.

    They are shown once every part of the display has been sent, or the sender pauses, or it
    begins its next frame. While each frame is followed by a sync, they wait for that.

    A part that comes again within `repeat_ms` begins no frame, but a layer: two senders are
    sending at once. Their mixture is not shown, as every layer must be finished first.
    """

    def __init__(self, output: "Output", parts: int, repeat_ms: int) -> None:
        self._output, self._repeat_ms = output, repeat_ms
        self._levels = bytearray()
        self._seen = bytearray(parts)  # how often each part has come since the last showing
        self._heard_at = self._last_part = 0
        self.resize(output.pixel_size)

    def resize(self, pixel_size: int) -> None:
        """Begin again, with that many bytes in a pixel. A MemoryError changes nothing."""
        size = self._output.count * pixel_size
        levels = self._levels if size <= len(self._levels) else bytearray(size)
        self._view = memoryview(levels)[:size]
        self._levels, self.pixel_size, self.size = levels, pixel_size, size
        _kernels.erase(levels, size)
        self.forget_sender()

    def forget_sender(self) -> None:
        self._clear()
        self.has_sender = False
        self._usual = 1  # bytes in the sender's last frame
        self._had_sync, self._syncs_in_a_row = True, _SYNCS_TO_TRUST - 1

    def holds(self, start: int, data: "Bytes", at: int, count: int) -> bool:
        return _kernels.same(self._levels, start, data, at, count)

    def begins_with(self, part: int, now: int) -> bool:
        """Whether this part would be the first of a frame."""
        if not self._received:
            return True
        silence = (now - self._heard_at) & TICKS_MASK
        if self._seen[part]:
            return silence >= self._repeat_ms
        return part < self._last_part and silence >= BURST_MS

    def write(
        self, part: int, start: int, span: int, data: "Bytes", at: int, count: int, now: int
    ) -> None:
        """Take `count` levels for the part that has `span` bytes of the display, from `start`."""
        if self.begins_with(part, now):
            self._begin()
        elif self._seen[part] == self._layers:
            if self.holds(start, data, at, count):
                self._output.counters.late += 1
                return
            if self._received >= self._layers * self.size or self._layers == _MOST_LAYERS:
                self._begin()
            else:
                self._layers += 1
        _kernels.copy_bytes(self._levels, start, data, at, count)
        self._seen[part] += 1
        self._received += span
        self._last_part = part
        self._heard_at = self._output.heard_at = now
        if self._received >= self._layers * self.size and not self._awaits_sync:
            self._show()

    def sync(self, now: int) -> None:
        """The sender says to show. A sync that falls amid a frame's packets does not cut it."""
        if not self.has_sender or (now - self._heard_at) & TICKS_MASK >= _SYNC_WAIT_MS:
            return
        if not self._had_sync and self._syncs_in_a_row < _SYNCS_TO_TRUST:
            self._syncs_in_a_row += 1
        self._had_sync, self._awaits_sync = True, False
        if self._received >= (self._usual if self._layers == 1 else self._layers * self.size):
            self._show()

    def check_time(self, now: int) -> None:
        """Call this once all that has arrived is written."""
        silence = (now - self._heard_at) & TICKS_MASK
        if not self._received:
            if silence >= GONE_MS:
                self.forget_sender()
        elif silence >= (_SYNC_WAIT_MS if self._awaits_sync else PAUSE_MS):
            self._show()

    def _begin(self) -> None:
        if self._received:
            self._show()
        if self._output.owner is not self:  # the display has since gone dark, or to another source
            _kernels.erase(self._levels, self.size)
        if not self._had_sync:
            self._syncs_in_a_row = 0
        self._awaits_sync = self._output.waits_for_sync and self._syncs_in_a_row == _SYNCS_TO_TRUST
        self._had_sync, self.has_sender = False, True

    def _show(self) -> None:
        self._usual = min(self._received // self._layers, self.size)
        if self._usual < self.size:
            self._output.counters.incomplete += 1
        self._output.take(self, self._view, self.pixel_size)
        self._clear()

    def _clear(self) -> None:
        _kernels.erase(self._seen, len(self._seen))
        self._received, self._layers, self._awaits_sync = 0, 1, False
