"""Art-Net."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

from ledchain._base import checks
from ledchain._base.late import late
from ledchain.stream._udp import packed
from ledchain.stream._universes import UniverseSource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._types import Address, Bytes

_kernels = late.packet_kernels
_SIGNATURE = b"Art-Net\x00"
_POLL, _POLL_REPLY, _DMX, _SYNC = 0x2000, 0x2100, 0x5000, 0x5200
_OPCODE, _SEQUENCE, _UNIVERSE, _LENGTH, _LEVELS = 8, 12, 14, 16, 18  # where the fields are
_REPLY_SIZE = 239
_MOST_REPLIES = 255


class ArtNet(UniverseSource):
    """Art-Net over UDP. It answers ArtPoll, so that programs can find the board.

    universe: the first of this display's, as one number: net * 256 + subnet * 16 + universe.
    channels: how many of each universe the sender fills: 510, or 512 if it splits pixels.
    start_channel: the display's first channel in that first universe, counted from 1.
    address: which of the board's addresses to listen on.
    """

    _HEADER = 12
    _MARKS = (0x41, 0x41, 0)
    _HIGHEST_UNIVERSE = 32767

    def __init__(
        self,
        universe: int = 0,
        channels: int = 510,
        port: int = 6454,
        *,
        start_channel: int = 1,
        address: str = "0.0.0.0",
    ) -> None:
        universe = checks.whole("universe", universe, 0, self._HIGHEST_UNIVERSE)
        UniverseSource.__init__(self, universe, channels, start_channel, address, port)
        self._controller: "Address | None" = None  # who last sent levels, if that is known

    def _size(self, data: "Bytes", at: int, end: int) -> int:
        if end - at < self._HEADER or not _kernels.same(_SIGNATURE, 0, data, at, 8):
            return 0
        if data[at + _OPCODE] | data[at + _OPCODE + 1] << 8 == _DMX:
            if end - at < _LEVELS:
                return _LEVELS
            size = _LEVELS + (data[at + _LENGTH] << 8 | data[at + _LENGTH + 1])
            if size == end - at + 1 and not size & 1:
                # Hyperion rounds the length of its last pixels up to even, and sends no padding.
                index = (data[at + _UNIVERSE] | data[at + _UNIVERSE + 1] << 8) - self._first
                if not (index * self._channels + size - 1 - _LEVELS) % 3:
                    return size - 1
            return size
        # The others have grown with each version, and do not say how long they are.
        if not self._sender:
            for after in range(at + self._HEADER, min(at + _REPLY_SIZE + 1, end - 8)):
                if data[after] == 0x41 and _kernels.same(_SIGNATURE, 0, data, after, 8):
                    return after - at
        return end - at

    def _parse(self, data: "Bytes", at: int, end: int, now: int) -> None:
        opcode = data[at + _OPCODE] | data[at + _OPCODE + 1] << 8
        if opcode == _DMX:
            index = (data[at + _UNIVERSE] | data[at + _UNIVERSE + 1] << 8) - self._first
            if end - at > _LEVELS + 512:
                self._counters.long += 1
            elif end - at == _LEVELS:
                self._counters.short += 1
            elif 0 <= index < self._count:
                self._controller, number = self._sender, data[at + _SEQUENCE] or None
                self._take_levels(index, number, data, at + _LEVELS, end, now)
            else:
                self._counters.outside += 1
        elif opcode == _SYNC:
            if self._sender and self._controller and self._sender[0] != self._controller[0]:
                self._counters.outside += 1
            else:
                self._frame.sync(now)
        elif opcode == _POLL:
            self._answer(now)
        elif opcode != _POLL_REPLY:
            self._counters.unsupported += 1

    def _answer(self, now: int) -> None:
        """One reply for each universe, as programs take no more than four from one."""
        asker, inbox = self._whom_to_answer(now), self._inbox
        if not (asker and inbox):
            return
        reply = bytearray(_REPLY_SIZE)
        reply[:10] = _SIGNATURE + _POLL_REPLY.to_bytes(2, "little")
        try:
            own = _own_address(asker) if self._address == "0.0.0.0" else self._address
            reply[10:14] = reply[207:211] = packed(own)
        except (ImportError, AttributeError, OSError, ValueError):
            pass  # the asker can still see where the reply came from
        reply[14:16] = self._port.to_bytes(2, "little")
        reply[20:22] = b"\x00\xff"  # the maker's code for "unknown"
        name = f"ledchain, {self._output.count} pixels".encode()
        reply[26:34], reply[44 : 44 + len(name)] = name[:8], name
        reply[173], reply[174] = 1, 0x80  # one port, an output
        reply[182] = 0x80 if self._output.owner is self._frame else 0
        reply[212] = 0x08  # universes have 15 bits
        for index in range(min(self._count, _MOST_REPLIES)):
            universe = self._first + index
            reply[18], reply[19], reply[190] = universe >> 8, universe >> 4 & 15, universe & 15
            reply[211] = index + 1
            inbox.send(reply, asker)
            if isinstance(asker, tuple) and asker[1] != self._port:
                inbox.send(reply, (asker[0], self._port))  # where the standard has it go


def _own_address(asker: "Address") -> str:
    """By which `asker` can reach this board."""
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
