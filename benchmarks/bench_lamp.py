"""A lamp of 300 pixels on a Pico W, with its server, DDP and WLED's UDP. The radio is not timed"""

from collections.abc import Iterator, Sequence

from bench import Board, Row

import firmware_images
from lamp.rig import call, fetch, request
from lamp.soak import soak
from ledchain import effects
from stream import packets

_SECONDS = 0.5  # of each effect
_START = """
import time
from ledchain import Strip, lamp
strip = Strip(2, 300, gamma=2.2, max_milliamps=2000)
light = lamp.Lamp(strip, path=None)
light.transition = 0
server = lamp.Server(light)
while not server.wifi.address:
    server.poll()
frames = 0
def show(show=strip.show):
    global frames
    frames += 1
    show()
strip.show = show
def serve(ms):
    global frames
    light.step()
    frames, began = 0, time.ticks_ms()
    while time.ticks_diff(time.ticks_ms(), began) < ms:
        server.poll()
    print(frames * 1000 / ms)
"""
_ONE_REQUEST = """
while not server._connections:
    server.poll()
while server._connections:
    server.poll()
"""


def measure(names: Sequence[str] = effects.NAMES) -> Iterator[Row]:
    board = Board(firmware_images.PICO_W[-1], {"wifi.txt": b"home\npassword\n"})
    board.run(_START, timeout=60)
    rates, waits, heaps, pauses, failed = {}, {}, {}, {}, []
    for name in ("solid", *names):
        number = ("solid", *effects.NAMES).index(name)
        board.start(_ONE_REQUEST)
        began = board.now
        status, _ = fetch(board, "/json/state", {"seg": {"fx": number}})
        board.finish()
        if status != 200:
            failed.append(name)
            continue
        pauses[name] = (board.now - began) / 1e6
        board.run("light._frame()")
        rates[name], waits[name] = _under_requests(board)
        heaps[name] = board.evaluate("gc.collect() or gc.mem_free()") / 1000
    yield Row("Effects that fit", f"all but {failed}" if failed else "all", "all", not failed)
    slow = ", ".join(f"{name} {rate:.0f}" for name, rate in rates.items() if rate < 30)
    yield Row(
        "Frames a second at ten requests a second, or those under 30", slow or "30", "30", not slow
    )
    worst = max(waits, key=waits.__getitem__)
    measured = f"{waits['solid']:.0f} ms at most with a solid colour, {waits[worst]:.0f} ({worst})"
    yield Row("`/json/info`", measured, "100 ms", waits[worst] <= 100)
    least = min(heaps, key=heaps.__getitem__)
    measured = f"{heaps['solid']:.1f} kB with a solid colour, {heaps[least]:.1f} ({least})"
    yield Row("Heap left", measured, "50 kB", heaps[least] >= 50)
    yield Row("The light stands still as an effect is chosen", f"{max(pauses.values()):.0f} ms")

    for number in range(round(30 * _SECONDS)):
        (packet,) = packets.ddp_frame(packets.picture(number, 900), number)
        board.radio.send(packets.DDP_PORT, packet, after=0.02 + number / 30)
    _, wait = _under_requests(board)
    board.run("serve(50)")
    shown = board.evaluate("server._streams.receiver.counters.shown") / _SECONDS
    measured = f"{shown:.0f}, with `/json/info` in {wait:.0f} ms"
    yield Row("DDP frames a second, at ten requests a second", measured, "30", shown >= 30)
    growth = soak(2000)
    what = "Growth over 2,000 requests and 200 changes of effect (desktop build)"
    yield Row(what, f"{growth} bytes", "0", growth <= 0)


def _under_requests(board: Board) -> tuple[float, float]:
    """Frames a second, and the longest wait for a reply in ms."""
    board.start(f"serve({round(1000 * _SECONDS)})\nwhile server._connections:\n server.poll()")
    began, delays = board.now, [0.01 + at / 10 for at in range(round(10 * _SECONDS))]
    calls = [call(board, request("/json/info"), after=delay) for delay in delays]
    rate = float(board.finish())
    assert all(each.is_whole for each in calls)
    waits = [
        (each.heard_at - began) / 1e6 - 1000 * at for each, at in zip(calls, delays, strict=True)
    ]
    return rate, max(waits)
