"""Finds Adalight, Awa and TPM2 frames in a run of bytes, however it is cut up."""

from ledchain._base.late import late
from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_ADA, _AWA, _TPM2 = range(3)
_kernels = late.packet_kernels
# The bytes in a pixel, and between the pixels and the checksums
_NAMES = ((b"Ada", _ADA, 3, 0), (b"Awa", _AWA, 3, 0), (b"AwA", _AWA, 3, 4), (b"AWa", _AWA, 4, 0))
_A, _TPM2_START, _TPM2_DATA, _TPM2_PING, _TPM2_END = 0x41, 0xC9, 0xDA, 0xAA, 0x36
_HELLO, _SLEEP = b"AwA\x2a\xa2\x15", b"AwA\x2a\xa2\x35"  # each is followed by "hyperhdr"
_WELCOME = b"\r\nAwa driver: ledchain\r\n"
_HUNTING, _PIXELS, _TAIL = range(3)
_PAUSE_MS = 20  # that ends an Adalight frame whose length is in doubt
_GIVE_UP_MS = 250


class Parser:
    """`expected` is how many more bytes the sender has promised or is likely to send."""

    def __init__(self, output: "Output", reply: "Callable[[bytes], None]") -> None:
        self._output, self._counters, self._reply = output, output.counters, reply
        self._data = bytearray(4 * output.count)
        self._views = {size: memoryview(self._data)[: size * output.count] for size in (1, 3, 4)}
        self._header, self._last_header = bytearray(6), bytearray(6)
        self._tail, self._sums = bytearray(6), bytearray(4)
        self._state = _HUNTING
        self._have = 0  # of the header, or of the tail
        self._kind = self._pixel = self._done = self._length = self._extra = self._kept = 0
        self._heard = 0
        self._spare = 0  # bytes to come that are of no use, and yet no noise
        self._counts_all = False  # whether Adalight's count is the pixels, and not one fewer
        self._head = 6  # bytes in the header
        self._usual = 0  # bytes in the last frame, if it was whole and the next is likely to match
        self.expected = 1

    @property
    def is_between_frames(self) -> bool:
        return self._state == _HUNTING and not self._have

    def feed(self, data: "Bytes", end: int, now: int) -> None:
        at, self._heard = 0, now
        while at < end:
            state = self._state
            if state == _PIXELS:
                at += self._take_pixels(data, at, end, now) - 1
            elif state == _TAIL and self._is_last_pixel(data, at, end):
                _kernels.copy_bytes(self._data, self._length, data, at, 3)
                self._deliver(now)
                at += 2
            elif state == _TAIL:
                self._take_tail(data[at], now)
            elif self._have:
                self._take_header(data[at])
            elif (
                self._usual
                and end - at > 6
                and _kernels.same(self._last_header, 0, data, at, self._head)
            ):
                self._counters.packets += 1
                self._restart()
                at += self._head - 1
            else:
                start = _kernels.find(data, at, end, _A, _TPM2_START)
                self._pass_over(start - at)
                if start < end:
                    self._header[0], self._have = data[start], 1
                at = start
            at += 1
        self._expect()

    def rest(self, now: int) -> None:
        """Nothing has arrived."""
        silence = (now - self._heard) & TICKS_MASK
        if silence < _PAUSE_MS or not (self._state or self._have or self._spare or self._usual):
            return
        if self._state == _TAIL and self._kind == _ADA and self._have in (0, 3):
            self._end_adalight(not self._have, now)
        elif silence >= _GIVE_UP_MS:
            if self._state:
                self._counters.short += 1
            else:
                self._counters.noise += self._have
            self._state, self._have, self._spare = _HUNTING, 0, 0
            self._usual = 0
        self._expect()

    def _expect(self) -> None:
        if self._state == _PIXELS:
            self.expected = self._length + self._extra - self._done + self._tail_size()
        elif self._state == _TAIL:
            self.expected = max(1, self._tail_size() - self._have)
        elif self._have:
            self.expected = 6 - self._have if self._header[0] == _A else 1
        else:
            self.expected = self._usual or self._spare or 1

    def _is_last_pixel(self, data: "Bytes", at: int, end: int) -> bool:
        return self._kind == _ADA and not self._have and end - at >= 3 and data[at] != _A

    def _tail_size(self) -> int:
        if self._kind == _ADA:
            return 0 if self._counts_all or self._length >= 3 * self._output.count else 3
        return 3 if self._kind == _AWA else 1

    def _pass_over(self, count: int) -> None:
        if count > self._spare:
            self._counters.noise += count - self._spare
            self._counts_all, self._usual = False, 0
        self._spare = max(0, self._spare - count)

    def _take_header(self, byte: int) -> None:
        header = self._header
        header[self._have] = byte
        self._have += 1
        while self._have and not self._may_be_header():
            self._have -= 1
            for at in range(self._have):
                header[at] = header[at + 1]
            self._pass_over(1)

    def _may_be_header(self) -> bool:
        """Acts on the header if it is complete."""
        header, have = self._header, self._have
        if header[0] == _TPM2_START:
            if have == 2 and header[1] == _TPM2_PING:
                self._have = 0
                self._reply(b"\xac")
            elif have > 1 and header[1] != _TPM2_DATA:
                return False
            elif have == 4:
                header[4] = header[5] = 0
                self._begin_tpm2(header[2] << 8 | header[3])
            return True
        if have < 6:
            return header[0] == _A and (have == 1 or header[1] in (0x64, 0x77, 0x57))
        if header[3] ^ header[4] ^ 0x55 != header[5]:
            return self._greet()
        for name, kind, pixel, extra in _NAMES:
            if _kernels.same(name, 0, header, 0, 3):
                count = (header[3] << 8 | header[4]) + (kind == _AWA)
                self._begin(kind, pixel, count * pixel, extra)
                return True
        return False

    def _greet(self) -> bool:
        if _kernels.same(_HELLO, 0, self._header, 0, 6):
            self._reply(_WELCOME)
        elif _kernels.same(_SLEEP, 0, self._header, 0, 6):
            self._output.end(self)
        else:
            return False
        self._have, self._spare, self._usual = 0, len(b"hyperhdr"), 0
        return True

    def _begin_tpm2(self, length: int) -> None:
        output = self._output
        pixel = output.chosen_size or (3 if length == 3 * output.count else output.pixel_size)
        self._begin(_TPM2, pixel, length, 0)

    def _begin(self, kind: int, pixel: int, length: int, extra: int) -> None:
        self._counters.packets += 1
        self._have = self._spare = self._usual = 0
        if not _kernels.same(self._last_header, 0, self._header, 0, 6):
            _kernels.copy_bytes(self._last_header, 0, self._header, 0, 6)
            self._counts_all = False
            if length > pixel * self._output.count:
                # Noise does not repeat itself, and must not swallow the frames behind it.
                self._counters.long += 1
                return
            _kernels.erase(self._data, len(self._data))
        self._kind, self._pixel, self._head = kind, pixel, 4 if kind == _TPM2 else 6
        self._length, self._extra = length, extra
        self._kept = min(length, pixel * self._output.count)
        self._restart()

    def _restart(self) -> None:
        self._state = _PIXELS if self._length else _TAIL
        self._done = self._spare = self._usual = 0
        if self._kind == _AWA:
            _kernels.erase(self._sums, 4)

    def _take_pixels(self, data: "Bytes", at: int, end: int, now: int) -> int:
        done, total = self._done, self._length + self._extra
        count = end - at if end - at < total - done else total - done
        room = self._kept - done
        if room > 0:
            _kernels.copy_bytes(self._data, done, data, at, count if count < room else room)
        if self._kind == _AWA:
            _kernels.add_up(self._sums, data, at, count)
        self._done += count
        if self._done == total:
            self._state = _TAIL
            if not self._tail_size():
                self._deliver(now)
                self._spare = 0 if self._counts_all else 3
        return count

    def _take_tail(self, byte: int, now: int) -> None:
        tail, sums = self._tail, self._sums
        tail[self._have] = byte
        self._have += 1
        if self._kind == _TPM2:
            self._finish(byte == _TPM2_END and self._length > 0, now)
        elif self._kind == _AWA and self._have == 3:
            sums[2] = 0xAA if sums[2] == _A else sums[2]
            self._finish(_kernels.same(sums, 0, tail, 0, 3), now)
        elif self._have == 3 and not _kernels.same(self._last_header, 0, tail, 0, 3):
            self._end_adalight(False, now)
        elif self._have == 6:  # three bytes spelled "Ada": the next header, or the last pixel?
            is_header = (
                not _kernels.same(tail, 0, tail, 3, 3) and tail[3] ^ tail[4] ^ 0x55 == tail[5]
            )
            self._end_adalight(is_header, now)
            for at in range(0 if is_header else 3, 6):
                self._take_header(tail[at])

    def _end_adalight(self, counts_all: bool, now: int) -> None:
        self._counts_all = counts_all
        if counts_all:
            self._data[self._length] = self._data[self._length + 1] = 0
            self._data[self._length + 2] = 0
        else:
            _kernels.copy_bytes(self._data, self._length, self._tail, 0, 3)
        if counts_all and not self._length:
            self._counts_all = False
            self._finish(False, now)
        else:
            self._deliver(now)

    def _finish(self, is_right: bool, now: int) -> None:
        if is_right:
            self._deliver(now)
        else:
            self._counters.malformed += 1
            self._state, self._have = _HUNTING, 0

    def _deliver(self, now: int) -> None:
        self._state, self._have = _HUNTING, 0
        self._usual = self._head + self._length + self._extra + self._tail_size()
        self._output.heard_at = now
        self._output.take(self, self._views[self._pixel], self._pixel)
