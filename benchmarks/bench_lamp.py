"""A lamp of 300 pixels on a Pico W, with its server, DDP and WLED's UDP. The radio is not timed"""

import itertools
import statistics
from collections.abc import Iterator, Sequence

from bench import Board, Row

import firmware_images
from lamp.rig import call, fetch, request
from ledchain import effects
from stream import packets

_SECONDS = 0.5  # of each effect
_REQUESTS = 2000  # of which one in ten changes the effect. They take 20 minutes to emulate.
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
def answer():
    while not server._connections:
        server.poll()
    while server._connections:
        server.poll()
def free():
    light._frame()
    gc.collect()
    return gc.mem_free()
"""


def measure(names: Sequence[str] = effects.NAMES) -> Iterator[Row]:
    board = Board(firmware_images.PICO_W[-1], {"wifi.txt": b"home\npassword\n"})
    board.run(_START, timeout=60)
    rates, waits, pauses, failed = {}, {}, {}, []
    for name in ("solid", *names):
        began = board.now
        if not _choose(board, name):
            failed.append(name)
            continue
        pauses[name] = (board.now - began) / 1e9
        board.run("light._frame()")
        rates[name], waits[name] = _under_requests(board)
    yield Row("Effects that fit", f"all but {failed}" if failed else "all", "all", not failed)
    slow = ", ".join(f"{name} {rate:.0f}" for name, rate in rates.items() if rate < 30)
    yield Row(
        "Frames a second at ten requests a second, or those under 30", slow or "30", "30", not slow
    )
    worst = max(waits, key=waits.__getitem__)
    measured = f"{waits['solid']:.0f} ms at most with a solid colour, {waits[worst]:.0f} ({worst})"
    yield Row("`/json/info`", measured, "100 ms", waits[worst] <= 100)
    worst = max(pauses, key=pauses.__getitem__)
    measured = f"{statistics.median(pauses.values()):.1f} s, at most {pauses[worst]:.1f} ({worst})"
    yield Row("The light stands still as an effect is chosen", measured)
    board.run("light._path = 'lamp.json'; light.save()")
    yield from _stream(board)
    yield from _soak(board, [name for name in names if name not in failed])


def _stream(board: Board) -> Iterator[Row]:
    def send(frames: int) -> None:
        for number in range(frames):
            (packet,) = packets.ddp_frame(packets.picture(number, 900), number)
            board.radio.send(packets.DDP_PORT, packet, after=0.02 + number / 30)

    send(1)
    began = board.now
    board.run("while not light._is_live: server.poll()")
    yield Row("A stream takes over in", f"{(board.now - began) / 1e9 - 0.02:.1f} s")
    board.run("serve(150)")
    shown = "server._streams.receiver.counters.shown"
    before = board.evaluate(shown)
    send(round(30 * _SECONDS))
    _, wait = _under_requests(board)
    board.run("serve(50)")
    rate = (board.evaluate(shown) - before) / _SECONDS
    measured = f"{rate:.0f}, with `/json/info` in {wait:.0f} ms"
    yield Row("DDP frames a second, at ten requests a second", measured, "30", rate >= 30)
    free = board.evaluate("free()") / 1000
    yield Row("Heap left during DDP", f"{free:.1f} kB", "50 kB", free >= 50)
    assert _ask(board, "/json/state", {"live": False})


def _soak(board: Board, names: Sequence[str]) -> Iterator[Row]:
    """By now every effect has run, so the firmware holds all the names that it never frees."""

    def at_rest() -> int:
        assert _choose(board, "rainbow") and _choose(board, "solid")  # which leave no code loaded
        board.run("light.save()")
        return board.evaluate("free()")

    at_rest()  # as the firmware keeps the names in these commands too
    before, heaps, refused = at_rest(), {}, []
    for name in itertools.islice(itertools.cycle(names), _REQUESTS // 10):
        refused += [] if _choose(board, name) else [name]
        for path in ("/json", "/json/info", "/presets.json") * 3:
            assert _ask(board, path)
        heaps[name] = min(heaps.get(name, 999), board.evaluate("free()") / 1000)
    yield Row("Changes of effect that were refused", ", ".join(refused) or "0", "0", not refused)
    least = min(heaps, key=heaps.__getitem__)
    measured = f"{before / 1000:.1f} kB with a solid colour, {heaps[least]:.1f} ({least})"
    yield Row("Heap left", measured, "50 kB", heaps[least] >= 50)
    growth = before - at_rest()
    what = f"Growth over {_REQUESTS:,} requests and {_REQUESTS // 10} changes of effect"
    yield Row(what, f"{growth} bytes", "0", growth <= 0)


def _choose(board: Board, name: str) -> bool:
    return _ask(board, "/json/state", {"seg": {"fx": ("solid", *effects.NAMES).index(name)}})


def _ask(board: Board, path: str, body: object = None) -> bool:
    board.start("answer()")
    status, _ = fetch(board, path, body)
    board.finish()
    return status == 200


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
