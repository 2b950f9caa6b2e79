"""From levels to a wire, in Thumb assembly."""

# ruff: noqa: ANN001, ANN202, F821
# pyright: reportUndefinedVariable=false, reportArgumentType=false

from array import array

import micropython

from ledchain._kernels.thumb.levels import dim_tables

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._kernels.protocols import Bytes
    from ledchain._types import Buffer


def total(levels: "Bytes") -> int:
    return sum(levels)  # frames never need it, as this flavour's lookup gives the sum


def expand(source: "Bytes", target: "Buffer", patterns: "Bytes") -> None:
    _expand(source, target, patterns, len(source) << 8 | len(patterns) >> 8)


@micropython.asm_thumb
def _expand(r0, r1, r2, r3):  # source, target, patterns, count << 8 | a pattern's size
    lsr(r7, r3, 8)
    beq(DONE)
    mov(r4, 255)
    and_(r3, r4)
    label(VALUE)
    ldrb(r4, [r0, 0])
    add(r0, 1)
    mul(r4, r3)
    add(r4, r4, r2)  # its pattern
    add(r5, r4, r3)  # and the end of that
    label(BYTE)
    ldrb(r6, [r4, 0])
    strb(r6, [r1, 0])
    add(r4, 1)
    add(r1, 1)
    cmp(r4, r5)
    bne(BYTE)
    sub(r7, 1)
    bne(VALUE)
    label(DONE)


# Both loops mirror squares of 8 by 8 bits on their diagonal, by swapping blocks of 1, 2 and 4 bits.
# A swap is: t = (a ^ b >> n) & mask; a ^= t; b ^= t << n. Within one word, a and b are the same.


@micropython.asm_thumb
def _mirror_bytes(r0, r1, r2):  # frame, its length, masks
    add(r1, r1, r0)
    mov(r12, r1)
    ldr(r1, [r2, 12])  # the lanes in use: the others hold what the last frame left
    ldr(r5, [r2, 0])
    ldr(r6, [r2, 4])
    ldr(r7, [r2, 8])
    label(SQUARE)
    ldr(r2, [r0, 0])
    ldr(r3, [r0, 4])
    lsr(r4, r2, 9)  # blocks of 1
    eor(r4, r2)
    and_(r4, r5)
    eor(r2, r4)
    lsl(r4, r4, 9)
    eor(r2, r4)
    lsr(r4, r3, 9)
    eor(r4, r3)
    and_(r4, r5)
    eor(r3, r4)
    lsl(r4, r4, 9)
    eor(r3, r4)
    lsr(r4, r2, 18)  # of 2
    eor(r4, r2)
    and_(r4, r6)
    eor(r2, r4)
    lsl(r4, r4, 18)
    eor(r2, r4)
    lsr(r4, r3, 18)
    eor(r4, r3)
    and_(r4, r6)
    eor(r3, r4)
    lsl(r4, r4, 18)
    eor(r3, r4)
    lsr(r4, r3, 4)  # of 4
    eor(r4, r2)
    and_(r4, r7)
    eor(r2, r4)
    lsl(r4, r4, 4)
    eor(r3, r4)
    and_(r2, r1)
    and_(r3, r1)
    str(r2, [r0, 0])
    str(r3, [r0, 4])
    add(r0, 8)
    mov(r4, r12)
    cmp(r0, r4)
    bne(SQUARE)


@micropython.asm_thumb
def _mirror_pairs(r0, r1, r2):  # the same for two squares, whose bytes take turns
    add(r1, r1, r0)
    mov(r12, r1)
    mov(r7, r2)
    label(SQUARES)
    ldr(r2, [r0, 0])
    ldr(r3, [r0, 4])
    bl(ONES_AND_TWOS)
    mov(r1, r2)
    push({r3})
    ldr(r2, [r0, 8])
    ldr(r3, [r0, 12])
    bl(ONES_AND_TWOS)
    ldr(r5, [r7, 8])
    ldr(r6, [r7, 12])
    bl(FOURS)
    pop({r1})
    mov(r2, r3)
    bl(FOURS)
    add(r0, 8)
    mov(r4, r12)
    cmp(r0, r4)
    bne(SQUARES)
    b(DONE)

    label(ONES_AND_TWOS)  # in r2 and r3
    ldr(r5, [r7, 0])
    lsr(r4, r2, 17)
    eor(r4, r2)
    and_(r4, r5)
    eor(r2, r4)
    lsl(r4, r4, 17)
    eor(r2, r4)
    lsr(r4, r3, 17)
    eor(r4, r3)
    and_(r4, r5)
    eor(r3, r4)
    lsl(r4, r4, 17)
    eor(r3, r4)
    ldr(r5, [r7, 4])
    lsr(r4, r3, 2)
    eor(r4, r2)
    and_(r4, r5)
    eor(r2, r4)
    lsl(r4, r4, 2)
    eor(r3, r4)
    bx(lr)

    label(FOURS)  # between r1 and r2, which it stores
    lsr(r4, r2, 4)
    eor(r4, r1)
    and_(r4, r5)
    eor(r1, r4)
    lsl(r4, r4, 4)
    eor(r2, r4)
    and_(r1, r6)
    and_(r2, r6)
    str(r1, [r0, 0])
    str(r2, [r0, 8])
    add(r0, 4)
    bx(lr)
    label(DONE)


class Lanes:
    levels = None  # they are written straight into the frames

    def __init__(self, frames: "Sequence[Buffer]", lanes: int) -> None:
        self._frames = frames
        used = (1 << lanes) - 1
        if lanes > 8:
            self._mirror = _mirror_pairs
            self._masks = array("I", (0x5555, 0x33333333, 0x0F0F0F0F, used * 0x10001))
        else:
            self._mirror = _mirror_bytes
            self._masks = array("I", (0x550055, 0x3333, 0x0F0F0F0F, used * 0x1010101))

    def run(self, which: int) -> None:
        frame = self._frames[which]
        self._mirror(frame, len(frame), self._masks)


dim = dim_tables
