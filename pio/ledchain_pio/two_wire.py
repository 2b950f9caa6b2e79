"""Data and a clock, for strips such as the APA102."""

from ledchain_pio import ISR, PINS, Y_DEC, Program, Y


def program(hz: int) -> Program:
    """Two ticks to a bit. The first word fed is the number of bits in a frame, less one."""
    p = Program(hz, pull_bits=8, idle=0)
    p.out(ISR, 32)
    p.wrap_target = p.here
    p.mov(Y, ISR)  # pushing clears ISR, where the bit count is kept
    p.push()
    p.mov(ISR, Y)
    bit = p.here
    p.out(PINS, 1)  # stalls here, with the clock low, between frames
    p.jmp(Y_DEC, bit, side=1)
    return p
