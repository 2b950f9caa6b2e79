"""Times a strip's pulses at its pin, with a spare state machine of an RP2040 or RP2350.

CircuitPython lets no second state machine read a strip's pin, so this works on PIO's registers.
It follows a soft reset, when only the strip and a radio can be using them.
"""

import sys

from ledchain import Strip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.chips import OneWire

_PIO, _BLOCK_SIZE = 0x50200000, 0x100000
_SET, _CLEAR = 0x2000, 0x3000  # added to an address, these change only the bits that are written
_CTRL, _FSTAT, _RXF, _PADOE, _MEMORY, _MACHINES = 0x00, 0x04, 0x20, 0x40, 0x48, 0xC8
_CLKDIV, _EXECCTRL, _SHIFTCTRL, _INSTR, _MACHINE_SIZE = 0x00, 0x04, 0x08, 0x10, 0x18
_SPARE = 3  # firmware hands out the lowest first, and loads programs from the top down
_WRAP_TARGET = 3
_LEVEL = 0b0100  # every byte ends in these bits

if sys.implementation.name == "micropython":
    import machine

    def _read(address: int) -> int:
        return machine.mem32[address]

    def _write(address: int, value: int) -> None:
        machine.mem32[address] = value

    def _hertz() -> int:
        return machine.freq()

else:
    import microcontroller
    from memorymap import AddressRange

    def _read(address: int) -> int:
        return int.from_bytes(AddressRange(start=address, length=4)[0:4], "little")

    def _write(address: int, value: int) -> None:
        AddressRange(start=address, length=4)[0:4] = value.to_bytes(4, "little")

    def _hertz() -> int:
        return microcontroller.cpu.frequency


def _program(gpio: int) -> "tuple[int, ...]":
    """Lets Y pulses pass, then pushes a word for each. A turn of either loop takes two cycles."""
    return (
        0x2000 | gpio,  # 0: wait 0 gpio
        0x2080 | gpio,  # 1: wait 1 gpio
        0x0080,  # 2: jmp y-- 0
        0xA02B,  # 3: mov x, ~null
        0x0045,  # 4: jmp x-- 5
        0x00C4,  # 5: jmp pin 4
        0x402A,  # 6: in x, 10
        0xA02B,  # 7: mov x, ~null
        0x00CA,  # 8: jmp pin 10
        0x0048,  # 9: jmp x-- 8
        0x4036,  # 10: in x, 22
    )


def measure(gpio: int, chip: "OneWire") -> "tuple[int, list[tuple[int, int]]]":
    """The clock's rate, and the cycles high and low of a frame's last four bits: 0, 1, 0, 0.

    The last low is the reset before the next frame. Each figure is right to two cycles.
    """
    size, program = len(chip.order), _program(gpio)
    with Strip(gpio, 1, chip=chip) as strip:
        strip.fill((_LEVEL,) * size)
        strip.show()  # the first is slow, and would stretch the reset
        strip.wait()
        block = _block_of(gpio, len(program))
        spare = block + _MACHINES + _SPARE * _MACHINE_SIZE
        for place, word in enumerate(program):
            _write(block + _MEMORY + 4 * place, word)
        _write(spare + _CLKDIV, 1 << 16)
        _write(spare + _EXECCTRL, gpio << 24 | len(program) - 1 << 12 | _WRAP_TARGET << 7)
        _write(spare + _SHIFTCTRL, 1 << 30)  # joining the FIFOs empties them
        _write(spare + _SHIFTCTRL, 1 << 16)  # shift left, and push each 32 bits
        _write(block + _SET + _CTRL, 0x10 << _SPARE)  # restart
        _write(spare + _INSTR, 0xE040 | 8 * size - 4)  # set y
        _write(spare + _INSTR, 0)  # jmp 0
        try:
            _write(block + _SET + _CTRL, 1 << _SPARE)
            strip.show()
            strip.show()
            strip.wait()
        finally:
            _write(block + _CLEAR + _CTRL, 1 << _SPARE)
        pulses = []
        while not _read(block + _FSTAT) >> 8 + _SPARE & 1:
            turns = ~_read(block + _RXF + 4 * _SPARE)
            pulses.append((2 * (turns >> 22 & 0x3FF) + 2, 2 * (turns & 0x3FFFFF) + 3))
    return _hertz(), pulses[:4]


def _block_of(gpio: int, words: int) -> int:
    """The address of the PIO block that drives `gpio`, if it has room below its programs."""
    for index in range(2 if "RP2040" in sys.implementation._machine.upper() else 3):
        block = _PIO + index * _BLOCK_SIZE
        running = [number for number in range(4) if _read(block + _CTRL) >> number & 1]
        if running and _read(block + _PADOE) >> gpio & 1:
            controls = [block + _MACHINES + each * _MACHINE_SIZE + _EXECCTRL for each in running]
            if _SPARE not in running and min([_read(at) >> 7 & 31 for at in controls]) > words:
                return block
    raise RuntimeError("no state machine is spare beside the strip's")
