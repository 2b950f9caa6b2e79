"""`machine.mem32`."""

from ledchain_mocks._paced_pio import PacedPIO
from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.bus import PIO_BASE, PIO_STRIDE, WORD
from ledchain_mocks._soc.converter import Converter


class Words:
    """Only the registers of the PIO blocks and of the analogue converter are there."""

    def __init__(self, soc: SoC) -> None:
        self._soc = soc

    def __getitem__(self, address: int) -> int:
        block, offset = self._find(address)
        return block.read_uint32(offset)

    def __setitem__(self, address: int, value: int) -> None:
        block, offset = self._find(address)
        block.write_uint32(offset, value & WORD)

    def _find(self, address: int) -> tuple[PacedPIO | Converter, int]:
        soc = self._soc
        if address % 4:
            raise ValueError(f"address {address:08x} is not aligned to 4 bytes")
        index, offset = divmod(address - PIO_BASE, PIO_STRIDE)
        if address in soc.converter.addresses:
            found = soc.converter, address - soc.converter.addresses.start
        elif 0 <= index < len(soc.blocks) and offset < 0x1000:
            found = soc.blocks[index].paced, offset
        else:
            raise NotImplementedError(f"the virtual board has no mem32[{address:#x}]")
        soc.clock.spend()
        return found
