"""Datagrams, read from a socket before its short queue overflows."""

import sys

from ledchain._base.late import late
from ledchain.stream._pico_w import add_reader, remove_reader
from ledchain.stream._sockets import poller, try_option

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._types import Address, Bytes, Socket

_kernels = late.packet_kernels
_ON_COMPUTER = sys.implementation.name == "cpython"
_ON_RP2 = sys.implementation.name == "micropython" and sys.platform == "rp2"
SKEW = 2  # lwIP's payloads lie this far off a word, and are copied twice as fast to their like
_MOST_BYTES = 10_000  # of a burst, on a board
_MOST_JOINED = 4  # datagrams that MicroPython hands over as one
_QUEUED = 4 if _ON_RP2 and sys.implementation.version >= (1, 26) else 1  # by a board's socket
_LINGER = 24  # looks for the next packet of a burst: under a millisecond
_SELECTS_FOR_ONE = 10  # a Pico W's driver selects the radio 5 times for 1 packet, and 12 for 5
_COMPUTER_QUEUE = 1 << 21


class Inbox:
    """Reads into `data`, a row of slots of `slot_size` bytes. From `taken` to `filled` are new.

    A read begins at a slot, and has its place in `sizes` and `senders`. It is one datagram if it
    has a sender, and otherwise one or more. To learn a sender MicroPython allocates, so it does
    that only if `wants_sender`, which a queue of one cannot afford amid a burst.

    `packets` are in a frame. With 0 there is one slot, and so each read may have its sender.
    """

    def __init__(self, socket: "Socket", slot_size: int, packets: int) -> None:
        self._socket, self._joins = socket, not hasattr(socket, "recvfrom_into")
        if _ON_COMPUTER and not self._joins:
            slot_size = 9000 if slot_size > 1000 else slot_size  # jumbo
            try_option(socket, "SOL_SOCKET", "SO_RCVBUF", _COMPUTER_QUEUE)
        self.slot_size = slot_size
        # The end of a frame can wait in the socket. Its sync and one stray packet must fit too.
        slots = min(max(1, packets + 2 - _QUEUED), _MOST_BYTES // slot_size)
        self._slots = slots = 16 if _ON_COMPUTER and packets else slots
        self.batches = 16 if _ON_COMPUTER else 3  # the most that one poll may gather
        self.data = bytearray(SKEW + slot_size * (slots + (_MOST_JOINED - 1) * self._joins))
        view, room = memoryview(self.data)[SKEW:], len(self.data) if self._joins else slot_size
        self._views = [view[slot_size * n : slot_size * n + room] for n in range(slots)]
        self.sizes = [0] * slots
        self.senders: "list[Address | None]" = [None] * slots
        self.taken = self.filled = self._selects = 0
        self.wants_sender, self._is_gathering = True, False
        self._poller = poller(socket) if self._joins else None
        overflows = packets + 1 > _QUEUED and not _ON_COMPUTER
        reader = self._read_in_interrupt
        self._reader = reader if overflows and add_reader(reader) else None
        self._linger = _LINGER if overflows and not self._reader else 0
        self.senders_cost_packets = _ON_RP2 and _QUEUED == 1 and packets > 1

    def gather(self) -> None:
        """Empty the socket before anything is parsed."""
        self._selects = 0
        if self._poller:
            for _ in self._poller.ipoll(0):
                break
            else:
                return
        looks = 0
        try:
            self._is_gathering = True
            while looks >= 0:
                looks = self._linger if self._read(self.wants_sender) else looks - 1
        finally:
            self._is_gathering = False

    def _read_in_interrupt(self) -> None:
        if self.wants_sender and self._selects < _SELECTS_FOR_ONE:
            self._selects += 1  # it may be a question, whose sender only `gather` can learn
        elif not self._is_gathering:
            self._read(False)

    def _read(self, with_sender: bool) -> bool:
        if self.taken == self.filled:  # here, as the parser could be interrupted between the two
            self.taken = self.filled = 0
        slot, sender = self.filled, None
        if slot >= self._slots:
            return False
        try:
            if not self._joins:
                size, sender = self._socket.recvfrom_into(self._views[slot])
            elif with_sender and not slot:
                data, sender = self._socket.recvfrom(self.slot_size)
                size = len(data)
                _kernels.copy_bytes(self.data, SKEW, data, 0, size)
            else:
                size = self._socket.readinto(self._views[slot])
        except OSError:  # there is nothing, or the network is down
            return False
        if size is None:
            return False
        self.sizes[slot], self.senders[slot] = size, sender
        self.filled = slot + ((size - 1) // self.slot_size + 1 or 1)
        return True

    def send(self, data: "Bytes", to: "Address") -> None:
        try:
            self._socket.sendto(data, to)
        except OSError:
            pass  # whoever asked will ask again

    def join(self, group: bytes, address: str) -> None:
        """Hear a multicast group. Raises OSError if there is no room, or ImportError."""
        import socket

        membership = group + packed(address)
        self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)

    def stop(self) -> None:
        if self._reader:
            remove_reader(self._reader)


def packed(address: str) -> bytes:
    return bytes([int(part) for part in address.split(".")])
