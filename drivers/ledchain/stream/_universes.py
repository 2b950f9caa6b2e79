"""What E1.31 and Art-Net share: a display as a run of DMX universes."""

from ledchain._base import checks
from ledchain.stream._datagrams import DatagramSource
from ledchain.stream._frame import BURST_MS, Frame
from ledchain.stream._sequence import Sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain.stream._output import Output
    from ledchain.stream._types import Bytes

_MOST_BEHIND = 19  # by E1.31, a number further back is a sender that has started again


class UniverseSource(DatagramSource):
    _HIGHEST_UNIVERSE = 0

    def __init__(
        self, universe: int, channels: int, start_channel: int, address: str, port: int
    ) -> None:
        DatagramSource.__init__(self, address, port)
        self._first = universe
        self._channels = checks.whole("channels", channels, 1, 512)
        self._skipped = checks.whole("start_channel", start_channel, 1, self._channels) - 1

    def _prepare(self, output: "Output") -> int:
        channels = self._skipped + output.count * output.pixel_size
        self._count = count = (channels - 1) // self._channels + 1
        most = self._HIGHEST_UNIVERSE - count + 1
        if self._first > most:
            raise ValueError(f"universe={self._first}: use {most} or less, to fit {count} of them")
        self._frame = Frame(output, count, BURST_MS)
        self._sequences = [Sequence(256, _MOST_BEHIND) for _ in range(count)]
        return count

    def _take_levels(
        self, index: int, number: "int | None", data: "Bytes", at: int, end: int, now: int
    ) -> None:
        """`index` counts from the display's first universe, and `number` is of its sequence."""
        frame, sequence = self._frame, self._sequences[index]
        start = index * self._channels - self._skipped
        stop = start + self._channels if index + 1 < self._count else frame.size
        if start < 0:
            at, start = at - start, 0
        span = stop - start
        count = span if span < end - at else end - at
        if count <= 0:
            self._counters.outside += 1
        elif number is None or sequence.admits(
            number, number == sequence.last and frame.holds(start, data, at, count), now
        ):
            frame.write(index, start, span, data, at, count, now)
        else:
            self._counters.late += 1
