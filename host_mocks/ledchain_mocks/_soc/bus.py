"""The address space that DMA sees: buffers, PIO, the converter, and DMA's own registers."""

from functools import partial
from typing import TYPE_CHECKING, Any

from ledchain_mocks._soc.memory import Memory

if TYPE_CHECKING:
    from ledchain_mocks._soc import SoC

_REGISTERS = 0x4000_0000
DMA_BASE = 0x5000_0000
DMA_STRIDE = 0x40
PIO_BASE = 0x5020_0000
PIO_STRIDE = 0x10_0000
WORD = 0xFFFF_FFFF

# A narrow write to a register appears in every byte lane.
_LANES = {1: 0x0101_0101, 2: 0x0001_0001, 4: 1}


class Bus:
    """Stands where rp2040py's DMA block expects a whole RP2040."""

    def __init__(self, soc: "SoC") -> None:
        self.memory = Memory()
        self.clock = soc.clock.alarms
        self._soc = soc
        self.read_uint8, self.write_uint8 = partial(self.read, 1), partial(self.write, 1)
        self.read_uint16, self.write_uint16 = partial(self.read, 2), partial(self.write, 2)
        self.read_uint32, self.write_uint32 = partial(self.read, 4), partial(self.write, 4)

    @property
    def clk_sys(self) -> int:
        return self._soc.hz

    @property
    def dma(self) -> object:
        return self._soc.dma.block

    def set_interrupt(self, irq: int, raised: bool) -> None:
        """There is no CPU to interrupt."""

    def read(self, size: int, address: int) -> int:
        address &= -size
        if address < _REGISTERS:
            return int.from_bytes(self.memory.view(address, size), "little")
        peripheral, offset = self._register(address)
        return peripheral.read_uint32(offset) >> 8 * (address & 3) & (1 << 8 * size) - 1

    def write(self, size: int, address: int, value: int) -> None:
        address &= -size
        if address < _REGISTERS:
            self.memory.view(address, size)[:] = value.to_bytes(size, "little")
        else:
            peripheral, offset = self._register(address)
            peripheral.write_uint32(offset, value * _LANES[size])

    def _register(self, address: int) -> tuple[Any, int]:
        if address in (converter := self._soc.converter).addresses:
            return converter, (address & ~3) - converter.addresses.start
        index, offset = divmod((address & ~3) - PIO_BASE, PIO_STRIDE)
        if 0 <= index < len(self._soc.blocks):
            return self._soc.blocks[index].paced, offset
        index, offset = divmod((address & ~3) - DMA_BASE, DMA_STRIDE)
        if 0 <= index < len(self._soc.dma.channels):
            return self._soc.dma.channels[index], offset
        raise RuntimeError(
            f"DMA reached {address:#010x}: only PIO, ADC and DMA registers are simulated"
        )
