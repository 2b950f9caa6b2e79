"""A TCP client on the emulated network, where no packet is lost."""

from collections.abc import Callable

from rp2040py.external.cyw43 import net
from rp2040py.external.cyw43.nat import GATEWAY_IP, GUEST_IP

_WINDOW, _SEGMENT = 65535, 800


class Call:
    """One connection to the board. It sends `data`, of up to 6,400 bytes, once it is accepted.

    `received` has the board's bytes, and `heard_at` the time of the last. `on_data` is called as
    they come. `ended` says that the board has closed. Set `gone`, and nothing more is answered.
    """

    def __init__(
        self, transmit: Callable[[bytes], None], ports: tuple[int, int], data: bytes
    ) -> None:
        self.received, self.heard_at = b"", 0.0
        self.ended = self.gone = False
        self.on_data: Callable[[], object] = lambda: None
        self._transmit, self._ports, self._first = transmit, ports, data
        self._sent, self._expected, self._closed = 0, 0, False

    def open(self) -> None:
        self._send(net.TCP_SYN)

    def send(self, data: bytes) -> None:
        for at in range(0, len(data), _SEGMENT):
            self._send(net.TCP_ACK | net.TCP_PSH, data[at : at + _SEGMENT])

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            self._send(net.TCP_ACK | net.TCP_FIN)

    def take(self, segment: net.TcpSegment, now: float) -> None:
        if self.gone:
            return
        self.ended |= bool(segment.flags & (net.TCP_FIN | net.TCP_RST))
        if segment.flags & net.TCP_SYN and not self._expected:
            self._expected = segment.seq + 1
            self._send(net.TCP_ACK)
            self.send(self._first)
        elif segment.payload or segment.flags & net.TCP_FIN:
            is_next = segment.seq == self._expected
            if is_next:
                self._expected += len(segment.payload) + (segment.flags & net.TCP_FIN)
            self._send(net.TCP_ACK)
            if is_next and segment.payload:
                self.received, self.heard_at = self.received + segment.payload, now
                self.on_data()

    def _send(self, flags: int, data: bytes = b"") -> None:
        numbers = (*self._ports, self._sent, self._expected, flags, _WINDOW)
        mss = 1460 if flags & net.TCP_SYN else None
        self._transmit(net.pack_tcp(GATEWAY_IP, GUEST_IP, *numbers, data, mss=mss))
        self._sent += len(data) + bool(flags & (net.TCP_SYN | net.TCP_FIN))
