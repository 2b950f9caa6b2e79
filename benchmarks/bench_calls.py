"""Every drawing call, beside the firmware's own"""

from collections.abc import Iterator
from typing import NamedTuple

from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row

REPEATS = 10  # of a call that takes microseconds


class Call(NamedTuple):
    """`peers` are MicroPython's and CircuitPython's. Targets are for MicroPython."""

    what: str
    ours: str
    peers: tuple[str, str] = ("", "")
    most_times: float | None = None
    most_us: float | None = None
    repeats: int = 1
    allocates: bool = False


def each(
    what: str, ours: str, peer: str = "", most: float | None = None, *, allocates: bool = False
) -> Call:
    """One that is quick enough to need repeating. Its peer is `neopixel`, or else pixelbuf."""
    return Call(what, ours, (peer, peer), most, repeats=REPEATS, allocates=allocates)


def drawn(what: str, ours: str, framebuf: str = "", most_us: float | None = None) -> Call:
    return Call(what, ours, (framebuf and f"frame.{framebuf}", ""), most_us=most_us, repeats=2)


SET, READ, FILL = "peer[5] = (10, 20, 30)", "peer[5]", "peer.fill((10, 20, 30))"
LOOP = "for n in range(64): peer[n] = many[n]"
SLICE_PEERS = LOOP, "peer[:] = many"
# A slice is an object, which the interpreter allocates before the call.
PIXELS = (
    each("set a pixel to a tuple", "s[5] = (10, 20, 30)", SET, 0.5),
    each("to an integer", "s[5] = 0x102030", SET, 0.5),
    each("to a list", "s[5] = listed", SET, 0.5),
    each("to floats", "s[5] = (10.5, 20.0, 30.9)", SET, 1.5),
    each("read a pixel", "s[5]", READ, 0.5, allocates=True),
    Call("`[:] =` 64 tuples", "s[:] = many", SLICE_PEERS, 0.1, allocates=True),
    Call("`[:] =` one colour", "s[:] = (10, 20, 30)", (FILL, FILL), allocates=True),
    Call("read `[:]`", "s[:]", ("[peer[n] for n in range(64)]", "peer[:]"), allocates=True),
    Call("`fill`, 64 pixels", "s.fill((10, 20, 30))", (FILL, FILL), 1),
    Call("`clear`", "s.clear()", (FILL, FILL), 1),
    each("set a layout's `[x, y]`", "m[3, 2] = (10, 20, 30)", SET, 0.5),
    each("read a layout's pixel", "m[5]", READ, 0.5, allocates=True),
    Call("a layout's `[:] =`", "m[:] = many", SLICE_PEERS, 0.1, allocates=True),
    each("`hsv`", "hsv(40, 200, 100)", SET, 0.5),
    each("`hsv` of a float", "hsv(40.5)", SET, allocates=True),
)
DROP_INS = (
    each("`mp_neopixel`: set", "mp[5] = (10, 20, 30)", SET, 0.5),
    each("`mp_neopixel`: set to a list", "mp[5] = listed", SET, 0.5),
    each("`mp_neopixel`: read", "mp[5]", READ, 0.5, allocates=True),
    Call("`mp_neopixel`: `fill`", "mp.fill((10, 20, 30))", (FILL, FILL), 1),
    each("`mp_neopixel`: `len`", "len(mp)", "len(peer)", 1),
    Call("`mp_neopixel`: `write`, which waits for the latch", "mp.write()", ("peer.write()", "")),
    each("`adafruit_neopixel`: set", "ada[5] = (10, 20, 30)", SET, 1),
    each("`adafruit_neopixel`: set to an integer", "ada[5] = 0x102030", SET, 1),
    each("`adafruit_neopixel`: read", "ada[5]", READ, 1, allocates=True),
    Call("`adafruit_neopixel`: `[:] =`", "ada[:] = many", SLICE_PEERS, 0.1, allocates=True),
    Call("`adafruit_neopixel`: `fill`", "ada.fill((10, 20, 30))", (FILL, FILL), 1),
)
PIXEL_PEERS = "frame.pixel(3, 2, 99)", ""
SHAPES = (
    Call("`pixel`", "d.pixel(3, 2, 0x102030)", PIXEL_PEERS, 4, repeats=REPEATS),
    Call("`pixel`, a tuple", "d.pixel(3, 2, (10, 20, 30))", PIXEL_PEERS, 4, repeats=REPEATS),
    Call("a layout's `pixel`", "m.pixel(3, 2, 0x102030)", PIXEL_PEERS, 4, repeats=REPEATS),
    drawn("`line`, 16 pixels", "d.line(0, 0, 15, 9, 0x102030)", "line(0, 0, 15, 9, 99)", 120),
    drawn("a layout's `line`", "m.line(0, 0, 7, 5, 0x102030)", "line(0, 0, 7, 5, 99)", 120),
    drawn("`line`, corner to corner", "d.line(0, 0, 31, 31, 0x102030)", "line(0, 0, 31, 31, 99)"),
    drawn("`rect`, 8×8", "d.rect(1, 1, 8, 8, 0x102030)", "rect(1, 1, 8, 8, 99)"),
    drawn("`rect`, filled", "d.rect(0, 0, 32, 32, 0x102030, True)", "fill_rect(0, 0, 32, 32, 99)"),
    drawn("`circle`, radius 15", "d.circle(15, 15, 15, 0x102030)", "ellipse(15, 15, 15, 15, 99)"),
    drawn("`text`, two letters", "d.text('Hi', 0, 0, 0xFF8000)", "text('Hi', 0, 0, 99)", 300),
    drawn("`text`, 12 letters", "wide.text(words, 0, 0, 0xFF8000)", "text(words, 0, 0, 99)"),
    drawn("`text`, two letters at scale 2", "d.text('Hi', 0, 0, 0xFF8000, scale=2)"),
)
FRAMES = (
    drawn("`fill`", "d.fill((10, 20, 30))", "fill(99)"),
    drawn("`rainbow`", "d.rainbow(77)"),
    drawn("`load`", "d.load(rgb)"),
    drawn("`paint`", "d.paint(indices, palette, 9)"),
    drawn("`fade`", "d.fade(0.1)"),
    drawn("`blend`", "d.blend(other, 0.3)"),
    drawn("`gradient`", "d.gradient(0xFF0000, 0x0000FF)"),
    drawn("`scroll`", "d.scroll(1, 1)", "scroll(1, 1)"),
    drawn("`scroll`, wrapping", "d.scroll(1, 0, True)"),
    drawn("`blit`", "d.blit(other)", "blit(sprite, 0, 0)"),
    drawn("`blit`, transparent", "d.blit(other, 0, 0, 0)", "blit(sprite, 0, 0, 0)"),
    drawn("a serpentine matrix's part of `show`", "matrix.show()"),
)

