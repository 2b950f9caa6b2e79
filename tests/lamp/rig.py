"""A lamp's server on a simulated board, with clients on 127.0.0.1."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor

from ledchain import Strip, lamp


def request(path, body=None, method=None, **fields):
    body = body if isinstance(body, bytes | None) else json.dumps(body).encode()
    usual = {"Host": "10.0.0.2"}
    if body is not None:
        usual |= {"Content-Type": "application/json", "Content-Length": len(body)}
    usual |= {name.replace("_", "-"): value for name, value in fields.items()}
    head = f"{method or ('GET' if body is None else 'POST')} {path} HTTP/1.1\r\n"
    head += "".join(f"{name}: {value}\r\n" for name, value in usual.items())
    return (head + "\r\n").encode() + (body or b"")


def upgrade(**fields):
    key = "dGhlIHNhbXBsZSBub25jZQ=="
    return request("/ws", Upgrade="websocket", Sec_WebSocket_Key=key, **fields)


def frame(kind, body=b""):
    return bytes([kind, 128 + len(body), 1, 1, 1, 1]) + bytes(byte ^ 1 for byte in body)


def parse(reply):
    head, _, body = reply.partition(b"\r\n\r\n")
    return int(head.split()[1]), json.loads(body) if b"application/json" in head else body


class Rig:
    def __init__(self, board, sources=None):
        self.board = board
        self.strip = Strip(2, 4, max_milliamps=1000)
        self.leds = board.leds(self.strip)
        self.lamp = lamp.Lamp(self.strip, "Desk <b>")
        self.lamp.set(brightness=1, transition=0)
        self.server = lamp.Server(self.lamp, names=["desk.lan"], sources=sources)
        self.network = board.network
        self.port = self.network.tcp_ports[80]
        self.clients = []

    def run(self, seconds=0.1):
        for _ in range(round(seconds / 0.02)):
            self.server.poll()
            self.board.advance(0.02)

    def connect(self, data=b""):
        client = socket.create_connection(("127.0.0.1", self.port), timeout=2)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.clients.append(client)
        client.sendall(data)
        self.run(0.3 if len(data) > 800 or data.startswith(b"GET / ") else 0.06)
        return client

    def send(self, data):
        with self.connect(data) as client:
            return parse(client.recv(1 << 16))

    def ask(self, *arguments, **fields):
        return self.send(request(*arguments, **fields))

    def during(self, work):
        """Serve while `work` runs in another thread."""
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(work)
            while not future.done():
                self.server.poll()
                self.board.advance(0.004)
                try:  # noqa: SIM105
                    future.exception(0.004)
                except TimeoutError:
                    pass
        self.run()
        return future.result()

    def close(self):
        for each in self.clients:
            each.close()
        self.server.deinit()


def call(pico, data, after=0):
    """A request to an emulated Pico W, from a client that closes once it has the whole reply."""
    call = pico.radio.call(80, data, after=after)
    call.is_whole = False

    def close_if_whole():
        head, _, body = call.received.partition(b"\r\n\r\n")
        if b"Content-Length: %d\r" % len(body) in head:
            call.is_whole = True
            call.close()

    call.on_data = close_if_whole
    return call


def fetch(pico, *arguments):
    made = call(pico, request(*arguments))
    pico.run_until(lambda: made.is_whole, 15)
    return parse(made.received)
