"""One connection: a single HTTP request, or a WebSocket. Nothing here waits."""

import binascii
import errno
import hashlib
import json

from ledchain._ports import TICKS_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from ledchain.lamp._types import Reply, Site
    from ledchain.stream._types import Socket

LARGEST = 2048  # bytes in a request's head, and in its body
PIECE = 800  # a board's TCP segment
_PATIENCE_MS, _PING_MS = 5000, 10_000
_LINGER_MS = 11_000  # for which MicroPython goes on sending, after a socket is closed
_WOULD_BLOCK = (errno.EAGAIN, errno.ETIMEDOUT, 10035)  # the last is Windows'
_TEXT, _CLOSE, _PING, _PONG = 0x81, 0x88, 0x89, 0x8A
_SOCKET_KEY = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
_OPENING = b"HTTP/1.1 "
_HEAD = (
    "{} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\nConnection: close\r\n"
    "Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nX-Frame-Options: DENY\r\n\r\n"
)


def refusal(status: int, why: object) -> "Reply":
    return status, json.dumps({"error": str(why)[:120]}).encode()


def _is_local(host: str, names: "list[str]") -> bool:
    """Whether this is an address, or a name that no other site can own and point at the lamp."""
    name = host.partition(":")[0].rstrip(".")
    is_address = name.replace(".", "").isdigit()
    return is_address or "." not in name or name.endswith(".local") or name in names


