"""A strip of 1,024 pixels, and a chain, on MicroPython"""

from collections.abc import Iterator

from bench import MICROPYTHON, Board, Row, frame_rate

from ledchain import chips
from ledchain_mocks.models import StripModel

_SET_EACH = "d = {}\nfor i in range(1024):\n    d[i] = (10, 20, 30)"


def measure() -> Iterator[Row]:
    board = Board(MICROPYTHON)
    board.run(
        "from ledchain import Strip\n"
        "strip = Strip(2, 1024, order='GRB', brightness=0.5, gamma=2.2)\nstrip.show()"
    )
    board.run("import machine, neopixel, time\npeer = neopixel.NeoPixel(machine.Pin(10), 1024)")
    fill, peer = board.cost("strip.fill((10, 20, 30))"), board.cost("peer.fill((10, 20, 30))")
    yield _against("`fill`", fill.ms, peer.ms, 30)
    each, peer = board.cost(_SET_EACH.format("strip")), board.cost(_SET_EACH.format("peer"))
    yield _against("Setting each pixel to a tuple", each.ms, peer.ms, 2)
    show, peer = board.cost("strip.show()", before="strip.wait()"), board.cost("peer.write()")
    measured = f"{show.ms:.2f} ms (`neopixel`: {peer.ms:.1f})"
    yield Row(
        "`show()` with gamma, brightness and reordering", measured, "0.7 ms or less", show.ms <= 0.7
    )
    allocated = show.allocated + fill.allocated + each.allocated
    yield Row(
        "Allocation in `show()`, `fill` and setting pixels",
        f"{allocated} bytes",
        "0",
        allocated == 0,
    )

    # The work varies a little, or the end of each frame would fall at one point of the wait's loop.
    work = "for n in range(12):\n    time.sleep_us(20_000 + 37 * n)\n    strip.show()"
    rate = frame_rate(board, work)
    yield Row(
        "Frames a second, with 20 ms of other work in each",
        f"{rate:.2f}",
        "32.0 or more",
        rate >= 32,
    )
    board.run("strip.deinit()")
    yield from _chain(board)
    yield from _margins(board)


def _against(what: str, ms: float, peer_ms: float, times: int) -> Row:
    measured = f"{ms:.2f} ms, {peer_ms / ms:.2f} times as fast as `neopixel` ({peer_ms:.1f})"
    return Row(what, measured, f"{times} times", peer_ms / ms >= times)


def _chain(board: Board) -> Iterator[Row]:
    board.run(
        "from ledchain import Chain, chips\n"
        "chain = Chain(chips.CS8826, 16, data=3, clock=2, latch=4, enable=5)\n"
        "chain[::2] = 255\n"
        "soft = machine.SoftSPI(10_000_000, sck=14, mosi=15, miso=12)\n"
        "bits = bytes([0x55] * 32)"
    )
    show = board.cost("chain.show()", before="chain.show()")  # the first also makes the tables
    peer = board.cost("soft.write(bits)")
    measured = (
        f"{show.ms:.2f} ms, {show.allocated} bytes (`SoftSPI`, ready-packed bits: {peer.ms:.2f})"
    )
    yield Row("Bit-banged `show()` of 256 outputs", measured, "0.6 ms or less", show.ms <= 0.6)
    board.run("chain.deinit()")


def _margins(board: Board) -> Iterator[Row]:
    for mhz in (125, 133, 150, 200):
        model = StripModel(board.wires, chips.WS2818, 8, data=2)
        board.run(
            f"machine.freq({mhz}_000_000)\n"
            "with Strip(2, 8) as strip:\n    strip.fill(0x0FA536)\n    strip.show()"
        )
        model.detach()
        margin = min(model.timing[name].margin or 0 for name in ("T0H", "T0L", "T1H", "T1L"))
        measured = f"{margin:.0f} ns; reset {(model.timing['RES'].low or 0) / 1000:.0f} µs"
        yield Row(
            f"Least margin of a WS2818 pulse at {mhz} MHz", measured, "60 ns or more", margin >= 60
        )
