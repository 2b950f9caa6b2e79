"""`rp2.PIO` and `rp2.StateMachine`."""

import errno
from array import array
from typing import Any, ClassVar

from ledchain_mocks._micropython import assembler
from ledchain_mocks._micropython.assembler import FIRST_OFFSET, pin_states
from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.bus import WORD
from ledchain_mocks._soc.pio import Block, Machine
from ledchain_mocks._soc.pio_config import WORDS, Config
from ledchain_mocks._stand_in import OnBoard, as_buffer, as_int, os_error, timed

_SLOWEST = 65536 * 256


def _check_program(soc: SoC, program: Any) -> None:
    fields = 9 if soc.version >= (1, 26) else 8
    if not isinstance(program, list | tuple):
        raise TypeError(f"object '{type(program).__name__}' isn't a tuple or list")
    if len(program) != fields:
        raise ValueError(f"requested length {fields} but object has length {len(program)}")


class Resources:
    """The state machines and instruction words that MicroPython took, as against the radio."""

    def __init__(self, soc: SoC) -> None:
        self._machines: set[Machine] = set()
        self._words = dict.fromkeys(soc.blocks, 0)

    def claim(self, machine: Machine) -> None:
        if machine.claimed and machine not in self._machines:
            raise ValueError("StateMachine claimed by external resource")
        machine.claimed = True
        self._machines.add(machine)

    def load(self, block: Block, program: list[Any]) -> None:
        before = block.used
        offset = block.load(program[assembler.WORDS])
        if offset is None:
            raise os_error(errno.ENOMEM)
        self._words[block] |= block.used & ~before
        program[FIRST_OFFSET + block.index] = offset

    def unload(self, block: Block, offset: int, length: int) -> None:
        block.unload(offset, length)
        self._words[block] &= block.used

    def reset(self) -> None:
        for machine in self._machines:
            machine.stop()
            machine.claimed = False
        self._machines.clear()
        for block, words in self._words.items():
            block.used &= ~words
            self._words[block] = 0


class StateMachine(OnBoard):
    _instances: ClassVar[dict[int, "StateMachine"]]
    _resources: ClassVar[Resources]
    _pin: ClassVar[type[Pin]]
    _machine: Machine

    def __new__(cls, id: int, /, *args: object, **kwargs: object) -> "StateMachine":
        if not 0 <= as_int(id) < len(cls._soc.machines):
            raise ValueError("invalid StateMachine")
        cls._resources.claim(cls._soc.machines[id])
        if id not in cls._instances:
            cls._instances[id] = super().__new__(cls)
            cls._instances[id]._machine = cls._soc.machines[id]
        return cls._instances[id]

    def __init__(self, id: int, /, *args: Any, **kwargs: Any) -> None:
        if args or kwargs:
            self.init(*args, **kwargs)

    @timed
    def init(
        self,
        prog: list[Any],
        freq: int = -1,
        *,
        in_base: object = None,
        out_base: object = None,
        set_base: object = None,
        jmp_pin: object = None,
        sideset_base: object = None,
        in_shiftdir: int | None = None,
        out_shiftdir: int | None = None,
        push_thresh: int | None = None,
        pull_thresh: int | None = None,
    ) -> None:
        _check_program(self._soc, prog)
        block = self._machine.block
        if prog[FIRST_OFFSET + block.index] < 0:
            self._resources.load(block, prog)
        div256 = 256 if as_int(freq) < 0 else self._soc.hz * 256 // freq if freq else _SLOWEST
        if not 256 <= div256 <= _SLOWEST:
            raise ValueError("freq out of range")
        shifting = prog[assembler.SHIFT_CONTROL]
        overrides = (in_shiftdir, 18, 1), (out_shiftdir, 19, 1), (push_thresh, 20, 31)
        for value, shift, mask in overrides:
            if value is not None:
                shifting = shifting & ~(mask << shift) | (as_int(value) & mask) << shift
        if pull_thresh is not None:  # unmasked up to 1.28, so 32 joins the FIFOs
            shifting = shifting & ~(31 << 25) | as_int(pull_thresh) << 25
        groups = (
            self._group("out", out_base, prog[assembler.OUT_INIT]),
            self._group("set", set_base, prog[assembler.SET_INIT]),
            self._group("sideset", sideset_base, prog[assembler.SIDESET_INIT]),
        )
        self._machine.init(
            Config(
                prog[FIRST_OFFSET + block.index] % WORDS,
                div256,
                prog[assembler.EXEC_CONTROL],
                shifting,
                out_pins=groups[0][0],
                set_pins=groups[1][0],
                sideset_pins=groups[2][0],
                in_base=0 if in_base is None else self._pin._gpio(in_base),
                jmp_pin=0 if jmp_pin is None else self._pin._gpio(jmp_pin),
            )
        )
        for pins, states in groups:
            for pin, state in zip(pins, states, strict=True):
                block.preset_pin(pin, state & 1, state >> 1)
                self._soc.gpio.select(pin, block)

    def active(self, value: object = None, /) -> bool:
        if value is None:
            self._soc.clock.poll()
        else:
            self._soc.clock.spend()
            (self._machine.start if value else self._machine.stop)()
        return self._machine.running

    @timed
    def restart(self) -> None:
        self._machine.restart()

    @timed
    def exec(self, instr: int | str, /) -> None:
        config = self._machine.config
        if isinstance(instr, str):
            instr = assembler.asm_pio_encode(instr, config.sideset_bits, config.side_optional)
        self._machine.execute(as_int(instr))

    @timed
    def put(self, value: Any, shift: int = 0, /) -> None:
        machine = self._machine
        try:
            items = as_buffer(value)
        except TypeError:
            items = memoryview(array("I", [as_int(value) & WORD]))
        if items.format not in "BHI":
            raise ValueError("unsupported buffer type")
        words = array("I", (item << shift & WORD for item in items))
        if machine.bypass:
            machine.feed(words.tobytes(), 4, False)
            if len(words) > machine.tx_depth:
                machine.wait_for_bypass()
        else:
            self._soc.put_hook(machine, len(words))
            for word in words:
                machine.put(word)
            self._soc.put_hook(machine, 0)

    @timed
    def get(self, buffer: Any = None, shift: int = 0, /) -> Any:
        if buffer is None:
            return self._machine.get() >> shift
        view = as_buffer(buffer, writable=True)
        code: Any = view.format.upper()
        if code not in "BHI":
            raise ValueError("unsupported buffer type")
        items = view.cast("B").cast(code)
        for index in range(len(items)):
            items[index] = self._machine.get() >> shift & (1 << 8 * items.itemsize) - 1
        return buffer

    def rx_fifo(self) -> int:
        self._soc.clock.poll()
        return self._machine.rx_level

    def tx_fifo(self) -> int:
        self._soc.clock.poll()
        return self._machine.tx_level

    def __repr__(self) -> str:
        return f"StateMachine({self._machine.id})"

    def _group(self, name: str, base: object, init: object) -> tuple[range, tuple[int, ...]]:
        if base is None:
            return range(0), ()
        first, states = self._pin._gpio(base), pin_states(init)
        if not 0 <= first - self._machine.block.gpio_base < 32:
            raise ValueError(f"{name}_base not within gpio_base range")
        return range(first, first + len(states)), states


