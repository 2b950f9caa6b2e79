"""What E1.31 and Art-Net share: a frame as a run of DMX universes."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain.stream._datagrams import Datagrams
from ledchain.stream._frame import FORGET_MS, Frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_kernels = late.packet_kernels
UNKNOWN = -1
_MOST_BEHIND = 19  # a sequence that has gone back further is a sender that has started again
_MOST_AHEAD = 32
_JITTER_MS = 8
_MOST_TARDY = 3  # frames running; a universe that is late more often has only skipped a frame


class Universes(Datagrams):
    """Universes carry no mark of their frame, so two things tell one frame from the next.

    Each universe's sequence says how many frames it has moved on. And the longest silence
    is between frames, which puts right a stream that was joined in the middle of one.
    """

    _LAST = 0  # the highest universe
    _SYNC_MS = 0  # for which a sync is awaited

    def __init__(self, universe: int, channels: int, address: str, port: int) -> None:
        Datagrams.__init__(self, address, port)
        self._first = universe
        self._channels = checks.whole("channels", channels, 1, 512)

    def _prepare(self, output: "Output") -> int:
        self._count = count = (output.count * output.pixel - 1) // self._channels + 1
        if self._first + count - 1 > self._LAST:
            most = self._LAST - count + 1
            raise ValueError(f"universe={self._first}: use {most} or less, to fit {count} of them")
        self._frame = Frame(output, count, self._SYNC_MS)
        self._sequences = [UNKNOWN] * count
        self._numbers = [UNKNOWN] * count  # the frame that each was last in
        self._tardy = bytearray(count)
        self._forget()
        return count

    def _forget(self) -> None:
        for index in range(self._count):
            self._sequences[index] = self._numbers[index] = UNKNOWN
        self._stride = 0  # the sequence's step in a frame, as universes may share one counter
        self._silence_before = self._silence_within = 0  # the frame in hand
        self._usual_within = FORGET_MS  # the last whole one

    def _step(self, index: int, sequence: int, period: int) -> int:
        """How far a universe's sequence has moved on: 0 if that is unknown, or -1 if it has not."""
        last = self._sequences[index]
        step = (sequence - last) % period
        if last != UNKNOWN and not 0 < step < period - _MOST_BEHIND:
            return -1
        self._sequences[index] = sequence
        return 0 if last == UNKNOWN else step

    def _levels(self, index: int, step: int, data: "Bytes", at: int, end: int, now: int) -> None:
        frame, start = self._frame, index * self._channels
        span = self._channels if index + 1 < self._count else frame.size - start
        count = span if span < end - at else end - at
        if not step and frame.seen[index] and frame.echoes(index, start, data, at, count):
            self._counters.late += 1
            frame.hear(now)
            return
        if frame.got and frame.silence > _JITTER_MS and self._is_between_frames(step):
            frame.cut(now)
            for other in range(self._count):
                self._numbers[other] = UNKNOWN
        ahead = self._frames_ahead(index, step)
        if ahead < 0 and self._tardy[index] < _MOST_TARDY:
            self._tardy[index] += 1
            self._numbers[index] = frame.number + ahead & 0xFFFF
            self._counters.late += 1
            if not frame.seen[index]:
                _kernels.copy_bytes(frame.data, start, data, at, count)
                frame.hear(now)
            return
        number = frame.number + ahead & 0xFFFF
        if ahead > 0 or frame.seen[index]:
            frame.cut(now)
        if ahead > 0:
            frame.number = number
        if not frame.got:
            self._silence_before, self._silence_within = frame.silence, 0
        elif frame.silence > self._silence_within:
            self._silence_within = frame.silence
        if frame.got + span >= frame.wanted:
            self._usual_within = self._silence_within
        self._tardy[index], self._numbers[index] = 0, frame.number
        _kernels.copy_bytes(frame.data, start, data, at, count)
        frame.hear(now)
        frame.cover(index, start, start + span, now)

    def _is_between_frames(self, step: int) -> bool:
        silence, before = self._frame.silence, self._silence_before
        if silence > before + _JITTER_MS:
            return True
        return not step and silence > self._usual_within + _JITTER_MS and 2 * silence > before

    def _frames_ahead(self, index: int, step: int) -> int:
        """Of the frame in hand, or 0 if there is no telling."""
        frame, number = self._frame, self._numbers[index]
        if not step:
            return 0
        if step < self._stride or not self._stride:
            self._stride = step
        # A stream that keeps stalling has universes that do not keep step.
        if number == UNKNOWN or step % self._stride or frame.sparse or frame.stalls > 1:
            return 0
        ahead = (number + step // self._stride - frame.number + 0x8000 & 0xFFFF) - 0x8000
        return ahead if ahead < _MOST_AHEAD else 0

    def _sync(self, now: int) -> None:
        frame = self._frame
        if frame.live:
            frame.push(now, frame.got >= frame.high)
            if frame.pushed and not self._stride:
                frame.cut(now)  # nothing could tell a late universe from the next frame's
