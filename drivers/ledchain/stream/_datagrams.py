"""What the UDP protocols share: taking datagrams from an inbox, and judging their lengths."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._ports import TICKS_MASK
from ledchain.stream._sockets import listening
from ledchain.stream._udp import SKEW, Inbox

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._frame import Frame
    from ledchain.stream._output import Output
    from ledchain.stream._types import Address, Bytes, Socket

_kernels = late.packet_kernels
_MOST_TRIES = 32  # at finding the next header behind a bad packet
_ASKER_MS = 30_000  # for which the address of whoever last asked is good
_AWAIT_SENDER_MS = 4000  # programs ask at least this often


class DatagramSource:
    """A subclass parses bytes, and knows no socket. `_inbox` is None until it is opened."""

    _LARGEST = 640
    _HEADER = 10  # the fewest bytes in a packet
    _MARKS = (0, 0, 0)  # two values, one of which each packet has at the place that follows
    _lent: "Socket | None" = None  # a socket to use, and to leave open
    _frame: "Frame"

    def __init__(self, address: str, port: int) -> None:
        parts = address.split(".") if isinstance(address, str) else ()
        if len(parts) != 4 or not all([part.isdigit() and int(part) < 256 for part in parts]):
            raise ValueError(f'address={address!r}: use one of this board\'s, or "0.0.0.0" for all')
        self._address = address
        self._port = checks.whole("port", port, 1, 65535)
        self._inbox: "Inbox | None" = None
        self._sender: "Address | None" = None  # of the packet in hand, if the inbox can tell
        self._asker: "Address | None" = None
        self._asked_at: "int | None" = None
        self._awaits_sender = self._answered = False

    # For subclasses to supply

    def _prepare(self, output: "Output") -> int:
        """Make `_frame`. Returns the packets in a frame."""
        raise NotImplementedError

    def _size(self, data: "Bytes", at: int, end: int) -> int:
        """The length that the packet at `at` claims, or 0 if no packet begins there."""
        raise NotImplementedError

    def _parse(self, data: "Bytes", at: int, end: int, now: int) -> None:
        """Act on a packet whose length is right."""
        raise NotImplementedError

    # The rest

    def _open(self, output: "Output") -> None:
        if self._inbox:
            raise ValueError(f"this {type(self).__name__} is in use: give each Receiver its own")
        self._output, self._counters = output, output.counters
        packets = self._prepare(output)
        self._socket = self._lent or listening(self._address, self._port)
        try:
            self._inbox = Inbox(self._socket, self._LARGEST, packets)
        except BaseException:
            self._close()
            raise

    def _close(self) -> None:
        inbox, self._inbox = self._inbox, None
        if inbox:
            inbox.stop()
        if not self._lent:
            self._socket.close()

    def _poll(self, now: int) -> None:
        inbox, frame = self._inbox, self._frame
        assert inbox
        self._answered = False
        for _ in range(inbox.batches):
            inbox.gather()
            if inbox.taken >= inbox.filled:
                break
            while inbox.taken < inbox.filled:
                slot = inbox.taken
                at, size = SKEW + slot * inbox.slot_size, inbox.sizes[slot]
                self._sender = inbox.senders[slot]
                self._take(inbox.data, at, at + size, now)
                inbox.taken = slot + ((size - 1) // inbox.slot_size + 1 or 1)
            inbox.wants_sender = self._awaits_sender or not frame.has_sender
        if frame.has_sender:
            frame.check_time(now)
        if self._awaits_sender and (now - (self._asked_at or 0)) & TICKS_MASK > _AWAIT_SENDER_MS:
            self._awaits_sender = False
        inbox.wants_sender = self._awaits_sender or not frame.has_sender

    def _take(self, data: "Bytes", at: int, end: int, now: int) -> None:
        """One datagram; or, if there is no sender, perhaps several that MicroPython has joined."""
        size = self._size(data, at, end)
        if self._sender and not self._frame.has_sender:
            self._asker, self._asked_at = self._sender, None  # the likeliest to ask
        while True:
            after, following = end, 0
            if at + size != end and not self._sender:
                after = at + size
                following = self._size(data, after, end) if size else 0
                if not following:
                    after = self._next_header(data, at, end)
                    following, size = self._size(data, after, end), self._size(data, at, after)
            self._counters.packets += 1
            if size == after - at and size:
                self._parse(data, at, after, now)
            else:
                self._count_bad(after - at, size)
            if after == end:
                return
            at, size = after, following

    def _resized(self, pixel_size: int) -> bool:
        """Whether the frame could be given that many bytes a pixel."""
        try:
            if pixel_size != self._frame.pixel_size:
                self._frame.resize(pixel_size)
        except MemoryError:  # for RGBW on an RGB display
            self._counters.unsupported += 1
            return False
        return True

    def _count_bad(self, length: int, claimed: int) -> None:
        if length < max(claimed, self._HEADER):
            self._counters.short += 1
        elif claimed:
            self._counters.long += 1
        else:
            self._counters.malformed += 1

    def _next_header(self, data: "Bytes", at: int, end: int) -> int:
        one, other, place = self._MARKS
        for _ in range(_MOST_TRIES):
            at = _kernels.find(data, at + place + 1, end, one, other) - place
            if at + place >= end:
                break
            if self._size(data, at, end):
                return at
        return end

    def _whom_to_answer(self, now: int) -> "Address | None":
        """None if this poll has had its answer, so that a flood of questions costs little."""
        if self._sender:
            self._asker, self._asked_at, self._awaits_sender = self._sender, now, False
        elif self._asked_at is None or (now - self._asked_at) & TICKS_MASK > _ASKER_MS:
            # MicroPython allocates to tell a sender, so during a stream it is seldom asked to.
            # If frames would be lost by it, the answer goes to whoever began the stream.
            self._asked_at = now
            self._awaits_sender = not (self._inbox and self._inbox.senders_cost_packets)
        if self._answered:
            return None
        self._answered = True
        return self._asker
