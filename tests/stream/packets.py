"""Packets as senders make them, and a receiver on a virtual board to give them to."""

import random
import struct

from ledchain import stream
from ledchain.layouts import Canvas

DDP_PORT, E131_PORT, ARTNET_PORT = 4048, 5568, 6454
ART_SYNC = b"Art-Net\0\x00\x52\x00\x0e\x00\x00"
ART_POLL = b"Art-Net\0\x00\x20\x00\x0e\x00\x00"
DDP_PUSH = bytes([0x41, 0, 0, 255, 0, 0, 0, 0, 0, 0])
DDP_QUERY = bytes([0x42, 0, 0, 251, 0, 0, 0, 0, 0, 0])


def picture(seed, size):
    return random.Random(seed).randbytes(size)


def pieces(data, size):
    return [data[at : at + size] for at in range(0, len(data), size)]


def ddp(data, offset=0, *, push=True, sequence=0, kind=0x0B, target=1, flags=0):
    header = struct.pack(">4BIH", 0x40 | flags | push, sequence, kind, target, offset, len(data))
    return header + bytes(4 * bool(flags & 0x10)) + data


def _root(kind, size, sender):
    head = b"\0\x10\0\0ASC-E1.17\0\0\0" + struct.pack(">HI", 0x7000 | size - 16, kind)
    return head + bytes([sender] * 16) + struct.pack(">H", 0x7000 | size - 38)


def e131(data, universe=1, sequence=0, *, priority=100, options=0, sync=0, sender=1, code=0):
    size = 126 + len(data)
    framing = struct.pack(">I64sBHBBH", 2, b"", priority, sync, sequence % 256, options, universe)
    values = struct.pack(">HBBHHHB", 0x7000 | size - 115, 2, 0xA1, 0, 1, len(data) + 1, code)
    return _root(4, size, sender) + framing + values + data


def e131_sync(universe, sender=1):
    return _root(8, 49, sender) + struct.pack(">IBHH", 1, 0, universe, 0)


def artnet(data, universe=0, sequence=0):
    place = struct.pack("<BBH", sequence, 0, universe) + struct.pack(">H", len(data))
    return b"Art-Net\0\x00\x50\x00\x0e" + place + data


def adalight(data, *, counts_all=False, name=b"Ada", pixel=3):
    high, low = divmod(len(data) // pixel - (not counts_all), 256)
    return name + bytes([high, low, high ^ low ^ 0x55]) + data


def awa(data, name=b"Awa"):
    frame = adalight(data, name=name, pixel=4 if name == b"AWa" else 3)
    frame += b"\xff\xa0\xa0\xa0" if name == b"AwA" else b""
    first = second = third = 0
    for index, level in enumerate(frame[6:]):
        first = (first + level) % 255
        second = (second + first) % 255
        third = (third + (level ^ index % 256)) % 255
    return frame + bytes([first, second, 0xAA if third == 0x41 else third])


def tpm2(data):
    return b"\xc9\xda" + struct.pack(">H", len(data)) + data + b"\x36"


def ddp_frame(data, number, *, numbers="packets", pushes="last", size=1440, offset=0, kind=0):
    """The packets of frame `number`, by one sender's habits."""
    parts = pieces(data, size)
    packets = []
    for index, part in enumerate(parts):
        step = {"packets": number * len(parts) + index, "frames": number, "fixed": 4}.get(numbers)
        push = pushes == "all" or (pushes == "last" and index == len(parts) - 1)
        sequence = 0 if step is None else step % 15 + 1
        packets.append(ddp(part, offset + index * size, push=push, sequence=sequence, kind=kind))
    return packets + [DDP_PUSH] * (pushes == "apart")


def e131_frame(data, number, *, channels=510, first=1, shared=False, **fields):
    parts = pieces(data, channels)
    return [
        e131(part, first + index, number * len(parts) + index if shared else number, **fields)
        for index, part in enumerate(parts)
    ]


def artnet_frame(data, number, *, channels=510, first=0, numbers="frames"):
    parts = pieces(data, channels)
    packets = []
    for index, part in enumerate(parts):
        sequences = {"frames": number % 255 + 1, "shared": (number * len(parts) + index) % 256}
        packets.append(artnet(part, first + index, sequences.get(numbers, 0)))
    return packets


class Screen(Canvas):
    """Keeps every frame that it is shown."""

    def __init__(self, count, channels=3):
        super().__init__(count, channels=channels)
        self.frames = []

    def show(self):
        canvas, size = self._canvas, self._channels
        frame = bytearray(size * len(self))
        for channel, place in enumerate((2, 1, 0, 3)[:size]):
            frame[channel::size] = canvas[place::4]
        self.frames.append(bytes(frame))


class Rig:
    """A receiver of one `source` on a virtual board. `frames` are those that it has shown."""

    def __init__(self, board, source, count, channels=3, **settings):
        self.board, self.screen = board, Screen(count, channels)
        self.receiver = stream.Receiver(self.screen, source, **settings)
        self.frames, self.counters = self.screen.frames, self.receiver.counters
        self.port = getattr(source, "_port", None) if hasattr(source, "_inbox") else None

    def send(self, *packets, together=False):
        """Polls after each, unless they arrive `together`."""
        for packet in packets:
            if self.port:
                self.board.network.send(self.port, packet)
            else:
                self.board.serial.send(packet)
            if not together:
                self._drain()
        if together:
            self._drain()

    def play(self, timetable):
        """Sends each packet at its millisecond, and polls in every one."""
        began, waiting = self.board.now, sorted(timetable, key=lambda entry: entry[0])
        while waiting:
            while waiting and waiting[0][0] <= (self.board.now - began) / 1e6:
                self.board.network.send(self.port, *waiting.pop(0)[1:])
            self.receiver.poll()
            self.board.advance(0.001)
        self.wait(0.025)

    def wait(self, seconds):
        for _ in range(5):
            self.board.advance(seconds / 5)
            self.receiver.poll()

    def _drain(self):
        self.receiver.poll()
        while self.board.serial.available():
            self.receiver.poll()
