"""WLED's UDP pixel packets: WARLS, DRGB, DRGBW, DNRGB and DNRGBW."""

from ledchain._ports import TICKS_MASK
from ledchain.stream._datagrams import DatagramSource
from ledchain.stream._frame import PAUSE_MS
from ledchain.stream._udp import SKEW, Inbox

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output

_WARLS, _DRGBW, _DNRGB, _DNRGBW = 1, 3, 4, 5
_LARGEST = 1472
_MOST_PACKETS = 16  # in one poll


class WLED(DatagramSource):
    """WLED's realtime UDP, which HyperHDR, Prismatik and LedFx send.

    Each packet says for how many seconds its picture stays, in place of the Receiver's `timeout`.
    address: which of the board's addresses to listen on.
    """

    def __init__(self, port: int = 21324, *, address: str = "0.0.0.0") -> None:
        DatagramSource.__init__(self, address, port)

    def _open(self, output: "Output") -> None:
        if self._inbox:
            raise ValueError("this WLED is in use: give each Receiver its own")
        self._output, self._levels = output, bytearray()
        self._pixel_size, self._reached, self._heard_at, self._stay_ms = 0, 0, 0, 0
        # These packets do not state their length, so MicroPython must not join them.
        self._inbox = Inbox(self._address, self._port, _LARGEST, 0, singly=True)

    def _poll(self, now: int) -> None:
        inbox, output = self._inbox, self._output
        assert inbox
        for _ in range(_MOST_PACKETS):
            inbox.gather()
            if inbox.taken >= inbox.filled:
                break
            output.counters.packets += 1
            self._take_packet(memoryview(inbox.data)[SKEW : SKEW + inbox.sizes[0]], now)
            inbox.taken = inbox.filled
        silence = (now - self._heard_at) & TICKS_MASK
        if self._reached and silence >= PAUSE_MS:
            self._show()
        if output.owner is self:
            output.heard_at = now
            if silence >= self._stay_ms:
                output.end(self)

    def _take_packet(self, data: memoryview, now: int) -> None:
        counters, count = self._output.counters, self._output.count
        if len(data) < 2 or (data[0] >= _DNRGB and data[1] and len(data) < 4):
            counters.short += 1
            return
        kind = data[0]
        if not _WARLS <= kind <= _DNRGBW:
            counters.unsupported += 1
            return
        self._heard_at, self._stay_ms = now, 1000 * data[1]
        if not data[1]:
            self._reached = 0
            return
        size = 4 if kind in (_DRGBW, _DNRGBW) else 3
        start, at = (data[2] << 8 | data[3], 4) if kind >= _DNRGB else (0, 2)
        if start >= count:
            counters.outside += 1
            return
        if start < self._reached:  # the next frame begins
            self._show()
        if size != self._pixel_size or not (self._reached or self._output.owner is self):
            self._levels, self._pixel_size = bytearray(count * size), size
        levels = self._levels
        if kind == _WARLS:
            for at in range(2, len(data) - 3, 4):
                if data[at] < count:
                    levels[3 * data[at] : 3 * data[at] + 3] = data[at + 1 : at + 4]
        else:
            stop = self._reached = min(count, start + (len(data) - at) // size)
            levels[size * start : size * stop] = data[at : at + size * (stop - start)]
        if kind < _DNRGB or self._reached == count:
            self._show()

    def _show(self) -> None:
        self._reached = 0
        self._output.take(self, self._levels, self._pixel_size)
