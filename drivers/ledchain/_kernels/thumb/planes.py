"""Splitting levels into bit planes, in Thumb assembly."""

# ruff: noqa: ANN001, ANN202, F821
# pyright: reportUndefinedVariable=false, reportArgumentType=false

from array import array

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels.protocols import Numbers
    from ledchain._types import Buffer

_LDRB = const(0x5C00)  # as in levels.py
_STRH = const(0x5200)  # strh rt, [rn, rm]
# The words of a `shape`, after the offsets of eight planes in a row of the frame.
_MASKS = const(32)
_COLUMNS = const(44)
_LANE = const(48)  # bytes of levels in a lane
_SIZE = const(52)  # and in all lanes
_SKIP = const(56)  # from the end of a row's first plane to the next row
_END = const(60)  # the assembly keeps two addresses here
_LANE_END = const(64)


def brightest(canvas: "Buffer", grey: bytearray) -> None:
    _brightest(canvas, grey, len(grey))


@micropython.asm_thumb
def _brightest(r0, r1, r2):  # canvas, grey, count
    mov(r6, 255)
    label(PIXEL)
    ldr(r3, [r0, 0])
    add(r0, 4)
    mov(r4, 0)  # the most so far
    label(CHANNEL)
    mov(r5, r3)
    and_(r5, r6)
    cmp(r5, r4)
    bls(LESS)
    mov(r4, r5)
    label(LESS)
    lsr(r3, r3, 8)
    bne(CHANNEL)
    strb(r4, [r1, 0])
    add(r1, 1)
    sub(r2, 1)
    bne(PIXEL)


@micropython.asm_thumb
def _shuffle(r0, r1, r2, r3):  # levels, straight, table, (columns, size)
    # Two columns go at a time, up through the lines, as one store then does for both.
    ldr(r7, [r3, 0])
    ldr(r6, [r3, 4])
    sub(r6, r6, r7)  # the offset of the last line
    add(r3, r0, r7)
    mov(r12, r3)  # the end of the first line
    label(PAIR)
    push({r2, r6})
    ldrh(r3, [r2, 0])
    ldrh(r2, [r2, 2])
    add(r3, r3, r1)  # where the pair's levels come from
    add(r2, r2, r1)
    label(LINE)
    data(2, _LDRB | 0o634)
    data(2, _LDRB | 0o625)
    lsl(r5, r5, 8)
    orr(r4, r5)
    data(2, _STRH | 0o604)
    sub(r6, r6, r7)
    bpl(LINE)
    pop({r2, r6})
    add(r2, 4)
    add(r0, 2)
    mov(r3, r12)
    cmp(r0, r3)
    bne(PAIR)