PEERS = {
    MICROPYTHON: """
import framebuf, machine, neopixel
peer = neopixel.NeoPixel(machine.Pin(10), 64)
frame, sprite = [framebuf.FrameBuffer(bytearray(2048), 32, 32, framebuf.RGB565) for _ in "ab"]
""",
    CIRCUITPYTHON: "import adafruit_pixelbuf\npeer = adafruit_pixelbuf.PixelBuf(64)\n",
}
COMMON = """
from ledchain import colours, layouts
m = layouts.matrix(layouts.Canvas(64), 8, 8, serpentine=True)
"""
# Each group has a board to itself, as CircuitPython's heap does not hold them all.
GROUPS = (
    (
        PIXELS + DROP_INS,
        """
from ledchain import Strip
from ledchain.compat import adafruit_neopixel, mp_neopixel
s, mp = Strip(2, 64), mp_neopixel.NeoPixel(3, 64)
ada = adafruit_neopixel.NeoPixel(4, 64, auto_write=False)
hsv, listed, many = colours.hsv, [10, 20, 30], [(n, 2 * n, 3 * n) for n in range(64)]
""",
    ),
    (
        FRAMES + SHAPES,
        """
d, other, wide = layouts.Canvas(32, 32), layouts.Canvas(32, 32), layouts.Canvas(64, 8)
matrix = layouts.matrix(layouts.Canvas(1024), 32, 32, serpentine=True)
other.rainbow(0)
words, indices = "Hello, world", bytes(range(256)) * 4
rgb, palette = indices * 3, colours.Palette(colours.HEAT)
""",
    ),
)


def timed(board: Board, statement: str, repeats: int) -> tuple[float, int]:
    """Microseconds and bytes for each call, after the first. No loop is part of the time.

    Nor is a collection, which takes CircuitPython about 14 ms and falls where the heap runs out.
    """
    cost = board.cost(f"{statement}\n" * repeats, before=f"{statement}\ngc.disable()")
    board.run("gc.enable()")
    return 1000 * cost.ms / repeats, cost.allocated // repeats


def row(board: Board, call: Call, peer_times: dict[str, float]) -> Row:
    is_target = board.runtime == "micropython"
    us, allocated = timed(board, call.ours, call.repeats)
    measured, times = f"{us:,.0f} µs, {allocated:,} bytes", 0.0
    if peer := call.peers[not is_target]:
        if peer not in peer_times:
            peer_times[peer] = timed(board, peer, call.repeats)[0]
        times = us / peer_times[peer]
        measured += f"; {times:.2f} times the {peer_times[peer]:,.0f} µs of `{peer}`"
    if not is_target:
        return Row(f"CircuitPython: {call.what}", measured)
    targets = {
        f"{call.most_times} times": call.most_times and times <= call.most_times,
        f"{call.most_us} µs": call.most_us and us <= call.most_us,
        "0 bytes": None if call.allocates else not allocated,
    }
    targets = {target: met for target, met in targets.items() if met is not None}
    return Row(f"MicroPython: {call.what}", measured, ", ".join(targets), all(targets.values()))


def measure() -> Iterator[Row]:
    for image, peers in PEERS.items():
        for calls, setup in GROUPS:
            board, peer_times = Board(image), {}
            board.run(peers + COMMON + setup)
            for call in calls:
                yield row(board, call, peer_times)
