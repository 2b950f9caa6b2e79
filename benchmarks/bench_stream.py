"""Streams on MicroPython. Packets are 0.3 ms apart unless stated; the radio is not timed"""

import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

from bench import MICROPYTHON, Board, Row

import firmware_images
from ledchain import chips
from ledchain_mocks.models import StripModel
from stream import packets
from stream.soak import soak

_GAP = 0.0003
_SECONDS = 2  # of a stream, after its first frames
_PANEL_SECONDS = 1  # as a scan is slow to emulate
_WARM_FRAMES = 3
_START_PIN = 22
_JOIN = """
import network, time
from ledchain import Strip, panels, stream
wlan = network.WLAN(network.STA_IF)
wlan.active(True)
wlan.connect("show", "password")
while not wlan.isconnected():
    time.sleep_ms(50)
"""
# Polls between pieces of other work. What that work lacks of its full speed is the stream's share.
_SHARE = """
def work():
    for _ in range(1200):
        pass
def share(ms, poll):
    began, pieces = time.ticks_ms(), 0
    while time.ticks_diff(time.ticks_ms(), began) < ms:
        poll()
        work()
        pieces += 1
    return pieces
"""
# Notes the two ends of each frame shown, as one that lacks its last packet must not count.
_WATCH = """
ends = []
def show(show=display.show, canvas=display._canvas):
    show()
    ends.append(canvas[2] << 16 | canvas[-3] << 8 | canvas[-4])
display.show = show
"""
_LANES = "Strip([2, 3], 510)"
_PANEL = (
    "panels.hub75(64, 32, data=range(2, 8), address=range(8, 12), clock=12, latch=13, enable=14)"
)
_PANEL_GAP = 0.0007


class Sender(NamedTuple):
    """`make` gives the packets of a picture, by its number."""

    source: str
    port: int
    make: Callable[[bytes, int], list[bytes]]


_DDP = Sender("DDP()", packets.DDP_PORT, packets.ddp_frame)
_E131 = Sender("E131()", packets.E131_PORT, packets.e131_frame)
_ARTNET = Sender("ArtNet()", packets.ARTNET_PORT, packets.artnet_frame)


class PicoW(Board):
    """On its network. Packets are timed from the start of the code that takes them."""

    def __init__(self, image: str = firmware_images.PICO_W[-1]) -> None:
        super().__init__(image)
        self.run(_JOIN, timeout=60)
        self._planned: list[tuple[int, bytes, float]] = []
        self.wires.watch(_START_PIN, self._send)

    def receive(self, display: str, sender: Sender) -> None:
        self.run(
            f"display = {display}\nreceiver = stream.Receiver(display, stream.{sender.source})"
        )

    def play(
        self, sender: Sender, size: int, numbers: range, fps: int, gap: float, code: str
    ) -> None:
        for place, number in enumerate(numbers):
            start = place / fps + random.Random(number).uniform(0.001, 0.002)  # no clock is in step
            for index, packet in enumerate(sender.make(packets.picture(number, size), number)):
                self._planned.append((sender.port, packet, start + index * gap))
        self.run(f"gc.collect(); _mark(1); _mark(0)\n{code}", timeout=60)

    def _send(self, _time_ns: float, _level: object) -> None:
        assert self.radio
        while self._planned:
            port, packet, after = self._planned.pop(0)
            self.radio.send(port, packet, after=after)


def measure() -> Iterator[Row]:
    yield from _ddp(32)  # with the wire this full, a poll waits for it if the next would be late
    yield from _ddp(30)
    yield _rate("E1.31, 1,020 pixels on two lanes", _LANES, _E131, 3060, _GAP)
    yield _rate("Art-Net, 1,020 pixels on two lanes", _LANES, _ARTNET, 3060, _GAP)
    yield _rate("DDP, 64×32 RGB panel", _PANEL, _DDP, 6144, _GAP, _PANEL_SECONDS)
    yield _rate("DDP, 64×32 RGB panel", _PANEL, _DDP, 6144, _PANEL_GAP, _PANEL_SECONDS)
    yield from _usb()
    yield from _damage()


