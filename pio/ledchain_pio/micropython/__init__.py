"""Feeds and frees state machines through MicroPython's `rp2` module."""

import rp2
from machine import Pin

from ledchain_pio.micropython.claim import claim, pack_ctrl, unload
from ledchain_pio.micropython.claim import groups as groups

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ledchain_pio import MachinePins, Program
    from ledchain_pio._types import Buffer
    from ledchain_pio.micropython.claim import DMA


class Machine:
    """One state machine, and the DMA channel that feeds it; or two, if it loops."""

    data: "DMA"

    def __init__(self, program: "Program", pins: "MachinePins") -> None:
        self.pins = pins
        self.idle = program.idle
        self.size = 0 if program.pull_bits == 8 else 2  # of a transfer, as a power of two
        self.sm: "rp2.StateMachine | None" = None
        # The state machine's and the channel's own methods, for speed, once they are claimed.
        self.put: "Callable[[int], object]"
        self.tokens: "Callable[[], int]"
        self.take_token: "Callable[[], object]"
        self.feeding: "Callable[[], bool]"
        self.control: "DMA | None" = None

    def feed(self, buffer: "Buffer") -> None:
        data = self.data
        data.read = buffer
        data.count = len(buffer) >> self.size
        data.active(1)

    def stop(self) -> None:
        """Halt, and hold each pin at its first level. The side pin, often enable, is first."""
        if self.sm is None:
            return
        pins = self.pins
        if pins.side is not None:
            Pin(pins.side, Pin.OUT, value=self.idle)
        self.sm.active(0)
        self.sm = None
        if pins.set is not None:
            Pin(pins.set, Pin.OUT, value=0)
        for index in range(len(pins.out)):
            if not pins.gaps >> index & 1:
                Pin(pins.out[index], Pin.OUT, value=pins.out_levels >> index & 1)


class Group:
    """State machines of one PIO block that run `program`, one for each of `all_pins`.

    `open` claims them, the first being `number` and its DMA channel `channel` unless those are
    None. `close` frees whatever was claimed, however far `open` got.
    """

    def __init__(
        self,
        program: "Program",
        all_pins: "list[MachinePins]",
        number: "int | None" = None,
        channel: "int | None" = None,
        looping: bool = False,
    ) -> None:
        self.words = program.words
        self.machines = [Machine(program, pins) for pins in all_pins]
        self.looping = looping
        self.block: "int | None" = None
        self.loaded: "list[int]" = []  # the program, in `rp2`'s own form
        self.channels: "list[DMA | None]" = [None] * 16  # made now, so that a claim needs no memory
        self.request = program, number, channel

    def open(self) -> None:
        groups.append(self)
        claim(self, *self.request)

    def starve(self) -> None:
        """Stop feeding. Every channel is disabled before any is aborted, or a chain restarts it."""
        for dma in self.channels:
            if dma:
                dma.ctrl = pack_ctrl(dma, False, dma.channel)
        for dma in self.channels:
            if dma:
                dma.active(0)

    def close(self) -> None:
        for machine in self.machines:
            machine.stop()
        self.starve()
        self.release_channels(())
        unload(self)
        if self in groups:
            groups.remove(self)

    def release_channels(self, kept: "Sequence[DMA]") -> None:
        for index in range(len(self.channels)):
            dma = self.channels[index]
            if dma and dma not in kept:
                self.channels[index] = dma.close()  # None, in one step
