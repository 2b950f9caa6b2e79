"""Puts a frame together from packets, and decides when it is whole."""

from ledchain._base.late import late
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_kernels = late.packet_kernels
FORGET_MS = 2500  # after this much silence, it may be another sender with other habits
_STALL_MS = 250
_QUIET_MS = 10
_PROOF = 3  # frames in a row that show a habit
_NUMBER_MASK = 0xFFFF


class Frame:
    """A frame's parts arrive in any order. It is whole once they cover what is `wanted`.

    A sender may have fewer pixels than the display, or send only what has changed. So when no
    whole frame has come for a while, the stream is `sparse`: a frame is then whatever arrives
    together, on top of the last. Whole frames in a row end that.

    While `synced`, a whole frame waits for `push`.
    """

    def __init__(self, output: "Output", parts: int, sync_ms: int) -> None:
        self._output = output
        self.data = bytearray()
        self.seen = bytearray(parts)  # 1 for each part that the frame has
        self._sync_ms = sync_ms
        self.number = self._heard = self._began = self._pushed_at = 0
        self.resize(output.pixel)

    def resize(self, pixel: int) -> None:
        """Begin again, with that many bytes in a pixel. A MemoryError changes nothing."""
        size = self._output.count * pixel
        data = self.data if size <= len(self.data) else bytearray(size)
        self._view = memoryview(data)[:size]
        self.data, self.pixel, self.size = data, pixel, size
        self.forget()

    def forget(self) -> None:
        _kernels.erase(self.data, len(self.data))
        self._clear()
        self.live = self.synced = self._waiting = False
        self.sparse = self.stalls = self._failures = self.high = 0
        self.silence = FORGET_MS  # since the last part, as far as anyone has looked
        self.wanted = self._low = self.size
        self._last_part = -1

    def echoes(self, part: int, start: int, data: "Bytes", at: int, count: int) -> bool:
        """Whether this is the last part over again, byte for byte."""
        return part == self._last_part and _kernels.same(self.data, start, data, at, count)

    def hear(self, now: int) -> None:
        self._heard = self._output.heard = now
        self.live = True
        self.silence = 0

    def cover(self, part: int, start: int, end: int, now: int) -> None:
        """Count a part that has been copied to `data`, and that the frame does not have yet."""
        self.seen[part] = 1
        self._last_part = part
        self.got += end - start
        if start < self._low or end > self.high:
            self._low, self.high = min(start, self._low), max(end, self.high)
            if self.stalls:
                self.wanted = self.high - self._low
        if not self._waiting:
            self._waiting, self._began = True, now
        self._review(now)

    def push(self, now: int, whole: bool) -> None:
        """The sender says to show. Unless the frame is `whole`, that waits for its last part."""
        self.synced, self._pushed_at = True, now
        if self.got and (whole or self.sparse or self.got >= self.wanted):
            self._deliver(now)
        elif self.got:
            self.pushed = True

    def cut(self, now: int) -> None:
        """No more of this frame will come."""
        if self.got >= self.wanted and not self.synced:
            self._deliver(now)
        elif self.got >= self.wanted:
            self._output.counters.skipped += 1  # its push never came
            self._clear()
        elif self.got and self.sparse and not self.synced:
            self._deliver(now)
        elif self.got:
            self._output.counters.incomplete += 1
            self._failures += 1
            self._clear()

    def rest(self, now: int) -> None:
        """Nothing has arrived."""
        self.silence = silence = (now - self._heard) & TICKS_MASK
        if silence >= FORGET_MS:
            if self.got:
                self._output.counters.incomplete += 1
            self.forget()
        elif self.got:
            self._review(now)
            if self.sparse and silence >= _QUIET_MS and not self.synced:
                self.cut(now)

    def _review(self, now: int) -> None:
        if self.synced and (now - self._pushed_at) & TICKS_MASK >= self._sync_ms:
            self.synced = False
        if self.got >= self.wanted:
            self._waiting, self._failures = False, 0
            if self.pushed or not self.synced:
                self._deliver(now)
        elif (
            not self.sparse
            and (now - self._began) & TICKS_MASK >= _STALL_MS
            and (self._failures >= _PROOF or not self.synced)
        ):
            self.sparse = _PROOF
            self.stalls += 1
            self.wanted = self.high - self._low

    def _deliver(self, now: int) -> None:
        if self.sparse:
            self.sparse = self.sparse - 1 if self.got >= self.wanted else _PROOF
        self._output.take(self, self._view, self.pixel)
        self._output.heard = now
        self._waiting, self._failures = False, 0
        self._clear()

    def _clear(self) -> None:
        _kernels.erase(self.seen, len(self.seen))
        self.got = 0
        self.pushed = False
        self.number = self.number + 1 & _NUMBER_MASK
