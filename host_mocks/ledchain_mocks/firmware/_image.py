"""What a UF2 file says of itself."""

import struct
from pathlib import Path

from rp2040py.memory_map import FLASH_START_ADDRESS

_RP2040_FAMILY = 0xE48BFF56
_UF2_BLOCK = 512
_RUNTIMES = ("CircuitPython", "MicroPython")  # in this order, as the first also names the second
# The Pico SDK's "binary info": a marker near the start, then the ends of a table of pointers.
_INFO_MARKER = struct.pack("<I", 0x7188EBF2)
_BLOCK_DEVICE = 7


class Image:
    """A release of MicroPython or CircuitPython for an RP2040 board.

    `program` is what it puts at the start of flash, and `disk` where its files go in flash.
    """

    def __init__(self, path: Path) -> None:
        self.program = _program(path)
        named = [name for name in _RUNTIMES if name.encode() in self.program]
        disk = _disk(self.program)
        if not named or not disk:
            raise ValueError(
                f"{path} is not MicroPython or CircuitPython for an RP2040:"
                " use a release for the Pico"
            )
        self.runtime = named[0].lower()
        self.disk = disk
        self.has_radio = b"CYW43" in self.program


def _program(path: Path) -> bytes:
    uf2, program = path.read_bytes(), bytearray()
    for block in range(0, len(uf2) - _UF2_BLOCK + 1, _UF2_BLOCK):
        address, size, _, _, family = struct.unpack_from("<5I", uf2, block + 12)
        start = address - FLASH_START_ADDRESS
        if family == _RP2040_FAMILY and 0 <= start < 1 << 24:
            program = program.ljust(start, b"\xff") if start > len(program) else program
            program[start : start + size] = uf2[block + 32 : block + 32 + size]
    return bytes(program)


def _disk(program: bytes) -> slice | None:
    marker = program.find(_INFO_MARKER, 0, 1024)
    if marker < 0:
        return None
    first, end = (at - FLASH_START_ADDRESS for at in struct.unpack_from("<2I", program, marker + 4))
    for (address,) in struct.iter_unpack("<I", program[first:end]):
        entry = program[address - FLASH_START_ADDRESS :][:16].ljust(16)
        kind, _tag, _name, start, size = struct.unpack("<2H3I", entry)
        if kind == _BLOCK_DEVICE:
            start %= FLASH_START_ADDRESS  # CircuitPython gives an offset, MicroPython an address
            return slice(start, start + size)
    return None
