"""A Cortex-M0+ faults at a 16- or 32-bit access to an unaligned address, and rp2040py does not.

The trap overrides the bus's methods. As tools/dev/rebuild_emulator.py compiles it, the bus calls an
override only for an unaligned address, so the trap is always set and costs nothing. rp2040py's own
build calls it at every access, which halves the speed. There the trap is set only during calls to
machine code in RAM, which is where viper and assembly functions are.
"""

from collections.abc import Callable

from rp2040py.cortex_m0_core import CortexM0Core
from rp2040py.memory_map import RAM_START_ADDRESS
from rp2040py.rp2040 import RP2040

_Read = Callable[[int], int]
_Write = Callable[[int, int], None]


def trap_unaligned(mcu: RP2040, runtime: str, fault: Callable[[str], Exception]) -> None:
    """Make the bus raise `fault(description)`. It does so for DMA too, which must also align."""

    def describe(access: str, address: int) -> str:
        pc = mcu.core.pc - 2  # it has moved on to the next instruction
        return f"unaligned {access} 0x{address:08x} at pc 0x{pc:08x}"

    def reader(read: _Read, bits: int) -> _Read:
        mask = bits // 8 - 1

        def checked(address: int) -> int:
            if address & mask:
                raise fault(describe(f"{bits}-bit read of", address))
            return read(address)

        return checked

    def writer(write: _Write, bits: int) -> _Write:
        mask = bits // 8 - 1

        def checked(address: int, value: int) -> None:
            if address & mask:
                raise fault(describe(f"{bits}-bit write to", address))
            write(address, value)

        return checked

    overrides = {
        "read_uint16": reader(mcu.read_uint16, 16),
        "read_uint32": reader(mcu.read_uint32, 32),
        "write_uint16": writer(mcu.write_uint16, 16),
        "write_uint32": writer(mcu.write_uint32, 32),
    }
    if _overrides_are_free(mcu):
        vars(mcu).update(overrides)
    elif runtime == "micropython":  # CircuitPython has no viper, and its interpreter is in RAM
        _override_during_calls_to_ram(mcu, overrides)


def _overrides_are_free(mcu: RP2040) -> bool:
    called: list[int] = []
    vars(mcu)["read_uint16"] = lambda address: called.append(address) or 0
    mcu.read_uint8(0)  # which the bus does by an aligned 16-bit read
    del vars(mcu)["read_uint16"]
    return not called


def _override_during_calls_to_ram(mcu: RP2040, overrides: dict[str, _Read | _Write]) -> None:
    caller_sp = 0

    def on_call(core: CortexM0Core, by_pointer: bool) -> None:
        nonlocal caller_sp
        if caller_sp and core.sp >= caller_sp:  # that call has returned
            caller_sp = 0
            for name in overrides:
                delattr(mcu, name)
        if by_pointer and not caller_sp and core.pc >= RAM_START_ADDRESS:
            caller_sp = core.sp
            vars(mcu).update(overrides)

    mcu.core.bl_taken = on_call
