"""Finds state machines, program space and DMA channels for a group, and starts it."""

import os
from array import array

import rp2
from machine import Pin

from ledchain_pio.micropython import gaps

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain_pio import MachinePins, Program
    from ledchain_pio.micropython import Group, Machine

    DMA = Any  # the stubs lack its registers
    Fields = Any  # and `rp2`'s form of a program is private

groups: "list[Group]" = []  # those that are open


def claim(group: "Group", program: "Program", number: "int | None", channel: "int | None") -> None:
    assembled = [_assemble(program, machine.pins) for machine in group.machines]
    blocks = _count_blocks(assembled[0], program)
    if number is not None and number >= 4 * blocks:
        raise ValueError(
            f"state_machine={number}: use 0 to {4 * blocks - 1}."
            " Those from 8 up need an RP2350 and MicroPython 1.26 or later"
        )
    _claim_channels(group, channel)
    for block in range(blocks) if number is None else (number // 4,):
        numbers = _load(group, block, assembled) and _choose(block, len(assembled), number)
        if numbers:
            for index, machine in enumerate(group.machines):
                _start(machine, numbers[index], program, assembled[index])
            return
        unload(group)
    if number is not None:
        raise ValueError(
            f"state_machine={number} is missing, in use or out of program space:"
            " use another, or leave it out"
        )
    raise RuntimeError(
        f"no PIO block has {len(assembled)} free state machine(s) and room for"
        + f" {len(program.words)} instructions: deinit() another display"
        + (". On an RP2350, MicroPython 1.26 adds a third block" if blocks < 3 else "")
    )


def unload(group: "Group") -> None:
    if group.block is not None and not _sharer(group, group.block):
        group.block = rp2.PIO(group.block).remove_program(group.loaded)  # None, in one step
    group.block = None


def pack_ctrl(dma: "DMA", enable: bool, chain_to: int) -> int:
    """Spells out chain and ring, whose defaults are corrupt on the RP2350 before version 1.26."""
    return dma.pack_ctrl(
        enable=enable, chain_to=chain_to, inc_write=False, ring_size=0, ring_sel=False
    )


def _count_blocks(fields: "Fields", program: "Program") -> int:
    """The PIO blocks that `rp2` can load a program into.

    Its form of a program is private: a list of the words, their offset in each block or -1, and
    then settings. Before 1.26 an RP2350's third block has no offset, and overwrites a setting.
    """
    blocks = 0
    if isinstance(fields, list) and len(fields) > 3 and _same_words(fields[0], program.words):
        blocks = 3 if fields[1:4] == [-1] * 3 else 2 if fields[1:3] == [-1] * 2 else 0
    if not blocks:
        raise _unknown_form()
    return blocks


def _same_words(found: object, words: "list[int]") -> bool:
    return isinstance(found, array) and list(found) == words


def _unknown_form() -> RuntimeError:
    return RuntimeError(
        f"MicroPython {os.uname().release} keeps PIO programs in a form that this ledchain does"
        " not know: update ledchain, or use MicroPython 1.25 to 1.28"
    )


def _claim_channels(group: "Group", channel: "int | None") -> None:
    # All the free ones, briefly. Before MicroPython 1.27 a channel runs on after a soft reset, and
    # would feed a new state machine; and `DMA()` cannot be told which one to take.
    try:
        for index in range(len(group.channels)):
            group.channels[index] = rp2.DMA()
    except OSError:
        pass
    group.starve()
    free = [dma for dma in group.channels if dma]
    if channel is not None:
        numbers = [dma.channel for dma in free]
        if channel not in numbers:
            raise ValueError(f"dma_channel={channel!r} is not free: use one of {numbers}")
        free.insert(0, free.pop(numbers.index(channel)))
    count = (2 if group.looping else 1) * len(group.machines)
    if len(free) < count:
        raise RuntimeError(f"fewer than {count} free DMA channel(s): deinit() another display")
    group.release_channels(free[:count])
    for machine in group.machines:
        machine.data = free.pop(0)
        machine.control = free.pop(0) if group.looping else None


def _sharer(group: "Group", block: int) -> "Group | None":
    """Another group that has the same program in `block`."""
    for other in groups:
        if other is not group and other.block == block and other.words == group.words:
            return other
    return None


def _load(group: "Group", block: int, assembled: "list[Fields]") -> bool:
    other = _sharer(group, block)
    loaded = group.loaded = other.loaded if other else assembled[0]
    if not other:
        try:
            group.block = rp2.PIO(block).add_program(loaded) or block  # in one step
        except (OSError, ValueError):
            return False  # full, or no such block
    group.block = block
    # `rp2` would load a copy for each set of pins, unless told where the words already are.
    offset = loaded[1 + block]
    if not 0 <= offset < 32:
        raise _unknown_form()
    for fields in assembled:
        fields[1 + block] = offset
    return True


def _choose(block: int, count: int, number: "int | None") -> "list[int] | None":
    """Free state machines. Asking about one claims it until reset, so this stops at enough."""
    numbers = []
    for index in range(4 * block, 4 * block + 4) if number is None else (number,):
        try:
            if not rp2.StateMachine(index).active():
                numbers.append(index)
        except ValueError:
            pass  # Wi-Fi has it
        if len(numbers) == count:
            return numbers
    return None


def _start(machine: "Machine", number: int, program: "Program", assembled: "Fields") -> None:
    pins, data = machine.pins, machine.data
    sm = machine.sm = rp2.StateMachine(number)
    if pins.gaps:
        for single in gaps.one_by_one(pins):
            fields = _assemble(program, single)
            fields[1 + number // 4] = assembled[1 + number // 4]
            _init(sm, program, single, fields)
        gaps.lengthen(number, pins)
    else:
        _init(sm, program, pins, assembled)
    for instruction in program.init:
        sm.exec(instruction)
    sm.active(1)
    machine.put, machine.tokens, machine.take_token = sm.put, sm.rx_fifo, sm.get
    machine.feeding = data.active
    ctrl = pack_ctrl(data, True, (machine.control or data).channel)
    ctrl = data.pack_ctrl(default=ctrl, size=machine.size, treq_sel=number // 4 * 8 + number % 4)
    data.config(write=sm, ctrl=ctrl)


def _init(sm: rp2.StateMachine, program: "Program", pins: "MachinePins", fields: "Fields") -> None:
    sm.init(
        fields,
        freq=program.hz,
        out_base=Pin(pins.out[0]) if pins.out else None,
        set_base=None if pins.set is None else Pin(pins.set),
        sideset_base=None if pins.side is None else Pin(pins.side),
    )


def _assemble(program: "Program", pins: "MachinePins") -> "Fields":
    """`program` in the form that `rp2` loads."""
    highest = max(pins.out + [pins.set or 0, pins.side or 0])
    if highest > 31:
        raise ValueError(f"GPIO {highest} is beyond the pins that PIO reaches: use 0 to 31")
    idle, levels = program.idle, (rp2.PIO.OUT_LOW, rp2.PIO.OUT_HIGH)
    assemble = rp2.asm_pio(
        out_init=[levels[pins.out_levels >> n & 1] for n in range(len(pins.out))] or None,
        set_init=None if pins.set is None else levels[0],
        sideset_init=None if idle is None else levels[idle],
        out_shiftdir=rp2.PIO.SHIFT_LEFT if program.pull_bits == 8 else rp2.PIO.SHIFT_RIGHT,
        autopull=True,
        pull_thresh=program.pull_bits,
    )
    return assemble(_Listing(program))


class _Listing:
    """Stands in for the function that `asm_pio` decorates.

    It swaps that function's globals for its own words. If memory ran out meanwhile, a real
    function's module would be left without them.
    """

    def __init__(self, program: "Program") -> None:
        self.__globals__, self._program = {}, program

    def __call__(self) -> None:
        program, names = self._program, self.__globals__
        for index, word in enumerate(program.words):
            if index == program.wrap_target:
                names["wrap_target"]()
            names["word"](word)
