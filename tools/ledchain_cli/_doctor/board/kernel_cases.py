"""Input for every kernel, to hold each to its portable twin.

A case is given a module of kernels, and passes what they may write through `fenced`.
"""

import gc
from array import array
from binascii import crc32

from ledchain import _late as late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Protocol

    from ledchain._kernels import protocols

    class SetPixel(Protocol):
        direct: Callable[..., object]
        set_pixel: Callable[..., None]


GUARD = b"\xa5" * 64
LANES = (2, 5, 8, 9, 10, 15, 16)
_fenced, _checksums = [], []
_NOISE = bytes((at * at * 73 + at * 41) % 257 & 255 if at % 5 else 0 for at in range(263)) * 10


def noise(size: int, seed: int = 1) -> bytearray:
    return bytearray(_NOISE[seed : seed + size])


def fenced(data: "bytes | bytearray") -> bytearray:
    """A view between two guards, which stands in for a bytearray."""
    memory = bytearray(GUARD + bytes(data) + GUARD)
    _fenced.append(memory)
    return memoryview(memory)[len(GUARD) : -len(GUARD)]  # pyright: ignore[reportReturnType]


def settle() -> None:
    """Let go of the fenced buffers. Keep the checksum of each, or None if a guard was written."""
    size = len(GUARD)
    for each in _fenced:
        _checksums.append(crc32(each) if each[:size] == each[-size:] == GUARD else None)
    _fenced.clear()


def pixels(count: int, seed: int = 1) -> bytearray:
    return fenced(noise(4 * count, seed))


def look_up(
    kernels: "protocols.Levels",
    source: bytearray,
    size: int,
    runs: "Sequence[Sequence[int]]",
    tables: bytearray,
    plan: "protocols.Plan | None" = None,
) -> None:
    levels = fenced(bytes(size))
    load = kernels.Lookup(source, levels, [array("i", run) for run in runs]).run(tables, plan)
    assert load == (sum(levels) if kernels.dim_tables else None)


def levels(kernels: "protocols.Levels") -> None:
    curve = array("H", [level * level for level in range(256)])
    for rounding, shift in ((8, 4), (32, 14), (128, 8)):
        tables = fenced(bytes(512))
        kernels.tabulate(tables, curve, array("H", [4096, 1234]), rounding, shift)
    runs = [
        (0, 3, 2, 4, 11, -3, 3, 20, 12),
        (1, 5, 1, 1, 37, 2, 1, 0, 0),
        (1, 1, 7, 4, 0, 1, 2, 20, 12),
        (0, 2, 57, -4, 3, 1, 3, -20, 12),  # upside down
    ]
    look_up(kernels, noise(60), 48, runs, tables)
    # With no gamma, ulab multiplies instead. That is exact for scales that are multiples of 16.
    tables, scales = fenced(bytes(512)), array("H", [4096, 1232])
    kernels.tabulate(tables, array("H", range(0, 65536, 256)), scales, 128, 8)
    plan = kernels.plan and kernels.plan(1, scales, 128, 255)
    look_up(kernels, noise(60), 48, runs, tables, plan)
    # Runs longer than its scratch arrays, over old levels: with bytes between, and with none.
    wide, tall = (1, 530, 529, -1, 0, 1, 2, 530, 530), (1, 100, 500, 1, 1159, -1, 6, -100, 100)
    source = noise(1060)
    for size in (1660, 1662):
        lookup = kernels.Lookup(source, fenced(noise(size)), [array("i", wide), array("i", tall)])
        lookup.run(tables, plan)
    for colours, step in ((3, 3), (4, -4)):  # whole pixels, to outputs that take turns
        for start, down in ((4, 20), (24, -20)):
            runs = [(n, 3, start + n, 4, 12 - n, step, 2, down, 24) for n in range(colours)]
            look_up(kernels, noise(60), 48, runs, noise(1024))
    runs = [(n, 8, n, 4, 20 * n + 7, 1 - 2 * n, 2, 40, 30) for n in range(2)]
    look_up(kernels, noise(80), 60, runs, noise(512))
    look_up(kernels, noise(1100), 1100, [(0, 550, 549, -1, 0, 1, 2, 550, 550)], noise(256))  # long
    # Colours out of order, and red to two places, as for a chip with 16 bits a colour.
    for channels in ((2, 0, 1), (0, 1, 2, 2)):
        runs = [(n, 3, n, 4, to, 4, 1, 0, 0) for to, n in enumerate(channels)]
        look_up(kernels, noise(12), 12, runs, noise(768))


