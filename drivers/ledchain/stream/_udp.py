"""A UDP socket that never blocks, on each runtime."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

import sys

from ledchain.stream._kernels import copy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._types import Address, Bytes, Socket

_ON_COMPUTER = sys.implementation.name == "cpython"
_MOST_BYTES = 10_000  # of a burst, on a board
_JOINED = 4  # datagrams that MicroPython queues, and hands over as one
_LINGER = 0 if _ON_COMPUTER else 24  # looks for the next packet of a burst: under a millisecond
_COMPUTER_QUEUE = 1 << 21
_ON_PACKET = 20  # MicroPython's socket option for a callback


class Link:
    """`gather` reads into `data`. Of the `reads`, number n is from `starts[n]` to `ends[n]`.

    It is one datagram if `senders[n]` says from where, and otherwise one or more. To learn
    a sender MicroPython allocates, so it does that only `with_sender`, for the first read.
    """

    def __init__(self, address: str, port: int, largest: int, packets: int) -> None:
        self._address = address
        self._socket = socket = _new_socket()
        try:
            self._joins = not hasattr(socket, "recvfrom_into")
            if _ON_COMPUTER and not self._joins:
                largest = 9000 if largest > 1000 else largest  # a jumbo frame
                _try_option(socket, "SO_RCVBUF", _COMPUTER_QUEUE)
            _try_option(socket, "SO_REUSEADDR", 1)
            _bind(socket, address, port)
            socket.setblocking(False)
            self._largest = largest
            self._slots = slots = 16 if _ON_COMPUTER else min(packets, _MOST_BYTES // largest)
            self.batches = 16 if _ON_COMPUTER else 3  # the most that one poll may gather
            self.data = bytearray(largest * (slots + _JOINED * self._joins))
            view, span = memoryview(self.data), len(self.data) if self._joins else largest
            self._views = [view[largest * n : largest * n + span] for n in range(slots)]
            self.starts, self.ends = [0] * slots, [0] * slots
            self.senders: "list[Address | None]" = [None] * slots
            self.reads = self._slot = 0
            self.with_sender = self.unread = True  # `unread`: whether to call `gather`
            self._room: "memoryview | None" = None  # where a callback may read to
            self._is_told = False
            self._linger = _LINGER
            if self._joins:
                self._watch()
        except BaseException:
            socket.close()
            raise

    def gather(self, size: "int | None" = None) -> None:
        """Read what has arrived. `size` is that of a read which is in its place already.

        A board's queue is shorter than a frame, so it must be emptied faster than it is parsed.
        """
        self._room, self.unread = None, not self._is_told
        patience = 0
        while self._slot < self._slots:
            view, sender = self._views[self._slot], None
            try:
                if size is not None:
                    pass
                elif not self._joins:
                    size, sender = self._socket.recvfrom_into(view)
                elif self.reads or not self.with_sender:
                    size = self._socket.readinto(view)
                else:
                    size, sender = self._read_with_sender()
            except OSError:  # there is nothing, or the network is down
                size = None
            if size is not None:
                read, start = self.reads, self._slot * self._largest
                self.senders[read], self.starts[read], self.ends[read] = sender, start, start + size
                self._slot += (size - 1) // self._largest + 1 or 1
                self.reads, patience, size = read + 1, self._linger, None
            elif patience:
                patience -= 1
            else:
                self._room = None if self.with_sender else view
                return
        self.unread = True

    def reuse(self, reads: int) -> bool:
        """Start `data` afresh, unless there are more than that many reads by now."""
        self._room, self.unread = None, True
        if reads == self.reads:
            self.reads = self._slot = 0
        return not self.reads

    def _on_packet(self, socket: "Socket") -> None:
        """MicroPython calls this between two steps of the program. It has microseconds to spare."""
        if self._room:
            self.gather(socket.readinto(self._room))
        else:
            self.unread = True

    def send(self, data: "Bytes", to: "Address") -> None:
        try:
            self._socket.sendto(data, to)
        except OSError:
            pass  # whoever asked will ask again

    def join(self, group: bytes) -> None:
        """Hear a multicast group. Raises OSError if there is no room, or ImportError."""
        import socket

        membership = group + _packed(self._address)
        self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)

    def own_address(self, asker: "Address") -> bytes:
        """The four bytes by which `asker` can reach this board."""
        try:
            return _packed(self._address if self._address != "0.0.0.0" else _own_address(asker))
        except (ImportError, AttributeError, OSError, ValueError):
            return bytes(4)

    def close(self) -> None:
        self._room = None  # a callback may be on its way
        self._socket.close()

    def _watch(self) -> None:
        import select

        self._poller = select.poll()
        self._poller.register(self._socket, select.POLLIN)
        if sys.platform == "rp2" and not _ON_COMPUTER and sys.implementation.version >= (1, 26):
            self._socket.setsockopt(1, _ON_PACKET, self._on_packet)
            self._linger, self._is_told = 0, True

    def _read_with_sender(self) -> "tuple[int | None, Address | None]":
        for _ in self._poller.ipoll(0):  # as `recvfrom` allocates, even to find nothing
            data, sender = self._socket.recvfrom(self._largest)
            copy(self.data, 0, data, 0, len(data))
            return len(data), sender
        return None, None


def _new_socket() -> "Socket":
    try:
        import socketpool
        import wifi

        pool = socketpool.SocketPool(wifi.radio)
    except ImportError:
        try:
            import socket as pool
        except ImportError:
            raise RuntimeError("this board has no network: use a Pico W, or stream.Serial()")
    return pool.socket(pool.AF_INET, pool.SOCK_DGRAM)  # pyright: ignore[reportReturnType]


def _try_option(udp: "Socket", name: str, value: int) -> None:
    try:
        import socket

        udp.setsockopt(socket.SOL_SOCKET, getattr(socket, name), value)
    except (ImportError, AttributeError, OSError):
        pass


def _bind(udp: "Socket", address: str, port: int) -> None:
    where = address, port
    if sys.implementation.name == "micropython":
        import socket

        where = socket.getaddrinfo(address, port)[0][-1]
    try:
        udp.bind(where)  # pyright: ignore[reportArgumentType]
    except OSError as error:
        cure = "close whatever listens there, or give another port or address"
        raise OSError(error.errno, f"cannot listen on {address}:{port} ({error}): {cure}")


def _own_address(asker: "Address") -> str:
    try:
        import network

        return network.WLAN(network.STA_IF).ifconfig()[0]
    except ImportError:
        pass
    try:
        import socketpool  # noqa: F401
        import wifi

        return str(wifi.radio.ipv4_address)
    except ImportError:
        import socket
    probe = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        probe.connect(asker)  # which sends nothing, but picks the route
        return probe.getsockname()[0]
    finally:
        probe.close()


def _packed(address: str) -> bytes:
    return bytes([int(part) for part in address.split(".")])
