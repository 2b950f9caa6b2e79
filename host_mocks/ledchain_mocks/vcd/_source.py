"""What every kind of capture file gives a replay."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

END = -1  # in place of a pin, with the time at which the capture ends
LATEST_NS = 1e18

Change = tuple[float, int, int | None]  # a time in ns, a pin, and its level or None if undriven
Progress = Callable[[int], None]


class VcdError(ValueError):
    """The file is damaged, is no capture, or lacks what was asked for."""


@dataclass(frozen=True)
class Signal:
    name: str
    path: str  # which tells two of one name apart, as in "board.GP2"
    code: str
    width: str = "1"


class Source(ABC):
    """An open file that has been read as far as its opening levels."""

    signals: list[Signal]
    tick_ns: float  # the unit of its timestamps
    sample_rate: float | None = None  # if the file states it
    first_ticks: list[int]  # some timestamps, from which to infer that
    start_ns: float = 0.0
    opening: dict[str, int | None]  # by code

    @abstractmethod
    def changes(self, pins: Mapping[str, int], progress: Progress | None) -> Iterator[Change]:
        """Those of the signals with these codes, in time order, and then `END`."""
