"""Looking up the levels of LEDs, in Thumb assembly."""

# ruff: noqa: ANN001, ANN202, F821
# pyright: reportUndefinedVariable=false, reportArgumentType=false

import micropython
from micropython import const

from ledchain._kernels.runs import joined_runs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Numbers
    from ledchain._types import Buffer

# Instructions that the assembler lacks. Three octal digits add their registers, last one first.
_LDRB = const(0x5C00)  # ldrb rt, [rn, rm]
_STRB = const(0x5400)  # strb rt, [rn, rm]
_UXTB = const(0xB2C0)  # uxtb rd, rm
_SUM_R4 = const(0x44A0)  # add r8, r4
_STEP_R1 = const(0x4449)  # add r1, r9
_RED_TABLE_R4 = const(0x4454)  # add r4, r10
_CMP_R0_R12 = const(0x4560)
plan = None  # nothing is faster than a table


def tabulate(
    tables: bytearray, curve: "Numbers", scales: "Numbers", rounding: int, shift: int
) -> None:
    _tabulate(tables, curve, scales, len(scales) << 16 | shift << 8 | rounding)


@micropython.asm_thumb
def _tabulate(r0, r1, r2, r3):  # tables, curve, scales, channels << 16 | shift << 8 | rounding
    lsr(r4, r3, 16)
    lsl(r4, r4, 8)
    add(r4, r4, r0)
    mov(r12, r4)  # the end of the tables
    lsr(r5, r3, 8)  # a shift heeds only the low byte
    data(2, _UXTB | 0o33)
    label(CHANNEL)
    ldrh(r6, [r2, 0])
    add(r2, 2)
    mov(r7, 0)  # the offset in the curve
    label(LEVEL)
    add(r4, r1, r7)
    ldrh(r4, [r4, 0])
    mul(r4, r6)
    lsr(r4, r4, 12)
    add(r4, r4, r3)
    lsr(r4, r5)
    strb(r4, [r0, 0])
    add(r0, 1)
    add(r7, 2)
    lsr(r4, r7, 9)
    beq(LEVEL)
    data(2, _CMP_R0_R12)
    bne(CHANNEL)


@micropython.asm_thumb
def _dim(r0, r1, r2):  # bytes, how many, factor
    label(BYTE)
    sub(r1, 1)
    bmi(DONE)
    data(2, _LDRB | 0o103)
    mul(r3, r2)
    lsr(r3, r3, 12)
    data(2, _STRB | 0o103)
    b(BYTE)
    label(DONE)


def dim_tables(levels: "Buffer", factor: int) -> None:
    _dim(levels, len(levels), factor)


@micropython.asm_thumb
def _look_up(r0, r1, r2, r3):  # source, levels, tables, run; returns the levels' sum
    mov(r4, r8)
    mov(r5, r9)
    mov(r6, r10)
    mov(r7, r11)
    push({r4, r5, r6, r7})
    mov(r4, 0)
    mov(r8, r4)  # the sum
    ldr(r4, [r3, 20])
    mov(r9, r4)  # the levels' step
    ldr(r4, [r3, 8])
    add(r0, r0, r4)
    ldr(r4, [r3, 16])
    add(r1, r1, r4)
    ldr(r4, [r3, 0])
    lsl(r4, r4, 8)
    add(r2, r2, r4)  # the channel's table
    mov(r4, 1)
    lsl(r4, r4, 8)
    add(r7, r2, r4)  # the next, which is green's if that is blue's
    add(r4, r4, r7)
    mov(r10, r4)  # red's
    ldr(r4, [r3, 24])  # rows to go
    label(ROW)
    push({r0, r1, r3, r4})
    ldr(r4, [r3, 4])  # the count
    ldr(r5, [r3, 36])  # from blue's level to green's
    cmp(r5, 0)
    bne(PIXELS)

    ldr(r6, [r3, 12])  # the source's step
    mov(r5, r4)
    label(BYTE)
    ldrb(r4, [r0, 0])
    data(2, _LDRB | 0o424)
    strb(r4, [r1, 0])
    data(2, _SUM_R4)
    add(r0, r0, r6)
    data(2, _STEP_R1)
    sub(r5, 1)
    bne(BYTE)
    b(NEXT_ROW)

    # Each pixel is read once, so that one drawn meanwhile is not part old and part new.
    label(PIXELS)
    lsl(r4, r4, 2)
    add(r4, r4, r0)
    mov(r11, r4)  # the end of the row
    mov(r12, r4)  # and of the short loop, which pixels with white leave at every turn
    ldr(r6, [r3, 40])  # from blue's level to red's
    ldr(r4, [r3, 44])
    mov(lr, r4)  # to white's
    cmp(r4, 0)
    beq(PIXEL)
    mov(r12, r0)
    label(PIXEL)
    data(2, 0xC808)  # ldm r0!, {r3}
    data(2, _UXTB | 0o34)  # blue
    data(2, _LDRB | 0o424)
    strb(r4, [r1, 0])
    data(2, _SUM_R4)
    lsr(r4, r3, 8)  # green
    data(2, _UXTB | 0o44)
    data(2, _LDRB | 0o474)
    data(2, _STRB | 0o514)
    data(2, _SUM_R4)
    lsr(r4, r3, 16)  # red
    data(2, _UXTB | 0o44)
    data(2, _RED_TABLE_R4)
    ldrb(r4, [r4, 0])
    data(2, _STRB | 0o614)
    data(2, _SUM_R4)
    data(2, _STEP_R1)
    data(2, _CMP_R0_R12)
    bcc(PIXEL)

    mov(r4, lr)
    cmp(r4, 0)
    beq(NEXT_ROW)
    lsr(r4, r3, 24)  # white
    add(r4, 255)
    data(2, _RED_TABLE_R4)
    ldrb(r4, [r4, 1])  # 256 bytes on from red's table
    data(2, _SUM_R4)
    mov(r3, r9)
    sub(r3, r1, r3)  # r1 has moved on
    data(2, 0x4473)  # add r3, lr
    strb(r4, [r3, 0])
    data(2, 0x4558)  # cmp r0, r11
    bcc(PIXEL)

    label(NEXT_ROW)
    pop({r0, r1, r3, r4})
    ldr(r5, [r3, 28])
    add(r0, r0, r5)
    ldr(r5, [r3, 32])
    add(r1, r1, r5)
    sub(r4, 1)
    bne(ROW)
    mov(r0, r8)
    pop({r4, r5, r6, r7})
    mov(r8, r4)
    mov(r9, r5)
    mov(r10, r6)
    mov(r11, r7)


class Lookup:
    def __init__(self, source: "Buffer", levels: "Buffer", runs: "list[Numbers]") -> None:
        self._source = source
        self._levels = levels
        self._runs = joined_runs(runs)

    @micropython.native
    def run(self, tables: bytearray, plan: object) -> int:
        load = 0
        for run in self._runs:
            load += _look_up(self._source, self._levels, tables, run)
        return load
