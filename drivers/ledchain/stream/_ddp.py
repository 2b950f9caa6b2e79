"""The Distributed Display Protocol."""

from ledchain._base import VERSION, checks
from ledchain._ports import TICKS_MASK
from ledchain.stream._datagrams import DatagramSource
from ledchain.stream._frame import PAUSE_MS, Frame
from ledchain.stream._sequence import Sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_VERSION_BITS, _VERSION = 0xC0, 0x40
_TIMECODE, _STORAGE, _REPLY, _QUERY, _PUSH = 0x10, 0x08, 0x04, 0x02, 0x01
_NOT_FOR_LEDS = _STORAGE | _REPLY | _QUERY
_DISPLAY, _STATUS, _ALL = 1, 251, 255
# Bits 3 to 5 of the type name the kind of pixel. Senders disagree about the rest.
_PIXEL_SIZES = {1: 3, 2: 0, 3: 4, 4: 1}  # RGB, HSL (which is not shown), RGBW, grey
_SIXTEEN_BITS = (0x0C, 0x1C, 0x24)
_FULL_PACKET = 1440


class DDP(DatagramSource):
    """DDP over UDP: the simplest to set up, and the fastest.

    offset: the channel of the show at which this display begins, counted from 0.
    address: which of the board's addresses to listen on.
    """

    _LARGEST = 1472
    _MARKS = (_VERSION, _VERSION | _PUSH, 0)

    def __init__(self, offset: int = 0, port: int = 4048, *, address: str = "0.0.0.0") -> None:
        DatagramSource.__init__(self, address, port)
        self._offset = checks.whole("offset", offset, 0, 1_000_000_000)

    def _prepare(self, output: "Output") -> int:
        self._frame = Frame(output, output.count + 1, PAUSE_MS)  # a part may begin at any pixel
        self._sequence = Sequence(15, 7)
        self._late_number = self._late_end = self._late_at = 0  # of the last packet that was late
        return (self._frame.size - 1) // _FULL_PACKET + 1

    def _size(self, data: "Bytes", at: int, end: int) -> int:
        if end - at < 10 or data[at] & _VERSION_BITS != _VERSION or data[at + 1] > 15:
            return 0
        header = 14 if data[at] & _TIMECODE else 10
        # A query's length is that of the answer that it wants.
        return header if data[at] & _QUERY else header + (data[at + 8] << 8 | data[at + 9])

    def _parse(self, data: "Bytes", at: int, end: int, now: int) -> None:
        flags, target = data[at], data[at + 3]
        length = data[at + 8] << 8 | data[at + 9]
        if flags & _NOT_FOR_LEDS or (target != _DISPLAY and target != _ALL):
            if flags & (_QUERY | _REPLY) == _QUERY and target == _STATUS:
                self._answer(now)
            else:
                self._counters.unsupported += 1
            return
        if length and not self._take_pixels(data, at, end - length, length, now):
            return
        if flags & _PUSH and length < _FULL_PACKET:  # OpenRGB pushes with every packet
            self._frame.sync(now)

    def _take_pixels(self, data: "Bytes", header: int, at: int, length: int, now: int) -> bool:
        """False if the packet is dropped, and its push with it."""
        frame, output, kind = self._frame, self._output, data[header + 2]
        pixel_size = output.chosen_size or (
            0 if kind in _SIXTEEN_BITS else _PIXEL_SIZES.get(kind >> 3, output.pixel_size)
        )
        if not pixel_size:
            self._counters.unsupported += 1
            return False
        offset = data[header + 4] << 24 | data[header + 5] << 16 | data[header + 6] << 8
        offset = (offset | data[header + 7]) - self._offset
        start, stop = offset if offset > 0 else 0, output.count * pixel_size
        count = (offset + length if offset + length < stop else stop) - start
        if count <= 0:
            self._counters.outside += 1
            return True
        if not self._resized(pixel_size):
            return False
        part, number = (start + pixel_size - 1) // pixel_size, data[header + 1]
        at += start - offset
        if number and self._is_late(number, part, start, data, at, count, now):
            self._late_number, self._late_end, self._late_at = number, start + count, now
            self._counters.late += 1
            return False
        frame.write(part, start, count, data, at, count, now)
        return True

    def _is_late(
        self, number: int, part: int, start: int, data: "Bytes", at: int, count: int, now: int
    ) -> bool:
        """Some senders number packets and some frames, so a frame is judged by its first packet."""
        if (
            start == self._late_end > 0
            and (number - self._late_number) % 15 <= 1
            and (now - self._late_at) & TICKS_MASK < PAUSE_MS
        ):
            return True
        frame, sequence = self._frame, self._sequence
        if frame.begins_with(part, now):
            is_copy = number == sequence.last and frame.holds(start, data, at, count)
            return not sequence.admits(number, is_copy, now)
        sequence.last = number
        return False

    def _answer(self, now: int) -> None:
        asker = self._whom_to_answer(now)
        if asker and self._inbox:
            model = f"{self._output.count} pixels"
            text = '{"status":{"man":"ledchain","mod":"%s","ver":"%s","push":true}}'
            status = (text % (model, VERSION)).encode()
            header = bytes((_VERSION | _REPLY | _PUSH, 0, 0, _STATUS, 0, 0, 0, 0, 0, len(status)))
            self._inbox.send(header + status, asker)