def _ddp(fps: int) -> Iterator[Row]:
    board = PicoW()
    board.receive("Strip(2, 1024)", _DDP)
    board.run(f"{_SHARE}\npoll = receiver.poll\npieces = used = 0")
    board.play(_DDP, 3072, range(_WARM_FRAMES), fps, _GAP, "receiver.run(0.1)")
    alone = board.evaluate("share(100, int)") / 100
    before, count, ms = board.evaluate("receiver.counters.shown"), fps * _SECONDS, 1000 * _SECONDS
    code = f"used = gc.mem_alloc(); pieces = share({ms}, poll); used = gc.mem_alloc() - used"
    board.play(_DDP, 3072, range(_WARM_FRAMES, _WARM_FRAMES + count), fps, _GAP, code)
    pieces, used = board.evaluate("(pieces, used)")
    board.run("receiver.run(0.04)")  # the last frame may be waiting for the wire
    shown = board.evaluate("receiver.counters.shown") - before
    cpu = 1 - pieces / alone / ms
    measured = f"{cpu:.0%}, with a poll every {1 / alone:.1f} ms; {shown} of {count} frames"
    what = f"DDP, 1,024 pixels at {fps} frames a second: "
    yield Row(what + "CPU", measured, "30% or less", cpu <= 0.3 and shown == count)
    yield Row(what + "allocation", f"{used / shown:.0f} bytes a frame", "0", used == 0)


def _rate(
    what: str, display: str, sender: Sender, size: int, gap: float, seconds: int = _SECONDS
) -> Row:
    """Frames are offered at the target's rate, and those shown whole are counted."""
    board, fps = PicoW(), 40
    board.receive(display, sender)
    board.run(_WATCH)
    numbers = range(_WARM_FRAMES + fps * seconds)
    board.play(sender, size, numbers, fps, gap, f"receiver.run({len(numbers) / fps + 0.01})")
    ends = board.evaluate("ends")
    pictures = [packets.picture(number, size) for number in numbers[_WARM_FRAMES:]]
    whole = sum(int.from_bytes(each[:1] + each[-2:], "big") in ends for each in pictures)
    measured = f"{whole / seconds:.1f}: {whole} of {len(pictures)} frames offered at {fps}"
    what = f"{what}, packets {1000 * gap:.1f} ms apart: frames a second"
    return Row(what, measured, str(fps), whole == len(pictures))


def _usb() -> Iterator[Row]:
    board = Board(MICROPYTHON)
    board.run("from ledchain import Strip, stream")
    for count, target, frames in ((300, 90, 10), (1024, 30, 6)):
        board.run(f"strip = Strip(2, {count})\nstrip.wait()")
        board.start(
            "with stream.Receiver(strip, stream.Serial()) as receiver:\n"
            f"    while receiver.counters.shown + receiver.counters.skipped < {frames}:\n"
            "        receiver.poll()\n"
            "    strip.wait()\n"
            "strip.deinit()"
        )
        board.run_until(lambda: "Ada" in board.output(), 2)
        model = StripModel(board.wires, chips.WS2818, None, data=2)
        pictures = [packets.picture(number, 3 * count) for number in range(frames)]
        board.press(b"".join(map(packets.adalight, pictures)))
        board.finish()
        model.detach()
        starts = [frame.start_ns for frame in model.frames if bytes(frame.data) in pictures]
        rate = 1e9 * (len(starts) - 1) / (starts[-1] - starts[0])
        what = f"Adalight over USB, {count:,} pixels: frames a second"
        yield Row(what, f"{rate:.1f}", str(target), rate >= target)


def _damage() -> Iterator[Row]:
    for sender in ("DDP", "E1.31", "Art-Net"):
        result = soak(sender, 10_000, random.Random(1))
        what = f"{sender}: 10,000 frames, 5% of packets lost, doubled or swapped (desktop build)"
        measured = (
            f"{result.shown:,} shown, {result.wrong} whole ones missed,"
            f" {result.allocated} bytes allocated"
        )
        target = "no error or growth; right by the next whole frame"
        yield Row(what, measured, target, not (result.wrong or result.allocated))
