"""Streams on MicroPython. Packets are 0.3 ms apart unless stated; the radio is not timed"""

import random
from collections.abc import Callable, Iterator

from bench import MICROPYTHON, Board, Row

import firmware_images
from ledchain import chips
from ledchain_mocks.models import StripModel
from stream import packets
from stream.soak import soak

_GAP = 0.0003
_JOIN = """
import network, time
wlan = network.WLAN(network.STA_IF)
wlan.active(True)
wlan.connect("show", "password")
while not wlan.isconnected():
    time.sleep_ms(50)
"""
# Polls between pieces of other work. What that work lacks of its full speed is the stream's share.
_SHARE = """
import time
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
_PANEL = (
    "panels.hub75(64, 32, data=range(2, 8), address=range(8, 12), clock=12, latch=13, enable=14)"
)
_UNIVERSES = (
    ("E1.31", "E131", packets.E131_PORT, packets.e131_frame, _GAP),
    ("E1.31", "E131", packets.E131_PORT, packets.e131_frame, 0.0004),
    ("Art-Net", "ArtNet", packets.ARTNET_PORT, packets.artnet_frame, _GAP),
)
_PANEL_GAPS = (_GAP, 0.0007)  # the radio's driver needs 0.56 ms for a full packet
Maker = Callable[[bytes, int], list[bytes]]


def measure() -> Iterator[Row]:
    yield from _ddp()
    yield from _universes()
    yield from _panel()
    yield from _usb()
    yield from _damage()


def _ddp() -> Iterator[Row]:
    board = _open("Strip(2, 1024)", "DDP")
    board.run(_SHARE)
    _play(board, packets.DDP_PORT, packets.ddp_frame, 3072, 32, range(3))
    alone = board.evaluate("share(100, int)") / 100
    _schedule(board, packets.DDP_PORT, packets.ddp_frame, 3072, 32, range(3, 11))
    shown = board.evaluate("receiver.counters.shown")
    board.run(
        "gc.collect(); used = gc.mem_alloc(); pieces = share(285, poll); used -= gc.mem_alloc()"
    )
    pieces, used = board.evaluate("(pieces, -used)")
    shown = board.evaluate("receiver.counters.shown") - shown
    cpu = (285 - pieces / alone) / (shown * 1000 / 32)
    measured = f"{cpu:.0%}, with a poll every {1 / alone:.1f} ms; {shown} of 8 frames"
    what = "DDP, 1,024 pixels at 32 frames a second: "
    yield Row(what + "CPU", measured, "30% or less", cpu <= 0.3 and shown == 8)
    yield Row(what + "allocation", f"{used / shown:.0f} bytes a frame", "0", used == 0)


def _universes() -> Iterator[Row]:
    for name, source, port, make, gap in _UNIVERSES:
        board = _open("Strip([2, 3], 510)", source)
        _play(board, port, make, 3060, 40, range(2), gap)
        what = f"{name}, 1,020 pixels on two lanes, packets {1000 * gap:.1f} ms apart"
        yield _rate(board, what, port, make, 3060, gap)


def _panel() -> Iterator[Row]:
    for gap in _PANEL_GAPS:
        board = _open(_PANEL, "DDP")
        _play(board, packets.DDP_PORT, packets.ddp_frame, 6144, 40, range(2), gap)
        what = f"DDP, 64×32 RGB panel, packets {1000 * gap:.1f} ms apart"
        yield _rate(board, what, packets.DDP_PORT, packets.ddp_frame, 6144, gap)


def _open(display: str, source: str) -> Board:
    board = Board(firmware_images.PICO_W[-1], precompiled=True)
    board.run(
        f"from ledchain import Strip, panels, stream\ndisplay = {display}\n{_JOIN}"
        f"receiver = stream.Receiver(display, stream.{source}())\npoll = receiver.poll",
        timeout=60,
    )
    return board


def _schedule(
    board: Board, port: int, make: Maker, size: int, fps: int, numbers: range, gap: float = _GAP
) -> None:
    assert board.radio
    for place, number in enumerate(numbers):
        for index, packet in enumerate(make(packets.picture(number, size), number)):
            board.radio.send(port, packet, after=0.02 + place / fps + index * gap)


def _play(
    board: Board, port: int, make: Maker, size: int, fps: int, numbers: range, gap: float = _GAP
) -> None:
    _schedule(board, port, make, size, fps, numbers, gap)
    board.run(f"receiver.run({0.02 + len(numbers) / fps})")


def _rate(board: Board, what: str, port: int, make: Maker, size: int, gap: float = _GAP) -> Row:
    """Frames are offered at the target's rate. Those shown count, if the last is the right one."""
    fps, first, count = 40, 2, 8
    before = board.evaluate("receiver.counters.shown")
    _play(board, port, make, size, fps, range(first, first + count), gap)
    shown, pixel = board.evaluate("(receiver.counters.shown, bytes(display._canvas[-4:-1]))")
    shown -= before
    is_right = pixel[::-1] == packets.picture(first + count - 1, size)[-3:]
    measured = f"{fps * shown / count:.0f}: {shown} of {count} frames offered at {fps}"
    return Row(f"{what}: frames a second", measured, str(fps), shown == count and is_right)


def _usb() -> Iterator[Row]:
    board = Board(MICROPYTHON, precompiled=True)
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
            f"{result.shown:,} shown, {result.torn} torn, {result.missed} whole ones missed,"
            f" {result.allocated} bytes allocated"
        )
        target = "no error or growth; right by the next whole frame"
        yield Row(what, measured, target, not (result.missed or result.allocated))
