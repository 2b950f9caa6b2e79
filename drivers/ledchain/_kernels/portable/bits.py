"""Packing on/off outputs into bits."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer
shift = None  # Python cannot reach the registers: `Shifter.write` sets the pins one by one


def pack(canvas: "Buffer", bits: bytearray) -> int:
    """Make `bits` a big-endian number whose bit n is set if pixel n is lit. Count the lit."""
    last = len(bits) - 1
    lit = 0
    for index in range(len(bits)):
        byte = 0
        for at in range(32 * index, min(32 * index + 32, len(canvas)), 4):
            if canvas[at] or canvas[at + 1] or canvas[at + 2] or canvas[at + 3]:
                byte |= 1 << (at >> 2 & 7)
                lit += 1
        bits[last - index] = byte
    return lit
