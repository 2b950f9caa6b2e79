"""`rp2.asm_pio`: runs a function written in PIO assembly, and encodes what it lists."""

import builtins
from array import array
from collections.abc import Callable
from types import FunctionType
from typing import Any

from ledchain_mocks._soc.pio_config import exec_control, shift_control

# A program is a list. Between WORDS and EXEC_CONTROL lies its offset in each PIO block, or -1.
WORDS, FIRST_OFFSET = 0, 1
EXEC_CONTROL, SHIFT_CONTROL, OUT_INIT, SET_INIT, SIDESET_INIT = range(-5, 0)

_JMP, _WAIT, _IN, _OUT, _PUSH_PULL, _MOV, _IRQ, _SET = range(8)
_EXEC = 8  # encoded differently by `out` and `mov`
_BLOCK, _NOBLOCK = 0x21, 0x01
_OPERANDS = {
    **dict(gpio=0, pins=0, x=1, y=2, null=3, pindirs=4, pc=5, status=5, isr=6, osr=7, exec=_EXEC),
    **dict(not_x=1, x_dec=2, not_y=3, y_dec=4, x_not_y=5, pin=6, not_osre=7),
    **dict(block=_BLOCK, noblock=_NOBLOCK, iffull=0x40, ifempty=0x40, clear=0x40),
    "invert": lambda source: source | 0x08,
    "reverse": lambda source: source | 0x10,
    "rel": lambda index: index | 0x10,
}


class PIOASMError(Exception):
    pass


class _Instruction:
    def __init__(self, word: int, target: object = None) -> None:
        self.sideset: int | None = None
        self._word = word
        self._target = target
        self._delay = 0

    def side(self, value: int) -> "_Instruction":
        self.sideset = value
        return self

    def delay(self, cycles: int) -> "_Instruction":
        self._delay = cycles
        return self

    __getitem__ = delay

    def encode(self, labels: dict[object, int], sideset_bits: int, optional: bool) -> int:
        word = self._word | self._delay << 8
        if self._target is not None:
            if self._target not in labels:
                raise PIOASMError(f"unknown label {self._target}")
            word |= labels[self._target]
        if self._delay > 31 >> sideset_bits:
            raise PIOASMError("delay too large")
        if self.sideset is not None:
            if not sideset_bits:
                raise PIOASMError("no sideset")
            if self.sideset >> sideset_bits:
                raise PIOASMError("sideset too large")
            word |= optional << 12 | self.sideset << 13 - sideset_bits
        return word


def _bit_count(count: int) -> int:
    if not 0 < count <= 32:
        raise PIOASMError(f"invalid bit count {count}")
    return count % 32


class _Listing:
    """Each public method is a word of the assembly language."""

    def __init__(self) -> None:
        self._instructions: list[_Instruction] = []
        self._labels: dict[object, int] = {}
        self._wrap_target = 0
        self._wrap: int | None = None

    def wrap_target(self) -> None:
        self._wrap_target = len(self._instructions)

    def wrap(self) -> None:
        self._wrap = len(self._instructions) - 1

    def label(self, name: object) -> None:
        if name in self._labels:
            raise PIOASMError(f"duplicate label {name}")
        self._labels[name] = len(self._instructions)

    def word(self, instr: int, label: object = None) -> _Instruction:
        self._instructions.append(_Instruction(instr, label))
        return self._instructions[-1]

    def nop(self) -> _Instruction:
        return self.mov(2, 2)

    def jmp(self, cond: Any, label: object = None) -> _Instruction:
        if label is None:
            cond, label = 0, cond
        return self.word(_JMP << 13 | cond << 5, label)

    def wait(self, polarity: int, src: object, index: int) -> _Instruction:
        source = 0 if src == _OPERANDS["gpio"] else 1 if src == _OPERANDS["pin"] else 2
        return self._emit(_WAIT, polarity << 2 | source, index)

    def in_(self, src: int, data: int) -> _Instruction:
        return self._emit(_IN, src, _bit_count(data))

    def out(self, dest: int, data: int) -> _Instruction:
        return self._emit(_OUT, 7 if dest == _EXEC else dest, _bit_count(data))

    def push(self, first: int = 0, second: int = 0) -> _Instruction:
        return self._move_word(0, first | second)

    def pull(self, first: int = 0, second: int = 0) -> _Instruction:
        return self._move_word(4, first | second)

    def mov(self, dest: int, src: int) -> _Instruction:
        return self._emit(_MOV, 4 if dest == _EXEC else dest, src)

    def irq(self, mod: int, index: int | None = None) -> _Instruction:
        if index is None:
            return self._emit(_IRQ, 0, mod)
        return self._emit(_IRQ, mod >> 5 & 3, index)

    def set(self, dest: int, data: int) -> _Instruction:
        return self._emit(_SET, dest, data)

    def _move_word(self, direction: int, flags: int) -> _Instruction:
        if not flags & _NOBLOCK:  # neither `block` nor `noblock` was given
            flags |= _BLOCK
        return self._emit(_PUSH_PULL, direction | flags >> 5 & 3, 0)

    def _emit(self, opcode: int, high: int, low: int) -> _Instruction:
        return self.word(opcode << 13 | high << 5 | low)

    def _namespace(self) -> dict[str, Any]:
        words = {name: getattr(self, name) for name in vars(_Listing) if name[0] != "_"}
        return {"__builtins__": builtins, **_OPERANDS, **words}


