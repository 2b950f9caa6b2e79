"""`Server`: a lamp on the network."""

# pyright: reportMissingImports=false, reportAttributeAccessIssue=false

import json
import sys
from io import BytesIO

from ledchain._base import checks
from ledchain._ports import TICKS_MASK
from ledchain.lamp._api import Api, parsed
from ledchain.lamp._http import PIECE, Connection, refusal
from ledchain.lamp._lamp import Lamp
from ledchain.lamp._streams import Streams
from ledchain.lamp._wifi import WiFi
from ledchain.stream._sockets import listening, poller, try_option

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import BinaryIO

    from typing_extensions import Self

    from ledchain.lamp._types import Reply
    from ledchain.stream._types import Socket, Source

_ON_COMPUTER = sys.implementation.name == "cpython"
_MOST_CONNECTIONS, _MOST_WEBSOCKETS = 4, 2  # a Pico W has five, and needs one to refuse with
# MicroPython's sockets share 8,000 bytes. When those are full, even a non-blocking `send` waits.
_MOST_OWED = 1 << 20 if _ON_COMPUTER else 6000


class Server:
    """Serves a lamp's page and WLED's JSON API, shows streams, and keeps the board on Wi-Fi.

    sources: those of `ledchain.stream` that may take over the lamp. By default, DDP and WLED's UDP.
    names: host names that lead to the lamp, such as "desk.lan". Those in ".local" need no mention.
    wifi: the file that has the network's name and password.
    address: which of the board's addresses to listen on.
    """

    def __init__(
        self,
        lamp: Lamp,
        port: int = 80,
        *,
        sources: "Sequence[Source] | None" = None,
        names: "Sequence[str]" = (),
        wifi: str = "wifi.txt",
        address: str = "0.0.0.0",
    ) -> None:
        if not isinstance(lamp, Lamp):
            raise TypeError(f"lamp={lamp!r}: use Lamp(display)")
        self._lamp, self._port = lamp, checks.whole("port", port, 1, 65535)
        self._names = [name.lower() for name in ([names] if isinstance(names, str) else names)]
        plain = [
            c if c in "abcdefghijklmnopqrstuvwxyz0123456789" else " " for c in lamp.name.lower()
        ]
        self._hostname = "-".join("".join(plain).split()) or "lamp"
        self.wifi = WiFi(wifi, self._hostname)
        self._streams = Streams(lamp)
        self._api = Api(lamp, self._streams, self.wifi.mac)
        self._buffer = bytearray(PIECE)
        self._connections: "list[Connection]" = []
        self._second_at, self._mdns = lamp._ticks_ms(), None
        scans = [getattr(root, "_scan", None) for root in lamp.display._roots]
        self._naps = _ON_COMPUTER or any([scan and scan.hold(0) for scan in scans])
        self._listener = listener = listening(address, port, _MOST_CONNECTIONS)
        try:
            self._poller = poller(listener) if sys.implementation.name == "micropython" else None
            self._streams.open(sources, address)
        except BaseException:
            self.deinit()
            raise

    def poll(self) -> None:
        """Take what has arrived and step the lamp, without waiting."""
        lamp, connections = self._lamp, self._connections
        if not self._listener:
            raise ValueError("this Server is closed by deinit(): make a new one")
        self._streams.poll(lamp._ticks_ms())
        lamp.step()
        now = lamp._ticks_ms()
        if (now - self._second_at) & TICKS_MASK >= 1000:
            self._each_second()
        at = len(connections)
        while at:
            at -= 1
            if not connections[at].poll(now):
                del connections[at]
        if self._poller:  # as an `accept` that fails allocates
            for _ in self._poller.ipoll(0):
                self._accept(self._listener, now)
        else:
            self._accept(self._listener, now)

    def run(self) -> None:
        """Serve for ever."""
        with self:
            while True:
                self.poll()
                if self._naps:  # which also runs a software scan
                    self._lamp.display.hold(0.001)

    async def serve(self) -> None:
        """As `run()`, while other tasks run too."""
        import asyncio

        while True:
            self.poll()
            await asyncio.sleep(0.001 if _ON_COMPUTER else 0)

    def deinit(self) -> None:
        """Stop serving, and save the lamp's last change. The lamp goes on working."""
        while self._connections:
            self._connections.pop().close(0)
        if self._listener:
            self._listener.close()
        if self._mdns:
            self._mdns.deinit()
        self._listener = self._mdns = None
        self._streams.close()
        if self._lamp._unsaved_since is not None and not self._lamp.display._closed:
            self._lamp.save()

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.deinit()

    def _accept(self, listener: "Socket", now: int) -> None:
        open_now = [each for each in self._connections if each.socket]
        if len(open_now) >= 2 * _MOST_CONNECTIONS:  # half of them are being refused
            return
        try:
            socket = listener.accept()[0]
            socket.setblocking(False)
            try_option(socket, "IPPROTO_TCP", "TCP_NODELAY", 1)
        except (OSError, MemoryError):
            return
        self._connections.append(Connection(self, socket, now))
        if len([each for each in open_now if not each.is_answered]) >= _MOST_CONNECTIONS:
            self._connections[-1].reply(*refusal(429, "too many connections"))

    def _each_second(self) -> None:
        self._second_at = (self._second_at + 1000) & TICKS_MASK
        self._api.uptime += 1
        self.wifi.poll()
        address = self.wifi.address or ""
        if address and self.wifi._radio and not (self._mdns or self._api.address):
            self._advertise()
        self._api.address = address

    def _advertise(self) -> None:
        """Only CircuitPython can."""
        try:
            import mdns

            self._mdns = server = mdns.Server(self.wifi._radio)  # pyright: ignore
            server.hostname = self._hostname
            server.advertise_service(service_type="_wled", protocol="_tcp", port=self._port)
        except (ImportError, OSError, RuntimeError) as error:
            print(f"No mDNS ({error}): type the lamp's address into apps")

    # Connections call these.

    def _answer(self, method: str, path: str, body: bytes) -> "Reply":
        try:
            if method in ("POST", "PUT") and path in ("/json", "/json/state", "/json/si"):
                command = parsed(body)
                self._api.post(command)
                is_full = command.get("v") or method == "PUT"
                return 200, _encoded(self._api.get(path) if is_full else {"success": True})
        except (ValueError, TypeError, LookupError) as error:
            return refusal(400, error)
        except (MemoryError, RuntimeError):  # of the heap, or of the stack
            return refusal(503, "there is no memory for that")
        if method != "GET":
            return refusal(405, "only /json/state can be changed")
        if path == "/ws":
            count = len([each for each in self._connections if each.socket and each.is_websocket])
            return (101, b"") if count < _MOST_WEBSOCKETS else refusal(429, "too many WebSockets")
        if not path:
            return 200, _page()
        found = self._api.get(path)
        return refusal(404, "no such path") if found is None else (200, _encoded(found))

    def _revision(self) -> int:
        return self._lamp._revision

    def _has_room(self, size: int) -> bool:
        owed = sum([each.owed for each in self._connections])
        return not owed or owed + size <= _MOST_OWED


def _encoded(value: object) -> bytes:
    return json.dumps(value).encode()


def _page() -> "BinaryIO":
    try:
        import _ledchain_fonts  # where manifest.py freezes it

        return BytesIO(_ledchain_fonts.page)
    except ImportError:
        return open(__file__.rpartition("_server.")[0] + "page.html", "rb")
