"""What the programs need of a runtime and of a chip. Only type checkers read this file."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeAlias

from ledchain_pio import MachinePins, Program

Buffer: TypeAlias = bytearray | memoryview

class Backend(Protocol):
    """`ledchain_pio.micropython` or `ledchain_pio.circuitpython`."""

    @property
    def groups(self) -> Sequence[Group]:
        """Those that are open."""
    @property
    def Group(
        self,
    ) -> Callable[[Program, list[MachinePins], int | None, int | None, bool], Group]: ...

class Group(Protocol):
    """State machines of one PIO block that run one program."""

    words: list[int]
    @property
    def machines(self) -> Sequence[Machine]: ...
    def open(self) -> None: ...
    def starve(self) -> None: ...
    def close(self) -> None:
        """Free whatever was claimed, however far `open` got."""

class Machine(Protocol):
    @property
    def put(self) -> Callable[[int], object]: ...
    @property
    def tokens(self) -> Callable[[], int]:
        """Counts the words that the program has pushed."""
    @property
    def take_token(self) -> Callable[[], object]: ...
    @property
    def feeding(self) -> Callable[[], bool]: ...
    def feed(self, buffer: Buffer) -> None: ...

class Loop(Protocol):
    def play(self, which: int) -> None:
        """Repeat that buffer from the end of this pass."""
    def pending(self) -> bool:
        """Whether the buffer before the last `play` is still in use."""
    def close(self) -> None: ...

class StartUp(Protocol):
    """Work on a panel's pins before PIO has them, and after."""

    def start(self) -> None: ...
    def stop(self) -> None: ...

class Clock(Protocol):
    def ticks_us(self) -> int: ...
    def sleep_us(self, microseconds: int, /) -> None: ...

class Chip(Protocol):
    """A shift register's least times, in ns, and how long it takes to go dark."""

    setup_ns: int
    latch_ns: int
    latch_setup_ns: int
    latch_hold_ns: int
    enable_ns: int
    off_ns: int
