"""UDP sockets, as each runtime has them."""

import errno
import socket
from collections import deque
from typing import TYPE_CHECKING, Any

from ledchain_mocks._links.polling import Pollable
from ledchain_mocks._stand_in import as_buffer, os_error

if TYPE_CHECKING:
    from ledchain_mocks._links.network import Network

Address = tuple[str, int]
_WAIT_NS = 1e6
_LARGEST = 65535
_JOINED = 4  # the datagrams that MicroPython queues
_MOST_GROUPS = 6


class Udp(Pollable):
    """Its queue has no limit, as a computer sends faster than any radio would deliver."""

    def __init__(self, network: "Network") -> None:
        self.port = 0
        self.queue: deque[tuple[bytes, Address]] = deque()
        self.groups: list[str] = []
        self._network = network
        self._timeout: float | None = None
        self._peer: Address | None = None
        self._real = network.real_socket()
        network.sockets.append(self)

    def bind(self, address: Address) -> None:
        self.port = self._network.bind(self._real, *address)

    def connect(self, address: Address) -> None:
        self._peer = address
        if self._real:
            self._real.connect(address)

    def getsockname(self) -> Address:
        return self._real.getsockname() if self._real else (self._network.address, self.port)

    def setblocking(self, flag: bool) -> None:
        self._timeout = None if flag else 0

    def settimeout(self, seconds: float | None) -> None:
        self._timeout = seconds

    def setsockopt(self, level: int, option: int, value: Any) -> None:
        if (level, option) == (socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP):
            self._join(bytes(value[:4]))
        elif self._real and option != socket.SO_REUSEADDR:  # two runs must not share a port
            self._real.setsockopt(level, option, value)

    def sendto(self, data: Any, address: Address) -> int:
        data = bytes(as_buffer(data))
        if not self._network.connected:
            raise os_error(errno.EHOSTUNREACH)
        if self._real:
            return self._real.sendto(data, address)
        self._network.sent.append((data, address))
        return len(data)

    def send(self, data: Any) -> int:
        if not self._peer:
            raise os_error(errno.ENOTCONN)
        return self.sendto(data, self._peer)

    def close(self) -> None:
        if self in self._network.sockets:
            self._network.sockets.remove(self)
        if self._real:
            self._real.close()

    def __enter__(self) -> "Udp":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _join(self, group: bytes) -> None:
        self.groups.append(socket.inet_ntoa(group))
        if self._real and not self._network.is_loopback:
            membership = group + socket.inet_aton(self._network.address)
            self._real.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)

    def _has_data(self) -> bool:
        if self._real and not self.queue:
            try:
                self.queue.append(self._real.recvfrom(_LARGEST))
            except OSError:
                return False
        return bool(self.queue)

    def _next(self) -> tuple[bytes, Address]:
        clock = self._network.clock
        clock.poll()
        end = float("inf") if self._timeout is None else clock.now + self._timeout * 1e9
        while not self._has_data():
            if clock.now >= end:
                raise os_error(errno.ETIMEDOUT if self._timeout else errno.EAGAIN)
            clock.spend(_WAIT_NS)
        return self.queue.popleft()


class _Returning(Udp):
    def recvfrom(self, size: int) -> tuple[bytes, Address]:
        data, sender = self._next()
        return data[:size], sender

    def recv(self, size: int) -> bytes:
        return self.recvfrom(size)[0]


class _Filling(Udp):
    def recvfrom_into(self, buffer: Any) -> tuple[int, Address]:
        data, sender = self._next()
        data = data[: len(buffer)]
        as_buffer(buffer, writable=True)[: len(data)] = data
        return len(data), sender

    def recv_into(self, buffer: Any) -> int:
        return self.recvfrom_into(buffer)[0]


class LinuxUdp(_Returning, _Filling):
    pass


class CircuitPythonUdp(_Filling):
    def _join(self, group: bytes) -> None:
        raise os_error(errno.EOPNOTSUPP)


class MicroPythonUdp(_Returning):
    def readinto(self, buffer: Any) -> int | None:
        """Joins the queued datagrams, and cuts the one that overflows."""
        try:
            data = self._next()[0]
        except BlockingIOError:
            return None
        for _ in range(_JOINED - 1):
            if len(data) < len(buffer) and self._has_data():
                data += self.queue.popleft()[0]
        data = data[: len(buffer)]
        as_buffer(buffer, writable=True)[: len(data)] = data
        return len(data)

    def _join(self, group: bytes) -> None:
        if len(self.groups) == _MOST_GROUPS:
            raise os_error(errno.ENOMEM)
        super()._join(group)
