"""Which signal of a capture is on which input."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ledchain.chips import OneWire
from ledchain_cli._chip_names import Chip
from ledchain_mocks.vcd import Replay

_LISTS = ("data", "address", "rows")


@dataclass(frozen=True)
class Request:
    path: Path
    chip: Chip
    signals: Mapping[str, str]  # by option, as typed
    invert: str | None
    count: int | None
    order: str | None
    sample_rate: float | None
    until_ns: float
    png: Path | None


class Probes:
    """Connects a replay, and notes which signals move."""

    def __init__(self, replay: Replay, request: Request) -> None:
        self.replay = replay
        self._until_ns = request.until_ns
        self._names: list[str] = []
        self._pins: dict[str, list[int]] = {}
        self._moved: set[int] = set()
        inverted = self._split(request.invert) if request.invert else []
        for role in _playing_order(request.chip):
            if (typed := request.signals.get(role)) is not None:
                for name in self._split(typed) if role in _LISTS else [typed]:
                    self._connect(role, name, name in inverted)
        if unused := [name for name in inverted if name not in self._names]:
            raise ValueError(f"--invert {unused[0]}: name a signal that another option has")

    def pins(self, role: str) -> list[int]:
        return self._pins.get(role, [])

    def pin(self, role: str) -> int | None:
        return next(iter(self.pins(role)), None)

    def name(self, pin: int) -> str:
        return self._names[pin]

    def still(self, role: str) -> list[int]:
        """The pins that have not moved."""
        return [pin for pin in self.pins(role) if pin not in self._moved]

    def never_moves(self, role: str) -> str:
        names = [repr(self._names[pin]) for pin in self.still(role)]
        return f"{', '.join(names)} (--{role}) never move{'s' * (len(names) == 1)}"

    def play(self, progress: Callable[[int], None] | None = None) -> None:
        for pin in range(len(self._names)):
            self._note_first_edge(pin)
        self.replay.run(progress, until_ns=self._until_ns, by_pin=True)

    def _split(self, typed: str) -> Sequence[str]:
        if typed in self.replay.signals:
            return [typed]
        return [name.strip() for name in typed.split(",")]

    def _connect(self, role: str, name: str, inverted: bool) -> None:
        self.replay.connect(name, len(self._names), inverted=inverted)
        self._pins.setdefault(role, []).append(len(self._names))
        self._names.append(name)

    def _note_first_edge(self, pin: int) -> None:
        def on_edge(time_ns: float, level: int) -> None:
            self._moved.add(pin)
            self.replay.wires.unwatch(pin, on_edge)

        self.replay.wires.watch(pin, on_edge)


def _playing_order(chip: Chip) -> list[str]:
    """Of two edges in one sample, either may be first. This order meets the kinder limit."""
    if isinstance(chip, OneWire):
        return ["data", "backup"]
    is_before_clock = {
        "latch": chip.latch_hold_ns <= chip.latch_setup_ns,
        "data": chip.setup_ns <= chip.hold_ns,
    }
    before = [role for role, is_before in is_before_clock.items() if is_before]
    after = [role for role in is_before_clock if role not in before]
    return ["enable", "address", "rows", *before, "clock", *after]
