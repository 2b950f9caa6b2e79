"""How `rp2pio` chooses a state machine, and a place for its program."""

from typing import NamedTuple

from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.pio import Block, Machine


class _Loaded(NamedTuple):
    program: object
    block: Block
    offset: int
    length: int


class Allocator:
    """Prefers a block that holds this very program object, then the last one with room."""

    def __init__(self, soc: SoC) -> None:
        self._soc = soc
        self._loaded: dict[Machine, _Loaded] = {}

    def claim(
        self, program: object, words: list[int], pins: list[int], origin: int
    ) -> tuple[Machine, int]:
        """Return the machine, and its program's offset. `origin` -1 takes any offset."""
        soc = self._soc
        if (9, 2, 2) <= soc.version <= (9, 2, 4):  # a repeated program gets the same machine
            for machine, each in self._loaded.items():
                if each.program is program:
                    return machine, each.offset
        places: list[tuple[Block, int | None]] = [
            (each.block, each.offset)
            for each in self._loaded.values()
            if each.program is program and origin in (-1, each.offset)
        ]
        places += [(block, block.room_for(len(words), origin)) for block in reversed(soc.blocks)]
        bases = [base for base in (0, 16) if all(base <= pin < base + 32 for pin in pins)]
        for block, offset in places:
            machine = next((each for each in block.machines if not each.claimed), None)
            if machine is None or offset is None or (block.used and block.gpio_base not in bases):
                continue
            if any(soc.gpio.functions[pin] is not block for pin in soc.gpio.claimed & set(pins)):
                break  # the firmware does not go on to look for the block that has the shared pins
            if block.gpio_base not in bases:
                block.gpio_base = bases[0]
            block.load(words, offset)  # does nothing where the program is loaded already
            machine.claimed = True
            self._loaded[machine] = _Loaded(program, block, offset, len(words))
            return machine, offset
        raise RuntimeError("All state machines in use")

    def release(self, machine: Machine) -> None:
        if machine not in self._loaded:
            return
        machine.claimed = False
        _, block, offset, length = self._loaded.pop(machine)
        if all((each.block, each.offset) != (block, offset) for each in self._loaded.values()):
            block.unload(offset, length)
