"""`machine.mem32`."""

from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.bus import PIO_BASE, PIO_STRIDE, WORD
from ledchain_mocks._soc.pio import Block


class Words:
    """Only the registers of the PIO blocks are there."""

    def __init__(self, soc: SoC) -> None:
        self._soc = soc

    def __getitem__(self, address: int) -> int:
        block, offset = self._find(address)
        return block.paced.read_uint32(offset)

    def __setitem__(self, address: int, value: int) -> None:
        block, offset = self._find(address)
        block.paced.write_uint32(offset, value & WORD)

    def _find(self, address: int) -> tuple[Block, int]:
        if address % 4:
            raise ValueError(f"address {address:08x} is not aligned to 4 bytes")
        index, offset = divmod(address - PIO_BASE, PIO_STRIDE)
        if not (0 <= index < len(self._soc.blocks) and offset < 0x1000):
            raise NotImplementedError(f"the virtual board has no mem32[{address:#x}]")
        self._soc.clock.spend()
        return self._soc.blocks[index], offset
