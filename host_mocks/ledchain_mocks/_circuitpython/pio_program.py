"""What `rp2pio` learns from a program's words, and the programs that it refuses."""

from collections.abc import Sequence
from typing import NamedTuple

from ledchain_mocks._stand_in import as_buffer

_JMP, _WAIT, _IN, _OUT, _PUSH_PULL, _MOV, _IRQ, _SET = range(8)
_PINS, _PINDIRS, _ISR, _OSR = 0, 4, 6, 7
_ON_PIN = 6  # a jump's condition


class PinGroups(NamedTuple):
    out_pins: range
    set_pins: range
    in_pins: range
    sideset_pins: range
    jmp_pins: range


def words_of(buffer: object, name: str = "Program") -> list[int]:
    view = as_buffer(buffer)
    if view.nbytes % 2:
        raise ValueError(f"{name} size invalid")
    return view.cast("B").cast("H").tolist()


def _fields(word: int) -> tuple[int, int, int]:
    return word >> 13, word >> 5 & 7, word & 31


def _pin_fault(word: int, pin_groups: PinGroups) -> tuple[str, str] | None:
    """The argument that `word` lacks (or "" if it has too few pins), and what it does."""
    opcode, high, low = _fields(word)
    if opcode == _JMP and high == _ON_PIN and not pin_groups.jmp_pins:
        return "jmp_pin", "jumps on pin"
    if opcode == _WAIT and high & 3 == 0 and not any(low in pins for pins in pin_groups):
        return "", "uses extra pin"
    if opcode == _WAIT and high & 3 == 1:
        if not pin_groups.in_pins:
            return "first_in_pin", "waits based on pin"
        if low >= len(pin_groups.in_pins):
            return "", "waits on input outside of count"
    if opcode == _IN and high == _PINS:
        if not pin_groups.in_pins:
            return "first_in_pin", "shifts in from pin(s)"
        if low > len(pin_groups.in_pins):
            return "", "shifts in more bits than pin count"
    if opcode == _OUT and high in (_PINS, _PINDIRS):
        if not pin_groups.out_pins:
            return "first_out_pin", "shifts out to pin(s)"
        if low > len(pin_groups.out_pins):
            return "", "shifts out more bits than pin count"
    if opcode == _SET and high in (_PINS, _PINDIRS) and not pin_groups.set_pins:
        return "first_set_pin", "sets pin(s)"
    if opcode == _MOV and high == _PINS and not pin_groups.out_pins:
        return "first_out_pin", "writes pin(s)"
    if opcode == _MOV and low & 7 == _PINS and not pin_groups.in_pins:
        return "first_in_pin", "reads pin(s)"
    return None


def check_pins(name: str, words: Sequence[int], pin_groups: PinGroups) -> None:
    for index, word in enumerate(words):
        if fault := _pin_fault(word, pin_groups):
            missing, action = fault
            raise ValueError(f"{f'Missing {missing}. ' if missing else ''}{name}[{index}] {action}")


def fifos_used(words: Sequence[int], auto_pull: bool, auto_push: bool) -> tuple[bool, bool]:
    """Whether the words use the TX FIFO, and the RX FIFO."""
    fields = [_fields(word) for word in words]
    opcodes = {opcode for opcode, _, _ in fields}
    moved_to = {high for opcode, high, _ in fields if opcode == _MOV}
    pulls = {bool(high & 4) for opcode, high, _ in fields if opcode == _PUSH_PULL}
    tx = True in pulls or (auto_pull and _OUT in opcodes)
    rx = False in pulls or (auto_push and _IN in opcodes)
    if _IN in opcodes and not rx and _ISR not in moved_to:
        raise ValueError("Program does IN without loading ISR")
    if _OUT in opcodes and not tx and _OSR not in moved_to:
        raise ValueError("Program does OUT without loading OSR")
    return tx, rx
