"""Pulses for one-wire strips, on one pin or on up to sixteen at once."""

from ledchain_pio import ALWAYS, INVERTED, ISR, NULL, PINS, X_DEC, Y_DEC, MachinePins, Program, X, Y
from ledchain_pio.sender import Sender

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain_pio._types import Backend

TICK_HZ = 16_000_000  # 20 ticks to a bit at 800 kbps
LONGEST = 96  # ticks that the line can be held, in a program that fits a PIO block
SHORTEST_LOW = 4  # where a 0 and a 1 differ in length
_RESET_TURN_US = 64
_X_ZERO = 1  # a jump's condition


def program(
    lanes: int,
    zero: "int | tuple[int, int]",
    one: "int | tuple[int, int]",
    period: int,
    reset_us: int,
    invert: bool = False,
) -> Program:
    """Send frames whose bits are high for `zero` or `one` of `period` ticks.

    On one lane, a 0 and a 1 may differ in length: `zero` and `one` are then ticks high and low.
    `invert` swaps high and low, for an inverting buffer.

    The first word fed is the number of bits in a frame, less one. The program times the reset
    itself, so nothing that the processor does can shorten it, and then pushes a token.
    """
    if not 0 < reset_us <= 32 * _RESET_TURN_US:
        raise ValueError(f"the chip has reset_us={reset_us}: use 1 to {32 * _RESET_TURN_US}")
    p = Program(TICK_HZ, pull_bits=8 if lanes == 1 else 32)
    p.out(ISR, 32)
    p.wrap_target = p.here

    p.set(Y, (reset_us - 1) // _RESET_TURN_US)
    reset = p.here
    p.set(X, 31)
    p.jmp(X_DEC, p.here, ticks=32)
    p.jmp(Y_DEC, reset)

    p.mov(Y, ISR)  # pushing clears ISR, where the bit count is kept
    p.push()
    p.mov(ISR, Y)

    low = NULL | INVERTED if invert else NULL
    bit = p.here
    p.out(X, _moment_bits(lanes))  # stalls here, low, between frames
    if isinstance(zero, int) and isinstance(one, int):
        _hold(p, low ^ INVERTED, zero)
        _hold(p, X | low & INVERTED, one - zero)
        _hold(p, low, period - one - 2)
        p.jmp(Y_DEC, bit)
        return p
    if lanes > 1:
        raise ValueError("this chip's 0 and 1 cannot last equally long: use a Strip for each pin")
    assert isinstance(zero, tuple) and isinstance(one, tuple)
    branch = p.here
    p.jmp(_X_ZERO, 0)
    _pulse(p, one, low, bit)
    p.jmp(ALWAYS, p.wrap_target)
    p.words[branch] |= p.here
    _pulse(p, zero, low, bit)
    return p


def _moment_bits(lanes: int) -> int:
    return 1 if lanes == 1 else 8 if lanes <= 8 else 16


def _pulse(p: Program, ticks: "tuple[int, int]", low: int, next_bit: int) -> None:
    _hold(p, low ^ INVERTED, ticks[0])
    _hold(p, low, ticks[1] - 3)  # this jump, and the next bit's first two instructions
    p.jmp(Y_DEC, next_bit)


def _hold(p: Program, level: int, ticks: int) -> None:
    for left in range(ticks, 0, -32):
        p.mov(PINS, level, ticks=min(left, 32))


def sender(
    backend: "Backend",
    program: Program,
    gpios: "list[int]",
    length: int,
    number: "int | None" = None,
    channel: "int | None" = None,
    invert: bool = False,
) -> Sender:
    """For frames of `length` bytes. `invert` must be as the program's: the pins then rest high."""
    pins = MachinePins(gpios, (1 << len(gpios)) - 1 if invert else 0)
    group = backend.Group(program, [pins], number, channel, False)
    return Sender(group, length * 8 // _moment_bits(len(gpios)), {"invert_data": invert})