@micropython.asm_thumb
def _split(r0, r1, r2):  # frame, levels, shape
    # A word holds four columns. Eight words start as lanes 0 to 7, and end as bits 0 to 7: each
    # column's square of 8 by 8 bits is mirrored, by swapping blocks of 1, 2 and 4 bits.
    # A swap is: t = (a >> n ^ b) & mask; b ^= t; a ^= t << n.
    mov(r12, r0)  # where these columns go
    mov(r6, r1)  # and where they come from
    mov(r7, r2)
    ldr(r0, [r7, _SIZE])
    add(r0, r0, r6)
    str(r0, [r7, _END])
    ldr(r0, [r7, _LANE])
    add(r0, r0, r6)
    str(r0, [r7, _LANE_END])
    label(ROW)
    ldr(r5, [r7, _COLUMNS])
    label(WORD)
    push({r5, r6, r7})
    bl(FOUR_LANES)
    push({r0, r1, r2, r3})
    bl(FOUR_LANES)
    ldr(r6, [r7, _MASKS + 8])
    bl(TWO_PLANES)  # 7 and 3
    mov(r0, r1)
    bl(TWO_PLANES)  # 6 and 2
    mov(r0, r2)
    bl(TWO_PLANES)  # 5 and 1
    mov(r0, r3)
    bl(TWO_PLANES)  # 4 and 0
    pop({r5, r6, r7})
    mov(r0, r12)
    add(r0, 4)
    mov(r12, r0)
    add(r6, 4)
    sub(r5, 4)
    bne(WORD)
    ldr(r1, [r7, _SKIP])
    add(r0, r0, r1)
    mov(r12, r0)
    ldr(r0, [r7, _LANE_END])
    cmp(r6, r0)
    bne(ROW)
    b(DONE)

    label(FOUR_LANES)  # from r6 onward into r3, r2, r1 and r0, with blocks of 1 and 2 swapped
    ldr(r4, [r7, _LANE])
    ldr(r5, [r7, _END])
    mov(r3, 0)  # lanes past the end are dark
    mov(r2, 0)
    mov(r1, 0)
    mov(r0, 0)
    cmp(r6, r5)
    bcs(LOADED)
    ldr(r3, [r6, 0])
    add(r6, r6, r4)
    cmp(r6, r5)
    bcs(SWAP)
    ldr(r2, [r6, 0])
    add(r6, r6, r4)
    cmp(r6, r5)
    bcs(SWAP)
    ldr(r1, [r6, 0])
    add(r6, r6, r4)
    cmp(r6, r5)
    bcs(SWAP)
    ldr(r0, [r6, 0])
    add(r6, r6, r4)
    label(SWAP)
    ldr(r5, [r7, _MASKS])
    lsr(r4, r3, 1)
    eor(r4, r2)
    and_(r4, r5)
    eor(r2, r4)
    lsl(r4, r4, 1)
    eor(r3, r4)
    lsr(r4, r1, 1)
    eor(r4, r0)
    and_(r4, r5)
    eor(r0, r4)
    lsl(r4, r4, 1)
    eor(r1, r4)
    ldr(r5, [r7, _MASKS + 4])
    lsr(r4, r3, 2)
    eor(r4, r1)
    and_(r4, r5)
    eor(r1, r4)
    lsl(r4, r4, 2)
    eor(r3, r4)
    lsr(r4, r2, 2)
    eor(r4, r0)
    and_(r4, r5)
    eor(r0, r4)
    lsl(r4, r4, 2)
    eor(r2, r4)
    label(LOADED)
    bx(lr)

    label(TWO_PLANES)  # swaps blocks of 4 between r0 and a word off the stack, and stores both
    pop({r4})
    lsr(r5, r4, 4)
    eor(r5, r0)
    and_(r5, r6)
    eor(r0, r5)
    lsl(r5, r5, 4)
    eor(r4, r5)
    ldr(r5, [r7, 0])
    data(2, 0x4465)  # add r5, r12
    str(r0, [r5, 0])
    ldr(r5, [r7, 16])
    data(2, 0x4465)
    str(r4, [r5, 0])
    add(r7, 4)  # on to the next two offsets
    bx(lr)
    label(DONE)


class Planes:
    def __init__(
        self,
        levels: "Sequence[bytearray]",
        frames: "Sequence[Buffer]",
        lanes: int,
        columns: int,
        depth: int,
    ) -> None:
        self._frames = frames
        self._parts = []
        for part, each in enumerate(levels):
            # From bit 7 down. A plane that the frame lacks lands on bit 0's, which is stored last.
            bits = [8 * part + (bit if 8 * part + bit < depth else 0) for bit in range(7, -1, -1)]
            sizes = [columns, len(each) // lanes, len(each), (depth - 1) * columns, 0, 0]
            shape = [bit * columns for bit in bits] + [0x55555555, 0x33333333, 0x0F0F0F0F]
            self._parts.append((each, array("I", shape + sizes)))

    @micropython.native
    def run(self, which: int) -> None:
        for levels, shape in self._parts:
            _split(self._frames[which], levels, shape)


class Shuffle:
    def __init__(self, straight: bytearray, levels: "Buffer", table: "Numbers") -> None:
        self._straight, self._levels, self._table = straight, levels, table
        self._shape = array("I", (len(table), len(levels)))

    @micropython.native
    def run(self) -> None:
        _shuffle(self._levels, self._straight, self._table, self._shape)
