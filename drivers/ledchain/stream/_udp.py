"""A UDP socket that never blocks."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

import sys

from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._types import Address, Bytes, Socket

_kernels = late.packet_kernels
_ON_COMPUTER = sys.implementation.name == "cpython"
_ON_PICO = sys.implementation.name == "micropython" and sys.platform == "rp2"
SKEW = 2  # lwIP's payloads lie this far off a word, and are copied twice as fast to their like
_MOST_BYTES = 10_000  # of a burst, on a board
_QUEUED = 4  # datagrams that MicroPython keeps from 1.26, and hands over as one
_LINGER = 0 if _ON_COMPUTER else 24  # looks for the next packet of a burst: under a millisecond
_LOOKS_A_MS, _READS_A_MS = 130, 30
_COMPUTER_QUEUE = 1 << 21
_ON_PACKET = 20  # MicroPython's socket option for a callback


class Link:
    """`gather` reads into `data`, which is a row of slots of `largest` bytes, `filled` so far.

    A read begins at a slot, and has its place in `sizes` and `senders`. It is one datagram if it
    has a sender, and otherwise one or more. To learn a sender MicroPython allocates, so it does
    that only `with_sender`, for the first read.
    """

    def __init__(self, address: str, port: int, largest: int, packets: int) -> None:
        self._address = address
        self._socket = socket = _new_socket()
        try:
            self._joins = not hasattr(socket, "recvfrom_into")
            if _ON_COMPUTER and not self._joins:
                largest = 9000 if largest > 1000 else largest  # jumbo
                _try_option(socket, "SO_RCVBUF", _COMPUTER_QUEUE)
            _try_option(socket, "SO_REUSEADDR", 1)
            _bind(socket, address, port)
            socket.setblocking(False)
            self.largest = largest
            self._is_told = _ON_PICO and sys.implementation.version >= (1, 26)  # of each packet
            queued = _QUEUED if self._is_told else 1
            self.is_tight = _ON_PICO and packets > queued  # a frame must be read as it comes
            # The end of a frame can wait in the socket. Its sync and one stray packet must fit too.
            slots = max(1, packets + 2 - queued)
            self._slots = slots = 16 if _ON_COMPUTER else min(slots, _MOST_BYTES // largest)
            self.batches = 16 if _ON_COMPUTER else 3  # the most that one poll may gather
            self.data = bytearray(SKEW + largest * (slots + (_QUEUED - 1) * self._joins))
            view, span = memoryview(self.data)[SKEW:], len(self.data) if self._joins else largest
            self._views = [view[largest * n : largest * n + span] for n in range(slots)]
            self._room = self._no_room = view[:0]  # where a callback reads to
            self._views += [self._no_room] * _QUEUED
            self.sizes = [0] * slots
            self.senders: "list[Address | None]" = [None] * slots
            self.filled = 0
            self.with_sender = self.unread = True  # `unread`: whether to call `gather`
            if self._joins:
                self._watch()
        except BaseException:
            socket.close()
            raise

    def gather(self, patience: int = 0) -> None:
        """Empty the socket before anything is parsed, looking `patience` more times at first."""
        self._room, self.unread = self._no_room, not self._is_told
        slot = self.filled
        while slot < self._slots:
            try:
                if not self._joins:
                    size, self.senders[slot] = self._socket.recvfrom_into(self._views[slot])
                elif slot or not self.with_sender:
                    size = self._socket.readinto(self._views[slot])
                else:
                    size = self._read_with_sender()
            except OSError:  # there is nothing, or the network is down
                size = None
            if size is not None:
                self.sizes[slot] = size
                self.filled = slot = slot + ((size - 1) // self.largest + 1 or 1)
                patience = 0 if self._is_told else _LINGER
            elif patience:
                patience -= 1
            else:
                if slot or not self.with_sender:
                    self._room = self._views[slot]
                return
        self.unread = True

    def reuse(self, taken: int) -> bool:
        """Start `data` afresh, unless more than that many slots are filled by now."""
        self._room = self._no_room
        is_spent = taken == self.filled
        if is_spent:
            self.filled = 0
        if not self.with_sender:
            self._room = self._views[self.filled]
        return is_spent

    def _on_packet(self, socket: "Socket") -> None:
        """`gather` cut short, which MicroPython calls between two steps of the program.

        In a burst the radio's driver leaves it 10 us a packet, so it reads before all else.
        """
        size = socket.readinto(self._room)
        while size:
            slot = self.filled
            self.sizes[slot] = size
            self.filled = slot = slot + (size - 1) // self.largest + 1
            self._room = self._views[slot]
            size = socket.readinto(self._room)
        if size == 0:
            self.unread = True

    def wait(self, ms: int) -> None:
        """Until there is a packet, or about that long. Waking from a sleep would be too slow."""
        if not self._is_told:
            return self.gather(ms * _READS_A_MS)
        for _ in range(ms * _LOOKS_A_MS):
            if self.filled or self.unread:
                return

    def send(self, data: "Bytes", to: "Address") -> None:
        try:
            self._socket.sendto(data, to)
        except OSError:
            pass  # whoever asked will ask again

    def join(self, group: bytes) -> None:
        """Hear a multicast group. Raises OSError if there is no room, or ImportError."""
        import socket

        membership = group + packed(self._address)
        self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)

    def close(self) -> None:
        self._room = self._no_room  # a callback may be on its way
        self._socket.close()

    def _watch(self) -> None:
        import select

        self._poller = select.poll()
        self._poller.register(self._socket, select.POLLIN)
        if self._is_told:
            self._socket.setsockopt(1, _ON_PACKET, self._on_packet)

    def _read_with_sender(self) -> "int | None":
        for _ in self._poller.ipoll(0):  # as `recvfrom` allocates, even to find nothing
            data, self.senders[0] = self._socket.recvfrom(self.largest)
            _kernels.copy_bytes(self.data, SKEW, data, 0, len(data))
            return len(data)
        return None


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
    try:
        return pool.socket(pool.AF_INET, pool.SOCK_DGRAM)  # pyright: ignore[reportReturnType]
    except (OSError, RuntimeError) as error:  # which is CircuitPython's
        raise RuntimeError(
            f"no socket is free ({error}): use fewer sources, or deinit() a Receiver"
        )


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


def packed(address: str) -> bytes:
    return bytes([int(part) for part in address.split(".")])
