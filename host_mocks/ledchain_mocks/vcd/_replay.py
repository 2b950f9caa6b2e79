"""Plays a capture onto wires, as a stream."""

import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf, isclose
from operator import itemgetter

from ledchain_mocks.vcd._dump import Dump
from ledchain_mocks.vcd._sampling import sample_period
from ledchain_mocks.vcd._session import Session
from ledchain_mocks.vcd._source import END, Change, Signal, Source, VcdError
from ledchain_mocks.vcd._table import Table, is_table
from ledchain_mocks.wires import Wires

_MOST_LISTED = 40
_MOST_AT_ONCE = 4096
_ROUND_RATE_TOLERANCE = 5e-4
_BY_PIN = itemgetter(1)


class Replay:
    """An open VCD file, sigrok session or Saleae CSV.

    Connect signals to pins, put models on `wires`, and then run it:

        with Replay("capture.vcd") as replay:
            replay.connect("D0", 2)
            strip = StripModel(replay.wires, chips.WS2818, None, data=2)
            replay.run()

    The levels at the first timestamp are not edges, and x or z releases a pin. `sample_rate`, in
    Hz, is the one given, or else sigrok's note of it, or else `rate_inferred` from the timestamps.
    """

    def __init__(self, path: str | os.PathLike[str], sample_rate: float | None = None) -> None:
        self._path = os.fspath(path)
        self._file = open(path, "rb")  # noqa: SIM115
        self._pins: dict[str, int] = {}
        self._inverted: set[int] = set()
        try:
            self._source = _source(self._file, self._path, sample_rate)
            rate = sample_rate or self._source.sample_rate
            self.rate_inferred = not rate
            self.sample_rate = rate or self._infer_rate()
        except BaseException:
            self.close()
            raise
        self.start_ns = self._now = self._source.start_ns
        self.wires = Wires(lambda: self._now)

    @property
    def signals(self) -> list[str]:
        return [signal.name for signal in self._source.signals]

    @property
    def signal_summary(self) -> str:
        """The first few of `signals`, and how many more there are, for a message."""
        return _listed(self.signals)

    @property
    def resolution_ns(self) -> float:
        """How far the time between two edges may be from the truth."""
        period_ns, tick_ns = 1e9 / self.sample_rate, self._source.tick_ns
        ticks = period_ns / tick_ns
        return period_ns if isclose(ticks, round(ticks)) else period_ns + tick_ns

    def connect(self, name: str, pin: int, *, inverted: bool = False) -> None:
        """Play the signal of this name on `pin`, which takes its opening level now."""
        signal = self._find(name)
        if signal.width != "1":
            raise VcdError(f"signal {name!r} is {signal.width[:9]} bits wide: use a single wire")
        if signal.code in self._pins:
            raise VcdError(f"signal {name!r} is given twice: use one signal for each input")
        self._pins[signal.code] = pin
        if inverted:
            self._inverted.add(pin)
        self._play([(self._now, pin, self._source.opening.get(signal.code))])

    def run(
        self,
        progress: Callable[[int], None] | None = None,
        *,
        until_ns: float = inf,
        by_pin: bool = False,
    ) -> None:
        """Play to the end of the file, calling `progress(bytes_read)` on the way.

        Edges that share a timestamp play as the file lists them or, `by_pin`, lowest pin first.
        """
        changes = self._source.changes(self._pins, progress)
        if by_pin and len(self._pins) > 1:
            changes = _by_pin(changes)
        self._play(changes, until_ns)

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> "Replay":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _infer_rate(self) -> float:
        rate = 1e9 / (sample_period(self._source.first_ticks) * self._source.tick_ns)
        rounded = float(f"{rate:.3g}")  # as analysers' rates are
        return rounded if isclose(rate, rounded, rel_tol=_ROUND_RATE_TOLERANCE) else rate

    def _play(self, changes: Iterable[Change], until_ns: float = inf) -> None:
        drive, inverted = self.wires.drive, self._inverted
        for time_ns, pin, level in changes:
            if time_ns > until_ns:
                self._now = max(self._now, until_ns)
                return
            self._now = time_ns
            if level is not None:
                drive(pin, 1 - level if pin in inverted else level, time_ns)
            elif pin != END:
                self.wires.release(pin, time_ns)

    def _find(self, name: str) -> Signal:
        signals = self._source.signals
        found = [signal for signal in signals if name in (signal.name, signal.path)] or [
            signal for signal in signals if _loosely(name) == _loosely(signal.name)
        ]
        if not found:
            raise VcdError(f"{self._path} has no signal {name!r}. It has {self.signal_summary}")
        if len({signal.code for signal in found}) > 1:
            paths = _listed([signal.path for signal in found])
            raise VcdError(f"more than one signal is called {name!r}: use one of {paths}")
        return found[0]


def _source(file: io.BufferedReader, path: str, sample_rate: float | None) -> Source:
    start = file.peek()
    if start.startswith(b"PK\3\4"):
        return Session(file, path, sample_rate)
    return Table(file, path) if is_table(start) else Dump(file, path)


def _by_pin(changes: Iterator[Change]) -> Iterator[Change]:
    """Most instants have one change, so those take the shortest path."""
    first = next(changes)
    others: list[Change] = []
    for change in changes:
        if change[0] == first[0] and len(others) < _MOST_AT_ONCE:
            others.append(change)
            continue
        if others:
            yield from sorted((first, *others), key=_BY_PIN)
            others.clear()
        else:
            yield first
        first = change
    yield from sorted((first, *others), key=_BY_PIN)


def _loosely(name: str) -> str:
    return name.casefold().replace(" ", "")


def _listed(names: Sequence[str]) -> str:
    text = ", ".join(map(repr, names[:_MOST_LISTED])) or "none"
    return f"{text} and {len(names) - _MOST_LISTED:,} more" if names[_MOST_LISTED:] else text
