"""Feeds and frees state machines through MicroPython's `rp2` module."""

import rp2
from machine import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain_pio import Wiring
    from ledchain_pio._assembly import Program

groups: "list[Group]" = []


class Machine:
    """One state machine, and the DMA channel that feeds it; or two, if it loops."""

    # These are the state machine's and the channel's own methods, for speed.
    put: "Any"
    tokens: "Any"
    take_token: "Any"
    feeding: "Any"

    def __init__(self, program: "Program", wiring: "Wiring") -> None:
        self.wiring = wiring
        self.idle = program.idle
        self.size = 0 if program.pull_bits == 8 else 2  # of a transfer, as a power of two
        self.sm: "Any" = None
        self.data: "Any" = None
        self.control: "Any" = None

    def feed(self, buffer: "Any") -> None:
        data = self.data
        data.read = buffer
        data.count = len(buffer) >> self.size
        data.active(1)

    def stop(self) -> None:
        """Halt, and hold each pin at its first level. The side pin, often enable, is first."""
        if self.sm is None:
            return
        wiring = self.wiring
        if wiring.side is not None:
            Pin(wiring.side, Pin.OUT, value=self.idle)
        self.sm.active(0)
        self.sm = None
        if wiring.set is not None:
            Pin(wiring.set, Pin.OUT, value=0)
        for index in range(len(wiring.out)):
            Pin(wiring.out[index], Pin.OUT, value=wiring.out_levels >> index & 1)


class Group:
    """State machines of one PIO block that run `program`, one for each of `wirings`.

    `open` claims them, the first being `number` and its DMA channel `channel` unless those are
    None. `close` frees whatever was claimed, however far `open` got.
    """

    def __init__(
        self,
        program: "Program",
        wirings: "list[Wiring]",
        number: "int | None" = None,
        channel: "int | None" = None,
        looping: bool = False,
    ) -> None:
        self.words = program.words
        self.machines = [Machine(program, wiring) for wiring in wirings]
        self.looping = looping
        self.block: "int | None" = None
        self.loaded: "Any" = None
        self.channels: "list[Any]" = [None] * 16  # made now, so that a claim needs no memory
        self.request = program, number, channel

    def open(self) -> None:
        from ledchain_pio._on_micropython_claim import claim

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
        self.unload()
        if self in groups:
            groups.remove(self)

    def release_channels(self, kept: "Any") -> None:
        for index in range(len(self.channels)):
            dma = self.channels[index]
            if dma and dma not in kept:
                self.channels[index] = dma.close()  # None, in one step

    def sharer(self, block: int) -> "Group | None":
        """Another group that has the same program in `block`."""
        for other in groups:
            if other is not self and other.block == block and other.words == self.words:
                return other
        return None

    def unload(self) -> None:
        if self.block is not None and not self.sharer(self.block):
            self.block = rp2.PIO(self.block).remove_program(self.loaded)  # None, in one step
        self.block = None


def pack_ctrl(dma: "Any", enable: bool, chain_to: int) -> int:
    """Spells out chain and ring, whose defaults are corrupt on the RP2350 before version 1.26."""
    return dma.pack_ctrl(
        enable=enable, chain_to=chain_to, inc_write=False, ring_size=0, ring_sel=False
    )


def loop(machine: Machine, buffers: "list[Any]") -> "Any":
    from ledchain_pio._on_micropython_loop import Loop

    return Loop(machine, buffers)
