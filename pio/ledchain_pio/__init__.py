"""PIO programs, and the state machines and DMA channels that run them. Internal to ledchain.

`Program` has just enough of the instruction set, so that both runtimes load the same words.
"""

# Sources and destinations
PINS, X, Y, NULL, ISR = 0, 1, 2, 3, 6
INVERTED = 8  # added to a source
# Conditions
ALWAYS, X_DEC, Y_ZERO, Y_DEC = 0, 2, 3, 4


class Program:
    """Instruction words, and how a state machine runs them at `hz` ticks a second.

    Each method appends one instruction, which lasts `ticks`. Unless `idle` is None, each also
    sets one pin to `side`, or else to `idle`. A jump goes to a position read from `here`.
    The FIFO is pulled by itself after `pull_bits`: bytes go out high bit first, and words low
    bit first.
    """

    def __init__(self, hz: int, pull_bits: int, idle: "int | None" = None) -> None:
        self.words: "list[int]" = []
        self.hz = hz
        self.pull_bits = pull_bits
        self.idle = idle
        self.wrap_target = 0
        self.init: "list[int]" = []  # executed once, before the machine starts

    @property
    def here(self) -> int:
        return len(self.words)

    def jmp(self, condition: int, target: int, ticks: int = 1, side: "int | None" = None) -> None:
        self._add(condition << 5 | target, ticks, side)

    def wait_flag(self, flag: int, ticks: int = 1, side: "int | None" = None) -> None:
        self._add(0x20C0 | flag, ticks, side)

    def out(self, destination: int, bits: int, ticks: int = 1, side: "int | None" = None) -> None:
        self._add(0x6000 | destination << 5 | bits & 31, ticks, side)

    def push(self) -> None:
        self._add(0x8000)

    def mov(self, destination: int, source: int, ticks: int = 1, side: "int | None" = None) -> None:
        self._add(0xA000 | destination << 5 | source, ticks, side)

    def raise_flag(self, flag: int, ticks: int = 1, side: "int | None" = None) -> None:
        self.init.append(0xC040 | flag)  # an earlier user may have left it up
        self._add(0xC000 | flag, ticks, side)

    def set(self, destination: int, value: int, ticks: int = 1, side: "int | None" = None) -> None:
        if not 0 <= value < 32:
            raise ValueError(f"PIO cannot set {value}: use 0 to 31")
        self._add(0xE000 | destination << 5 | value, ticks, side)

    def _add(self, word: int, ticks: int = 1, side: "int | None" = None) -> None:
        if self.idle is not None:
            # Side-set is optional, or the jump with which firmware starts a machine would drive 0.
            word |= 0x1000 | (self.idle if side is None else side) << 11
        if not 0 < ticks <= (32 if self.idle is None else 8):
            raise ValueError(f"a PIO instruction cannot last {ticks} ticks")
        self.words.append(word | (ticks - 1) << 8)


class MachinePins:
    """The pins of one state machine, as GPIO numbers.

    `out_levels` has a bit for the first level of each of the consecutive `out` pins. The `set`
    pin starts low and the `side` pin at the program's idle level. `gaps` has a bit for each of
    the `out` pins that must not be driven.
    """

    gaps = 0

    def __init__(
        self,
        out: "list[int]",
        out_levels: int = 0,
        set: "int | None" = None,
        side: "int | None" = None,
    ) -> None:
        self.out = out
        self.out_levels = out_levels
        self.set = set
        self.side = side