class PIO(OnBoard):
    IN_LOW, IN_HIGH, OUT_LOW, OUT_HIGH = range(4)
    SHIFT_LEFT, SHIFT_RIGHT = range(2)
    JOIN_NONE, JOIN_TX, JOIN_RX = range(3)

    _instances: ClassVar[dict[int, "PIO"]]
    _resources: ClassVar[Resources]
    _state_machine: ClassVar[type[StateMachine]]
    _pin: ClassVar[type[Pin]]
    _block: Block

    def __new__(cls, id: int, /) -> "PIO":
        if not 0 <= as_int(id) < len(cls._soc.blocks):
            raise ValueError("invalid PIO")
        if id not in cls._instances:
            cls._instances[id] = super().__new__(cls)
            cls._instances[id]._block = cls._soc.blocks[id]
        return cls._instances[id]

    @timed
    def add_program(self, program: list[Any], /) -> None:
        _check_program(self._soc, program)
        self._resources.load(self._block, program)

    @timed
    def remove_program(self, program: list[Any] | None = None, /) -> None:
        if program is None:
            self._resources.unload(self._block, 0, WORDS)
            return
        _check_program(self._soc, program)
        field = FIRST_OFFSET + self._block.index
        if program[field] >= 0:  # the firmware does not notice a second removal either
            self._resources.unload(self._block, program[field], len(program[assembler.WORDS]))
            program[field] = -1

    def state_machine(self, id: int, /, *args: Any, **kwargs: Any) -> StateMachine:
        if not 0 <= as_int(id) < 4:
            raise ValueError("invalid StateMachine")
        return self._state_machine(4 * self._block.index + id, *args, **kwargs)

    def __repr__(self) -> str:
        return f"PIO({self._block.index})"


class PIOWithBase(PIO):
    """An RP2350's block, which reaches 32 pins from GPIO 0 or from GPIO 16."""

    @timed
    def gpio_base(self, base: object = None, /) -> Pin:
        if base is not None:
            if self._pin._gpio(base) not in (0, 16):
                raise ValueError("invalid GPIO base")
            if self._block.used:
                raise os_error(errno.EINVAL)
            self._block.gpio_base = self._pin._gpio(base)
        return self._pin(self._block.gpio_base)