def pin_states(init: Any) -> tuple[int, ...]:
    """One `PIO.OUT_LOW` or the like for each pin of a group."""
    return () if init is None else (init,) if isinstance(init, int) else tuple(init)


def asm_pio(
    *,
    out_init: object = None,
    set_init: object = None,
    sideset_init: object = None,
    side_pindir: bool = False,
    in_shiftdir: int = 0,
    out_shiftdir: int = 0,
    autopush: bool = False,
    autopull: bool = False,
    push_thresh: int = 32,
    pull_thresh: int = 32,
    fifo_join: int = 0,
) -> Callable[[FunctionType], list[Any]]:
    def assemble(source: FunctionType) -> list[Any]:
        listing = _Listing()
        # As on a board, the source sees its closure but not its module's globals.
        names = listing._namespace()
        if isinstance(source, FunctionType):
            FunctionType(source.__code__, names, None, source.__defaults__, source.__closure__)()
        else:  # any callable that has globals will do
            source.__globals__.update(names)
            source()
        instructions = listing._instructions
        sideset_pins = len(pin_states(sideset_init))
        optional = sideset_pins > 0 and any(each.sideset is None for each in instructions)
        words = [
            each.encode(listing._labels, sideset_pins + optional, optional) for each in instructions
        ]
        execution = exec_control(
            wrap_target=listing._wrap_target,
            wrap=max(0, len(words) - 1) if listing._wrap is None else listing._wrap,
            side_optional=optional,
            side_pindirs=side_pindir,
        )
        shifting = shift_control(
            join=fifo_join,
            pull_threshold=pull_thresh,
            push_threshold=push_thresh,
            out_right=out_shiftdir,
            in_right=in_shiftdir,
            auto_pull=autopull,
            auto_push=autopush,
        )
        return [
            array("H", words),
            -1,
            -1,
            -1,
            execution,
            shifting,
            out_init,
            set_init,
            sideset_init,
        ]

    return assemble


def asm_pio_for_two_blocks(**options: Any) -> Callable[[FunctionType], list[Any]]:
    """Before 1.26 a program has no offset for a third block, which takes EXEC_CONTROL for one."""

    def assemble(source: FunctionType) -> list[Any]:
        program = asm_pio(**options)(source)
        del program[FIRST_OFFSET + 2]
        return program

    return assemble


def asm_pio_encode(instr: str, sideset_count: int, sideset_opt: bool = False) -> int:
    listing = _Listing()
    exec(instr, listing._namespace() | {"jmp": None})  # the firmware cannot encode a jump either
    if len(listing._instructions) != 1:
        raise PIOASMError("expecting exactly 1 instruction")
    return listing._instructions[0].encode({}, sideset_count, bool(sideset_opt))
