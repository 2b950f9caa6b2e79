"""rp2040py's DMA block, with claims, RP2350's channel count, and whole-buffer transfers."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from rp2040py.peripherals import dma as hardware

if TYPE_CHECKING:
    from ledchain_mocks._soc import SoC
    from ledchain_mocks._soc.pio import Machine

# Offsets of a channel's registers. Writing the one TRIGGER further on also starts the channel.
READ, WRITE, COUNT, CTRL = 0x00, 0x04, 0x08, 0x10
TRIGGER = {READ: 0x3C, WRITE: 0x2C, COUNT: 0x1C, CTRL: 0x0C}


class Channel(hardware.RPDMAChannel):
    def __init__(self, controller: Any, soc: "SoC", index: int) -> None:
        self._soc = soc
        self.on_finish: Callable[[], None] | None = None
        self._bypass_span: tuple[float, float] | None = None  # a whole buffer's, in cycles
        super().__init__(controller, controller.rp2040, index)

    @property
    def busy(self) -> bool:
        return bool(self._ctrl & hardware.BUSY)

    def send(self, view: memoryview, machine: "Machine", swap: bool) -> None:
        """Start moving `view` into a state machine's TX FIFO."""
        self.write_uint32(READ, self._soc.bus.memory.address_of(view))
        self.write_uint32(WRITE, machine.tx_address)
        self.write_uint32(COUNT, len(view))
        self.write_uint32(
            TRIGGER[CTRL],
            hardware.EN
            | hardware.INCR_READ
            | hardware.BSWAP * swap
            | view.itemsize // 2 << hardware.DATA_SIZE_SHIFT
            | self.index << hardware.CHAIN_TO_SHIFT
            | machine.tx_dreq << hardware.TREQ_SEL_SHIFT,
        )

    def rewind(self, machine: "Machine", queued: int) -> int:
        """Take back what this transfer has put in `machine`'s FIFO, and say how many words."""
        if not self.active or self._target() is not machine:
            return 0
        sent = min(self._trans_count_reload - self._trans_count, queued)
        self._trans_count += sent
        self._read_addr -= sent * self._read_step
        return sent

    def start(self) -> None:
        super().start()
        if self.active and not self._trans_count:  # rp2040py would stay busy for ever
            self.transfer_alarm.schedule(1e9 / self._soc.hz)

    def abort(self) -> None:
        self._bypass_span = None
        super().abort()

    def schedule_transfer(self) -> None:
        if self._bypass_span:
            self.transfer_alarm.schedule(self._soc.cycles.ns_until(self._bypass_span[1]))
        else:
            super().schedule_transfer()

    def follow_clock(self) -> None:
        if self._bypass_span:
            self.schedule_transfer()

    def transfer(self) -> None:
        try:
            machine = self._target() if self._soc.bypass_hook else None
            if self._bypass_span or not self._trans_count:
                self._finish()
            elif machine and machine.bypass:
                self._hand_over(machine)
            else:
                super().transfer()
        except BaseException as error:
            self.abort()
            self._soc.clock.defer(error)
        if self.on_finish and not self.busy:
            self.on_finish()

    def read_uint32(self, offset: int) -> int:
        value = super().read_uint32(offset)
        if self._bypass_span:
            start, end = self._bypass_span
            share = max(0.0, self._soc.cycles.now - start) / (end - start)
            done = min(int(self._trans_count * share), self._trans_count - 1)
            if offset in hardware.READ_ADDR_REGS:
                return value + done * self._read_step
            if offset in hardware.TRANS_COUNT_REGS:
                return value - done
        return value

    @property
    def _read_step(self) -> int:
        return self._data_size if self._ctrl & hardware.INCR_READ else 0

    def _target(self) -> "Machine | None":
        address = self._write_addr & ~3
        return next((each for each in self._soc.machines if each.tx_address == address), None)

    def _hand_over(self, machine: "Machine") -> None:
        size, count, memory = self._data_size, self._trans_count, self._soc.bus.memory
        if self._read_step:
            data = bytes(memory.view(self._read_addr, size * count))
        else:
            data = bytes(memory.view(self._read_addr, size)) * count
        self._bypass_span = machine.feed(data, size, bool(self._ctrl & hardware.BSWAP))
        self.schedule_transfer()

    def _finish(self) -> None:
        self._read_addr += self._trans_count * self._read_step
        self._trans_count = 0
        self.abort()
        if self._chain_to != self.index and self._chain_to < len(self.dma.channels):
            self.dma.channels[self._chain_to].start()


class Controller:
    def __init__(self, soc: "SoC", channels: int) -> None:
        bus: Any = soc.bus
        self.block: Any = hardware.RPDMA(bus, "DMA")
        self.channels = [Channel(self.block, soc, index) for index in range(channels)]
        self.block.channels = self.channels
        self.claimed: set[int] = set()

    def claim(self) -> Channel | None:
        for channel in self.channels:
            if channel.index not in self.claimed:
                self.claimed.add(channel.index)
                return channel
        return None

    def release(self, channel: Channel) -> None:
        channel.on_finish = None
        channel.reset()
        channel.abort()
        self.claimed.discard(channel.index)
