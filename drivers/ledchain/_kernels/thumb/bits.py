"""Packing on/off outputs into bits, and shifting them out, in Thumb assembly."""

# ruff: noqa: ANN001, ANN202, F821
# pyright: reportUndefinedVariable=false, reportArgumentType=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.protocols import Bytes, Numbers
    from ledchain._types import Buffer


def pack(canvas: "Buffer", bits: bytearray) -> int:
    return _pack(canvas, bits, len(canvas))


@micropython.asm_thumb
def _pack(r0, r1, r2):  # canvas, bits, the canvas's length; returns how many are lit
    mov(r4, 0)  # the byte, which takes the last pixel first
    mov(r5, 0)  # the count
    label(PIXEL)
    sub(r2, 4)
    add(r3, r0, r2)
    ldr(r3, [r3, 0])
    add(r4, r4, r4)
    cmp(r3, 0)
    beq(DARK)
    add(r4, 1)
    add(r5, 1)
    label(DARK)
    lsl(r3, r2, 27)  # 0 at every eighth pixel
    bne(PIXEL)
    strb(r4, [r1, 0])
    add(r1, 1)
    cmp(r2, 0)
    bne(PIXEL)
    mov(r0, r5)


def shift(bits: "Bytes", wiring: "Numbers") -> None:
    """As in viper/bits.py."""
    _shift(bits, len(bits), wiring)


@micropython.asm_thumb
def _shift(r0, r1, r2):  # bits, how many bytes, wiring
    # `Shifter` counts on five cycles between two writes and for each turn, even on a fast core.
    ldr(r4, [r2, 0])  # the register that sets pins
    ldr(r5, [r2, 4])  # and the one that clears them
    label(BYTE)
    sub(r1, 1)
    bmi(DONE)
    ldrb(r3, [r0, 0])
    add(r0, 1)
    lsl(r3, r3, 1)
    add(r3, 1)  # a mark, which leaves the word after the eight bits
    lsl(r3, r3, 23)
    label(BIT)
    ldr(r6, [r2, 8])  # data's mask
    mov(r7, r5)
    lsl(r3, r3, 1)
    beq(BYTE)
    bcc(LOW)
    mov(r7, r4)
    label(LOW)
    str(r6, [r7, 0])
    ldr(r6, [r2, 12])  # the clock's
    bl(WAIT)
    str(r6, [r4, 0])
    bl(WAIT)
    str(r6, [r5, 0])
    b(BIT)

    label(WAIT)
    ldr(r7, [r2, 16])
    label(TURN)
    nop()
    nop()
    nop()
    sub(r7, 1)
    bpl(TURN)
    bx(lr)
    label(DONE)
