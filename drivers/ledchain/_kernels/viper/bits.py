"""Packing on/off outputs into bits, and shifting them out, in viper."""

# pyright: reportAbstractUsage=false, reportIndexIssue=false

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._kernels.viper.types import ptr8, ptr32


@micropython.viper
def pack(canvas, bits) -> int:
    pixels = ptr32(canvas)
    packed = ptr8(bits)
    index = int(len(canvas)) >> 2
    at = 0
    byte = 0
    lit = 0
    while index:
        index -= 1
        byte += byte
        if pixels[index]:
            byte += 1
            lit += 1
        if index & 7:
            continue
        packed[at] = byte
        at += 1
    return lit


@micropython.viper
def shift(bits, wiring: ptr32):
    """Clock out `bits`, high bit first, through an RP2's set and clear registers.

    `wiring` holds the registers' addresses, the masks of data and clock, and how many turns of an
    empty loop to add to each half of the clock. `Shifter.write` has the portable loop.
    """
    high = ptr32(wiring[0])
    low = ptr32(wiring[1])
    data = wiring[2]
    clock = wiring[3]
    turns = wiring[4]
    packed = ptr8(bits)
    for index in range(int(len(bits))):
        byte = packed[index]
        bit = 128
        while bit:
            if byte & bit:
                high[0] = data
            else:
                low[0] = data
            if turns:
                for _ in range(turns):
                    pass
            high[0] = clock
            if turns:
                for _ in range(turns):
                    pass
            low[0] = clock
            bit >>= 1
