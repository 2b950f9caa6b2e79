"""WLED's UDP pixel packets: WARLS, DRGB, DRGBW, DNRGB and DNRGBW."""

from ledchain._ports import TICKS_MASK
from ledchain.stream._datagrams import DatagramSource
from ledchain.stream._frame import BURST_MS, Frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_WARLS, _DRGBW, _DNRGB, _DNRGBW = 1, 3, 4, 5
_FOR_EVER = 255
_STEADY = 16  # packets in a row whose lengths were foreseen; and the most lengths that are kept


class WLED(DatagramSource):
    """WLED's realtime UDP, which HyperHDR, Prismatik and LedFx send.

    Each packet says for how many seconds its picture stays, in place of the Receiver's `timeout`.
    address: which of the board's addresses to listen on.
    """

    _LARGEST = 1472
    _HEADER = 2

    def __init__(self, port: int = 21324, *, address: str = "0.0.0.0") -> None:
        DatagramSource.__init__(self, address, port)

    def _prepare(self, output: "Output") -> int:
        self._frame = Frame(output, output.count, BURST_MS)
        self._lengths: "dict[int, int]" = {}  # of the last packet that began at each pixel
        self._foreseen = self._heard_at = self._seconds = 0
        return 0

    def _poll(self, now: int) -> None:
        DatagramSource._poll(self, now)
        output = self._output
        if output.owner is self._frame:
            output.heard_at = now
            silence = (now - self._heard_at) & TICKS_MASK
            if self._seconds != _FOR_EVER and silence >= 1000 * self._seconds:
                output.end(self._frame)

    def _size(self, data: "Bytes", at: int, end: int) -> int:
        """These packets do not say how long they are, so joined ones are cut as the last were."""
        if end - at < self._HEADER:
            return 0
        if not self._sender:
            after = at + self._lengths.get(_first_pixel(data, at, end), end)
            if after + 1 < end and data[after] == data[at] and data[after + 1] == data[at + 1]:
                return after - at
        return end - at

    def _parse(self, data: "Bytes", at: int, end: int, now: int) -> None:
        kind, frame, count = data[at], self._frame, self._output.count
        first, size = _first_pixel(data, at, end), 4 if kind in (_DRGBW, _DNRGBW) else 3
        levels = at + (4 if kind >= _DNRGB else 2)
        self._learn(first, end - at, now)
        if not _WARLS <= kind <= _DNRGBW:
            self._counters.unsupported += 1
        elif not data[at + 1]:
            frame.forget_sender()
            self._output.end(frame)
        elif levels > end:
            self._counters.short += 1
        elif first >= count:
            self._counters.outside += 1
        elif self._resized(size):
            self._heard_at, self._seconds = now, data[at + 1]
            if kind != _WARLS:
                span = min(end - levels, (count - first) * size)
                frame.write(first, first * size, span, data, levels, span, now)
            while kind == _WARLS and levels + 4 <= end:
                if data[levels] < count:
                    frame.write(data[levels], 3 * data[levels], 3, data, levels + 1, 3, now)
                levels += 4

    def _learn(self, first: int, length: int, now: int) -> None:
        """Until lengths repeat, ask for each packet's sender: that read takes only one."""
        lengths = self._lengths
        if lengths.get(first) == length:
            self._foreseen = min(self._foreseen + 1, _STEADY)
        else:
            if len(lengths) >= _STEADY:
                lengths.clear()
            lengths[first], self._foreseen = length, 0
        self._awaits_sender, self._asked_at = self._foreseen < _STEADY, now


def _first_pixel(data: "Bytes", at: int, end: int) -> int:
    return data[at + 2] << 8 | data[at + 3] if data[at] >= _DNRGB and end - at >= 4 else 0
