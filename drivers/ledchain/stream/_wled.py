"""WLED's UDP pixel packets: WARLS, DRGB, DRGBW, DNRGB and DNRGBW."""

from ledchain._base import checks
from ledchain._ports import TICKS_MASK
from ledchain.stream._udp import _bind, _new_socket, _poller

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output

_WARLS, _DRGBW, _DNRGB, _DNRGBW = 1, 3, 4, 5
_LARGEST = 1472
_MOST_PACKETS = 8  # in one poll
_PAUSE_MS = 15  # after this, no more of a frame will come


class WLED:
    """WLED's realtime UDP, which HyperHDR, Prismatik and LedFx send.

    Each packet says for how many seconds its picture stays, in place of the Receiver's `timeout`.
    address: which of the board's addresses to listen on.
    """

    def __init__(self, port: int = 21324, *, address: str = "0.0.0.0") -> None:
        self._where = address, checks.whole("port", port, 1, 65535)
        self._is_open = False

    def _open(self, output: "Output") -> None:
        if self._is_open:
            raise ValueError("this source is in use: give each Receiver its own")
        self._output, self._levels = output, bytearray()
        self._pixel_size = self._reached = self._heard_at = self._stay_ms = 0
        self._socket = socket = _new_socket()
        try:
            _bind(socket, *self._where)
            socket.setblocking(False)
            self._poller = None if hasattr(socket, "recv_into") else _poller(socket)
            self._buffer = bytearray(0 if self._poller else _LARGEST)
        except BaseException:
            socket.close()
            raise
        self._is_open = True

    def _close(self) -> None:
        self._is_open = False
        self._socket.close()

    def _poll(self, now: int) -> None:
        output = self._output
        for _ in range(_MOST_PACKETS):
            data = self._read()
            if data is None:
                break
            output.counters.packets += 1
            self._take(data, now)
        silence = (now - self._heard_at) & TICKS_MASK
        if self._reached and silence >= _PAUSE_MS:
            self._show()
        if output.owner is self:
            output.heard_at = now
            if silence >= self._stay_ms:
                output.end(self)

    def _read(self) -> "memoryview | None":
        try:
            if not self._poller:
                return memoryview(self._buffer)[: self._socket.recv_into(self._buffer)]
            for _ in self._poller.ipoll(0):  # MicroPython's `readinto` would join packets
                return memoryview(self._socket.recv(_LARGEST))
        except OSError:  # there is nothing, or the network is down
            pass

    def _take(self, data: memoryview, now: int) -> None:
        counters = self._output.counters
        if len(data) < 2 or (data[0] >= _DNRGB and data[1] and len(data) < 4):
            counters.short += 1
            return
        kind = data[0]
        if not _WARLS <= kind <= _DNRGBW:
            counters.unsupported += 1
            return
        self._heard_at, self._stay_ms = now, 1000 * data[1]
        size = 4 if kind in (_DRGBW, _DNRGBW) else 3
        if not data[1]:
            self._reached = 0
        elif kind >= _DNRGB:
            self._write(size * (data[2] << 8 | data[3]), data[4:], size)
        elif kind != _WARLS:
            self._write(0, data[2:], size)
        else:
            self._write(0, data[:0], size)
            for at in range(2, len(data) - 3, 4):
                if data[at] < self._output.count:
                    self._levels[3 * data[at] : 3 * data[at] + 3] = data[at + 1 : at + 4]
            self._show()

    def _write(self, start: int, levels: memoryview, pixel_size: int) -> None:
        """Shows the frame once its end has come, or when the next one begins."""
        output = self._output
        size = output.count * pixel_size
        if start >= size:
            output.counters.outside += 1
            return
        if start < self._reached:
            self._show()
        if pixel_size != self._pixel_size or not (self._reached or output.owner is self):
            self._levels, self._pixel_size = bytearray(size), pixel_size
        self._reached = stop = min(size, start + len(levels))
        self._levels[start:stop] = levels[: stop - start]
        if stop == size:
            self._show()

    def _show(self) -> None:
        self._reached = 0
        self._output.take(self, self._levels, self._pixel_size)