class Connection:
    """`owed` is the bytes that the network may still hold, as the client has not shown that it
    has them. It shows that by closing, or on a WebSocket by answering a ping.
    """

    def __init__(self, site: "Site", socket: "Socket", now: int) -> None:
        self._site, self._since = site, now
        self.socket: "Socket | None" = socket
        self._read = getattr(socket, "readinto", None) or socket.recv_into
        self._data, self._out = b"", memoryview(b"")
        self._file: "BinaryIO | None" = None
        self._request: "tuple[str, str, int] | None" = None  # its method, path and length
        self.is_websocket = self.is_answered = self._awaits_pong = False
        self.owed = self._unbooked = 0
        self._told, self._opening = -1, _OPENING

    def poll(self, now: int) -> bool:
        """Returns False once it can be forgotten."""
        waited = (now - self._since) & TICKS_MASK
        if not self.socket:
            return bool(self.owed) and waited < _LINGER_MS
        is_resting = self.is_websocket and not self._awaits_pong
        try:
            if waited > _PATIENCE_MS and not is_resting:
                self.close(now)
                return True
            if not self._out:
                self._receive(now)
            if is_resting and (waited > _PING_MS or self._told != self._site._revision()):
                self._told = self._site._revision()
                self._send_frame(_TEXT, self._site._answer("GET", "/json/si", b"")[1], now)
            self._flush()
        except OSError as error:
            if error.errno not in _WOULD_BLOCK:
                self.owed = 0
                self.close(now)
        except MemoryError:
            self.close(now)
        return True

    def close(self, now: int) -> None:
        for each in (self.socket, self._file):
            if each:
                each.close()
        self.socket = self._file = None
        self._data, self._out, self._since = b"", memoryview(b""), now

    def reply(self, status: int, body: "bytes | BinaryIO") -> None:
        if isinstance(body, bytes):
            kind, size = "application/json", len(body)
        else:
            kind, size, self._file = "text/html; charset=utf-8", body.seek(0, 2), body
            body.seek(0)
            body, self._unbooked = b"", size
        head = _HEAD.format(status, "OK" if status == 200 else "Refused", kind, size)
        self._begin_reply(head.encode() + body)
        self.is_answered, self._data = True, b""

    def _begin_reply(self, rest: bytes) -> None:
        self._queue(self._opening + rest)
        self._opening = b""

    def _queue(self, data: bytes) -> None:
        self._out = memoryview(bytes(self._out) + data if self._out else data)
        self._unbooked += len(data) + PIECE // 4  # and the packets' own headers

    def _flush(self) -> None:
        if self._unbooked:
            if not self._site._has_room(self._unbooked):
                return
            self.owed, self._unbooked = self.owed + self._unbooked, 0
        if self._out and self.socket:
            self._out = self._out[self.socket.send(self._out) :]
            if self._file and not self._out:
                self._out = memoryview(self._file.read(PIECE))

    def _receive(self, now: int) -> None:
        if self.is_websocket and self._take_frame(now):
            return
        buffer = self._site._buffer
        try:
            size = self._read(buffer)
        except OSError as error:
            if error.errno in _WOULD_BLOCK:
                return
            raise
        if size is None and self._opening:
            # MicroPython holds back what came before `accept`, for 250 ms or until the client's
            # next packet. Every reply begins alike, so sending that now draws one at once.
            self._begin_reply(b"")
            self._unbooked = 0
        if size == 0:
            raise OSError(errno.ENOTCONN, "closed")
        if size and not self.is_answered:
            self._data += bytes(memoryview(buffer)[:size])
            try:
                if not self.is_websocket:
                    self._take_request(now)
            except (ValueError, KeyError):
                self.reply(*refusal(400, "this is not HTTP"))

    def _take_request(self, now: int) -> None:
        if not self._request:
            end = self._data.find(b"\r\n\r\n")
            if (len(self._data) if end < 0 else end) > LARGEST:
                return self.reply(*refusal(431, f"a head may have {LARGEST} bytes"))
            if end < 0:
                return
            head, self._data = self._data[:end].decode(), self._data[end + 4 :]
            if refused := self._take_head(head.split("\r\n"), now):
                return self.reply(*refused)
        if self._request and len(self._data) >= self._request[2]:
            method, path, length = self._request
            self.reply(*self._site._answer(method, path, self._data[:length]))

    def _take_head(self, lines: "list[str]", now: int) -> "Reply | None":
        method, target, _version = lines[0].split(" ")
        path, fields = target.partition("?")[0].rstrip("/"), {}
        for line in lines[1:]:
            name, _, value = line.partition(":")
            fields[name.lower()] = value.strip()
        host, length = fields.get("host", "").lower(), int(fields.get("content-length", 0))
        if not _is_local(host, self._site._names):
            return refusal(403, "use the lamp's address, or give this name in Server(names=)")
        if fields.get("origin", "http://" + host).lower() != "http://" + host:
            return refusal(403, "another site's page may not work the lamp")
        if "transfer-encoding" in fields or length < 0:
            return refusal(411, "give a Content-Length")
        if length > LARGEST:
            return refusal(413, f"a body may have {LARGEST} bytes")
        if method != "GET" and not fields.get("content-type", "").startswith("application/json"):
            return refusal(415, "send application/json")  # which no form can
        if path != "/ws":
            self._request = method, path, length
            return None
        key = (fields["sec-websocket-key"] + _SOCKET_KEY).encode()
        reply = self._site._answer(method, path, b"")
        if reply[0] != 101:
            return reply
        digest = hashlib.sha1(key) if hasattr(hashlib, "sha1") else hashlib.new("sha1", key)
        self._begin_reply(
            b"101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            b"Sec-WebSocket-Accept: " + binascii.b2a_base64(digest.digest()).strip() + b"\r\n\r\n"
        )
        self.is_websocket, self._since = True, now

    def _take_frame(self, now: int) -> bool:
        """Returns whether there was a whole one."""
        data = self._data
        if len(data) < 6:
            return False
        kind, size, start = data[0], data[1] - 128, 6  # a client's frames must be masked
        if size >= 126:
            size, start = data[2] << 8 | data[3] if size == 126 else LARGEST + 1, 8
        if kind not in (_TEXT, _PING, _PONG) or not 0 <= size <= LARGEST:
            code = 1000 if kind == _CLOSE else 1009 if size > LARGEST else 1003
            self._queue(bytes((_CLOSE, 2, code >> 8, code & 255)))
            self.is_websocket, self.is_answered, self._data, self._since = False, True, b"", now
            return True
        if len(data) < start + size:
            return False
        body = bytes([data[start + at] ^ data[start - 4 + (at & 3)] for at in range(size)])
        self._data = data[start + size :]
        if kind == _PONG:
            self.owed, self._awaits_pong, self._since = 0, False, now
        elif kind == _PING:
            self._send_frame(_PONG, body, now)
        else:
            status, answer = self._site._answer("POST", "/json/state", body)
            if status != 200:
                self._send_frame(_TEXT, answer, now)
        return True

    def _send_frame(self, kind: int, body: "bytes | BinaryIO", now: int) -> None:
        assert isinstance(body, bytes)
        size = len(body)
        head = bytes((kind, size) if size < 126 else (kind, 126, size >> 8, size & 255))
        self._queue(head + body + bytes((_PING, 0)))
        if not self._awaits_pong:
            self._awaits_pong, self._since = True, now
