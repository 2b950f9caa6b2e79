"""Plays a file of packets to a receiver on desktop MicroPython, with a clock that the file sets.

Each record is a kind, two bytes of length, and that many bytes. A frame is one level all over.
"""

import gc

import ledchain.stream._udp as _udp
from ledchain import stream
from ledchain.layouts import Canvas

PACKET, WHOLE, DAMAGED = range(3)  # the last two end a frame, and hold its level
READY = (None,)


class Socket:
    """As lwIP's, with a queue of one."""

    def __init__(self):
        self.file, self.size = None, 0

    def ipoll(self, _timeout):
        return READY if self.size else ()

    def recvfrom(self, _most):
        size, self.size = self.size, 0
        return self.file.read(size), ("127.0.0.1", 1)

    def readinto(self, buffer):
        size, self.size = self.size, 0
        return self.file.readinto(buffer, size) if size else None


def play(path, name, count):
    """Frames shown, whole frames that were not, and bytes allocated once warm."""
    socket, now = Socket(), [0]
    _udp.poller = lambda udp: udp
    display = Canvas(count)
    display._driver.ticks_ms = lambda: now[0]
    source = getattr(stream, name)()
    source._lent = socket
    receiver = stream.Receiver(display, source)
    canvas, head, level = display._canvas, bytearray(3), bytearray(1)
    frames = wrong = before = 0
    with open(path, "rb") as socket.file:
        while socket.file.readinto(head):
            if head[0] == PACKET:
                socket.size = head[1] << 8 | head[2]
                receiver.poll()
                continue
            socket.file.readinto(level)
            now[0] += 20
            receiver.poll()
            now[0] += 5
            if head[0] == WHOLE:
                for at in range(0, len(canvas), 404):
                    if canvas[at] != level[0] or canvas[-2] != level[0]:
                        wrong += 1
                        break
            frames += 1
            if frames == 10:
                gc.collect()
                gc.disable()
                before = gc.mem_alloc()
        allocated = gc.mem_alloc() - before
    return receiver.counters.shown, wrong, allocated
