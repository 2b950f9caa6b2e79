"""The Distributed Display Protocol."""

from ledchain._base import VERSION, checks
from ledchain._base.late import late
from ledchain.stream._datagrams import Datagrams
from ledchain.stream._frame import FORGET_MS, Frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_kernels = late.packet_kernels
_VERSION_BITS, _VERSION = 0xC0, 0x40
_TIMECODE, _STORAGE, _REPLY, _QUERY, _PUSH = 0x10, 0x08, 0x04, 0x02, 0x01
_NOT_FOR_LEDS = _STORAGE | _REPLY | _QUERY
_DISPLAY, _STATUS, _ALL = 1, 251, 255
_PIXEL_BYTES = {0x0B: 3, 0x1B: 4, 0x23: 1}  # senders use other types with any kind of pixel
_USUAL_LENGTH = 1440
_WELL_FILLED = 1024  # a sender that splits its frames puts at least this much in a packet
_TRUST = 8  # steps of the sequence for which a repeat is remembered


class DDP(Datagrams):
    """DDP over UDP: the simplest to set up, and the fastest.

    offset: the channel of the show at which this display begins, counted from 0.
    address: which of the board's addresses to listen on.
    """

    _LARGEST = 1472
    _MARKS = (_VERSION, _VERSION | _PUSH, 0)

    def __init__(self, offset: int = 0, port: int = 4048, *, address: str = "0.0.0.0") -> None:
        Datagrams.__init__(self, address, port)
        self._offset = checks.whole("offset", offset, 0, 1_000_000_000)

    def _prepare(self, output: "Output") -> int:
        self._frame = Frame(output, output.count + 1, FORGET_MS)
        self._forget()
        return (self._frame.size - 1) // _USUAL_LENGTH + 1

    def _forget(self) -> None:
        self._sequence = self._start = self._length = 0  # of the last packet of pixels
        self._pushed = 0
        self._pushes_all = False
        self._counts = False  # whether the sequence has ever moved
        self._numbers_frames = 0  # whether the sequence steps once a frame, not once a packet
        self._unbroken = False  # whether it shows that nothing is lost since the last push

    def _size(self, data: "Bytes", at: int, end: int) -> int:
        if end - at < 10 or data[at] & _VERSION_BITS != _VERSION or data[at + 1] > 15:
            return 0
        header = 14 if data[at] & _TIMECODE else 10
        # A query's length is that of the answer that it wants.
        return header if data[at] & _QUERY else header + (data[at + 8] << 8 | data[at + 9])

    def _parse(self, data: "Bytes", at: int, end: int, now: int) -> None:
        flags, target, frame = data[at], data[at + 3], self._frame
        length = data[at + 8] << 8 | data[at + 9]
        if flags & _NOT_FOR_LEDS or (target != _DISPLAY and target != _ALL):
            if flags & (_QUERY | _REPLY) == _QUERY and target == _STATUS:
                self._answer(now)
            else:
                self._counters.unsupported += 1
            return
        sequence, push = data[at + 1], flags & _PUSH
        if not length:
            if push and frame.live:
                frame.push(now, frame.got >= frame.high)
            return
        start = data[at + 4] << 24 | data[at + 5] << 16 | data[at + 6] << 8 | data[at + 7]
        pixel = self._output.chosen or _PIXEL_BYTES.get(data[at + 2], self._output.pixel)
        at, start = end - length, start - self._offset
        first, end, size = start if start > 0 else 0, start + length, self._output.count * pixel
        if end > size:
            end = size
        if first < end:
            if pixel != frame.pixel:
                try:
                    frame.resize(pixel)
                except MemoryError:  # for RGBW on an RGB display
                    self._counters.unsupported += 1
                    return
            if not frame.live:
                self._forget()
        part, at = (first + pixel - 1) // pixel, at + first - start
        if (
            first < end
            and sequence == self._sequence
            and start == self._start
            and (frame.got or first)
            and push == self._pushed
            and frame.echoes(part, first, data, at, end - first)
        ):
            self._counters.late += 1
            frame.hear(now)
            return
        self._learn(sequence, start - self._start, push)
        if self._begins_another(sequence, start, length) or (first < end and frame.seen[part]):
            frame.cut(now)
        self._sequence, self._pushed = sequence, push  # four at once would allocate
        self._start, self._length = start, length
        if first < end:
            _kernels.copy_bytes(frame.data, first, data, at, end - first)
            frame.hear(now)
            frame.cover(part, first, end, now)
        else:
            self._counters.outside += 1
        if push and not self._pushes_all:
            # A lone full packet may be the first of several that all push.
            filled = frame.got >= end > 0 and (start > 0 or length < _WELL_FILLED)
            frame.push(now, filled or self._unbroken)
            self._unbroken = True

    def _learn(self, sequence: int, moved: int, push: int) -> None:
        """The sender's habits, from a packet whose offset has `moved` from the last one's."""
        if not push:
            self._pushes_all = False
        elif self._pushed and moved > 0:
            self._pushes_all, self._frame.synced = True, False
        if sequence and self._sequence and sequence != self._sequence:
            self._counts = True
        elif sequence and moved and sequence == self._sequence:
            self._numbers_frames = _TRUST

    def _begins_another(self, sequence: int, start: int, length: int) -> bool:
        """Whether a packet is of another frame than the last one."""
        moved, step = start - self._start, (sequence - self._sequence + 7) % 15 - 7
        if not (sequence and self._sequence and self._counts):
            self._unbroken = False
            return moved < 0 and (self._frame.pushed or (start <= 0 and not self._frame.synced))
        if step == 1 and self._unbroken and not self._numbers_frames:
            return bool(self._pushed) and not self._pushes_all
        self._unbroken = False
        if not step:
            return False
        if self._numbers_frames:
            self._numbers_frames -= 1
            return True
        # Within a frame the sequence moves the same way as the offset, and no faster.
        return step * moved <= 0 or (abs(moved) - 1) // max(length, self._length) + 1 < abs(step)

    def _answer(self, now: int) -> None:
        asker = self._whom_to_answer(now)
        if asker and self._link:
            model = f"{self._output.count} pixels"
            text = '{"status":{"man":"ledchain","mod":"%s","ver":"%s","push":true}}'
            status = (text % (model, VERSION)).encode()
            header = bytes((_VERSION | _REPLY | _PUSH, 0, 0, _STATUS, 0, 0, 0, 0, 0, len(status)))
            self._link.send(header + status, asker)