def wire(kernels: "protocols.Wire") -> object:
    for count in LANES:
        size, levels = 16 if count > 8 else 8, noise(6 * count, count)
        buffers = [fenced(noise(6 * size)) for _ in range(2)]
        lanes = kernels.Lanes(buffers, count)
        for at, level in enumerate(levels):
            lane, index = divmod(at, 6)
            if lanes.levels:
                lanes.levels[at] = level
            else:
                buffers[1][index * size + (7 - lane % 8) * size // 8 + lane // 8] = level
        lanes.run(1)
        del lanes  # the portable one has large tables
        gc.collect()
    kernels.expand(noise(5), fenced(bytes(16)), noise(768))
    for size in (37, 1030):
        kernels.dim(fenced(noise(size)), 1232)
    return kernels.total(fenced(noise(37))), kernels.total(bytearray(b"\xff" * 300))


def planes(kernels: "protocols.Planes") -> None:
    kernels.brightest(noise(36), fenced(bytes(9)))
    for lanes, depth in enumerate((8, 3, 5, 4, 7, 8, 2, 8, 1, 9, 10, 11, 12, 12)):
        lanes = lanes % 8 + 1
        buffers = [fenced(noise(2 * 8 * depth)) for _ in range(2)]
        parts = [noise(lanes * 2 * 8, depth + part) for part in range(0, depth, 8)]
        kernels.Planes(parts, buffers, lanes, 8, depth).run(1)
    blocks = [column // 4 * 2 + column % 2 + (column & 2) * 4 for column in range(16)]
    for table in (blocks, blocks[::-1], [2, 0, 3, 1], [5, 1, 7, 0, 2, 6, 3, 4]):
        for size in (len(table), 48):
            kernels.Shuffle(noise(size), fenced(noise(size, 9)), array("H", table)).run()


def bits(kernels: "protocols.Bits") -> object:
    canvas = bytearray(4 * 13)
    for at in (0, 9, 30, 35, 51):
        canvas[at] = 1
    return kernels.pack(canvas, fenced(noise(2)))


class _Target:
    """As much of a display as `set_pixel` uses."""

    def __init__(self, kernels: "SetPixel") -> None:
        self._fill, self._canvas = late.canvas_kernels.fill, pixels(6)
        self._direct = kernels.direct(self._canvas, 3, 3, False)
        self.refused = []

    def _set(self, key: "int | tuple[int, int]", colour: "int | tuple[int, ...]") -> None:
        index = key[0] + 3 * key[1] if isinstance(key, tuple) else key
        if not -6 <= index < 6:
            self.refused.append(key)
        elif isinstance(colour, int):
            self._fill(self._canvas, index % 6, 1, colour, 0)
        else:
            red, green, blue, white = (colour + (0,))[:4]  # noqa: RUF005 - boards cannot
            self._fill(self._canvas, index % 6, 1, red << 16 | green << 8 | blue, white)


def canvas(kernels: "protocols.Canvas") -> None:
    for start, count in ((0, 1), (3, 59), (20, 280), (299, 0)):
        kernels.fill(pixels(300), start, count, 0xFE8001, count & 255)


def setting(kernels: "SetPixel") -> object:
    target = _Target(kernels)
    for key, colour in ((0, 0xABCDEF), (-1, (1, 2, 3)), ((1, 1), (4, 5, 6, 255)), (6, 1), (-7, 1)):
        kernels.set_pixel(target, key, colour)
    return target.refused


def frames(kernels: "protocols.Frames") -> None:
    lookup = kernels.PaletteLookup(noise(1024, 7))
    for count, offset in ((1, 0), (11, 250)):
        lookup.run(pixels(count), noise(count, 3), count, offset)
    for count, size in ((1, 3), (7, 3), (7, 4)):
        kernels.unpack(pixels(count), noise(count * size, 6), count, size)
    for to, start, count in ((0, 3, 9), (3, 0, 9), (5, 5, 2), (12, 0, 0)):
        canvas = pixels(12)
        kernels.copy(canvas, to, canvas, start, count)
        kernels.copy(pixels(12), to, noise(48, 9), start, count)
    for width, rows in ((1, 1), (7, 3), (60, 5), (300, 1)):
        kernels.spread_wheel(pixels(width * rows), width, rows)
    for rows, by in ((1, 0), (3, 2), (2, 4), (7, 1)):
        kernels.rotated(pixels(5 * rows), rows, noise(40, 7), 5, 5, by)


def fields(kernels: "protocols.Fields") -> None:
    kernels.sample(fenced(bytes(7)), bytes(range(256)), 30000)
    cycle = bytearray(range(3, 80, 11))
    for start, slant, keep in ((0, 0, 0), (-9, 2, 255), (40, -3, 255)):
        kernels.add_wave(fenced(bytes(range(20))), 5, cycle, start, slant, keep)
    for size in (9, 520):
        taps, cooling = array("i", (4, 0, 5, 8)), noise(size + 3, 50)
        kernels.diffuse(fenced(noise(size)), noise(size + 8, 3), taps, cooling, 3)


GAP = 0xFFFF
ROUTES = (
    [3, 59, 7, 1],  # forwards
    [0, 59, 58, 0xFFFF],  # backwards
    [5, 9, 2, 30, 14, 9, 243, 0xFFE2],  # columns
    [20, 600, 599, 0xFFFF],  # longer than ulab takes at once
    [2, 7, 0, 0, 9, 0, GAP, GAP, 599, 4, 1],  # a table
    [0, 300, 0, 0] + [n * 7 % 600 for n in range(300)],
    [0, 1, 0, 0, 5, 8, 8, 100, 2, 16, 3, 0, 0, 1, GAP, 3, 612, 8, 0, 1],
    [0, 3, 1, 1, 3, 3, 5, 0xFFFE, 7, 3, 0, 0, 2, GAP, 0],
)


def gather(kernels: "protocols.Gather") -> None:
    picture, before = noise(4 * 600), b"\xaa" * (4 * 620)
    picture[28:32] = b"\x01\x00\x80\x7f"  # a signalling NaN, to ulab
    for route in ROUTES:
        for source in (picture, bytearray(b"\1\2\3\4")):
            canvas = fenced(before)
            kernels.Gather(canvas, source, array("H", route)).run()
            assert bytes(canvas) != before
            settle()


def mixing(kernels: "protocols.Mixing") -> object:
    for count, weight in ((1, 0), (7, 256), (7, 1), (260, 77)):
        kernels.mix(pixels(count), noise(4 * count, 30), count, weight)
        kernels.tint(pixels(count), count, weight, 0xFE8001, 200)
    kernels.tint(pixels(7), 7, 30, 0, 0)
    for width, rows in ((1, 1), (7, 1), (4, 3)):
        for vertical in (0, 1):
            canvas = pixels(2 + width * rows)
            kernels.ramp(canvas, 2, width, rows, vertical, 0xFF0080, 3, 0x00FF7F, 255)
    for width, rows, side in ((1, 1, 64), (7, 1, 85), (1, 5, 1), (4, 3, 0), (65, 4, 77)):
        kernels.blur(pixels(width * rows), width, rows, side)
    amounts = (0, 0.0, -0.0, 1e-30, 0.00390625, 0.004, 0.1, 0.5, 0.999, 1.0, 1, True)
    return [kernels.weight_of(amount) for amount in amounts]


def moves(kernels: "protocols.Moves") -> None:
    source = noise(4 * 15, 9)
    source[24:28] = source[48:52] = b"\x01\x80\xfe\xc8"
    source[28:32] = b"\x01\x80\xfe\x00"
    source[32:36] = b"\xff\xff\xff\xff"
    for rgb, white in ((-1, 0), (0xFE8001, 200), (0xFE8001, 0), (0xFFFFFF, 255)):
        kernels.blit(pixels(18), 8, 6, source, 6, 5, 4, 2, rgb, white)
    for width, rows, distance in ((7, 3, 2), (9, 1, 8), (2, 2, 1)):
        kernels.roll(pixels(width * rows), width, rows, distance)


def masks(kernels: "protocols.Masks") -> None:
    source = noise(80, 3)
    kernels.stamp(pixels(38), 1, 13, 11, 3, source, 3, 2, 0xFE8001, 200)
    for left, top, scale in ((0, 0, 2), (4, 2, 3), (9, 5, 7)):
        kernels.enlarge(pixels(38), 1, 13, 11, 3, source, left, top, 2, scale, 0xFE8001, 200)


def packed(kernels: "protocols.Packed") -> "list[int]":
    source, palette = noise(80, 3), noise(1024, 7)
    first = source[0] << 16 | source[1] << 8 | source[2]
    for bits in (1, 2, 4, 8, 16, 24):
        for key in (-1, {16: source[0] | source[1] << 8, 24: first}.get(bits, 0)):
            start = bits if bits < 8 else 0
            kernels.paint(pixels(13), 1, 7, 5, 2, source, start, 18, bits, palette, key)
    # New bytes, a copy that overlaps its source, and a plain one. Then each way to stray.
    steps = b"\3\0\x0b\0\3\0abc\0\0\4\0\x10\0\1\0\0\0\1\0z"
    spans = [(2, 21, steps), (2, 15, steps), (0, 21, steps), (2, 22, steps), (2, 21, steps[:8])]
    spans.append((2, 21, bytes(6)))
    whole = [kernels.unfold(fenced(noise(22)), *spans[0])]
    whole += [kernels.unfold(bytearray(22), *span) for span in spans[1:]]
    assert whole == [True] + [False] * 5
    return [kernels.checksum(noise(size, 4)) for size in (0, 1, 300)]


def packets(kernels: "protocols.Packets") -> object:
    data = noise(300, 5)
    for to, at, count in ((0, 0, 0), (0, 0, 3), (4, 8, 23), (1, 0, 4), (2, 3, 38), (0, 260, 40)):
        kernels.copy_bytes(fenced(bytes(40)), to, data, at, count)
    for count in (0, 1, 9):
        kernels.erase(fenced(b"\xff" * 9), count)
    sums = fenced(bytes(4))
    for at, count in ((0, 0), (3, 1), (4, 296)):
        kernels.add_up(sums, data, at, count)
    kernels.add_up(fenced(b"\xfe\xfe\xfe\xff"), b"\xff" * 9, 0, 9)
    spans = ((0, 2, 0), (0, 2, 3), (0, 2, 4), (1, 3, 2), (1, 2, 1))
    alike = [kernels.same(b"cde?", start, b"abcdef", at, count) for start, at, count in spans]
    ends = ((0, 6), (2, 6), (2, 4), (5, 6), (3, 3))
    return alike, [kernels.find(b"abcdef", at, end, 101, 98) for at, end in ends]


def shapes(kernels: "protocols.Shapes") -> None:
    kernels.box(pixels(35), 9, 5, 4, 7, 0xFE8001, 200)
    kernels.stroke(pixels(35), 0, 6, 7, 1, 7, 4, 6, 0xFE8001, 200)
    kernels.stroke(pixels(35), 6, 4, 5, 7, -1, 3, 4, 0xFE8001, 0)
    for x, y, radius, filled in ((3, 2, 2, 0), (6, 4, 3, 1), (0, -1, 4, 0)):
        kernels.ring(pixels(35), 7, 5, x, y, radius, filled, 0xFE8001, 200)


def spectrum(kernels: "protocols.Spectra") -> None:
    """To the nearest three quarters of a decibel, as ulab works in floats."""
    analyser, powers = kernels.Spectrum(b"\1\3\x14\xd8"), array("i", bytes(12))
    for scale in (1, 257):
        analyser.run(powers, array("h", [(byte - 128) * scale // 2 for byte in noise(512, 3)]))
        fenced(bytes([power >> 6 for power in powers]))


# By their rows in `late`.
CASES: "dict[str, Callable[..., object]]" = {
    "bit_kernels": bits,
    "canvas_kernels": canvas,
    "field_kernels": fields,
    "frame_kernels": frames,
    "gather_kernels": gather,
    "level_kernels": levels,
    "mask_kernels": masks,
    "mixing_kernels": mixing,
    "move_kernels": moves,
    "packed_kernels": packed,
    "packet_kernels": packets,
    "plane_kernels": planes,
    "shape_kernels": shapes,
    "spectrum_kernels": spectrum,
    "wire_kernels": wire,
    "pixels": setting,
}


def outcome(row: str, kernels: object) -> "tuple[object, list[int | None]]":
    """What the case returns, and the checksums of what it wrote."""
    _fenced.clear()
    _checksums.clear()
    gc.collect()
    returned = CASES[row](kernels)
    settle()
    return returned, _checksums[:]


def matches(row: str, portable: str) -> "bool | None":
    """Whether this board's kernels do as those in the module `portable`. None if they are those."""
    kernels, twin = getattr(late, row), __import__(portable, None, None, ("__name__",))
    return None if kernels is twin else outcome(row, kernels) == outcome(row, twin)
