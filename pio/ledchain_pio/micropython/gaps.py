"""Gives a state machine a run of output pins without taking over the gaps in it.

`StateMachine.init` switches every pin of a run to PIO, which would cut off an I2C bus or a button
in a gap. So it is called for one pin at a time, and the run is lengthened afterwards.
"""

import machine

from ledchain_pio import MachinePins

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

# The same on the RP2040 and the RP2350.
_FIRST_PINCTRL, _BLOCK_STRIDE, _MACHINE_STRIDE = 0x502000DC, 0x100000, 0x18
_OUT_COUNT_SHIFT = 20


def one_by_one(pins: MachinePins) -> "Iterator[MachinePins]":
    """A pins for each output that is driven. The lowest comes last, as it starts the run."""
    for bit in range(len(pins.out) - 1, -1, -1):
        if not pins.gaps >> bit & 1:
            yield MachinePins([pins.out[bit]], pins.out_levels >> bit, pins.set, pins.side)


def lengthen(number: int, pins: MachinePins) -> None:
    """Have state machine `number` write the whole run, instead of its first pin."""
    pinctrl = _FIRST_PINCTRL + number // 4 * _BLOCK_STRIDE + number % 4 * _MACHINE_STRIDE
    machine.mem32[pinctrl] += len(pins.out) - 1 << _OUT_COUNT_SHIFT
