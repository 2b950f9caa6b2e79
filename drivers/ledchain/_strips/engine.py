"""Encodes a strip's frames and fits its pulses, for its senders."""

import gc

from ledchain._base.colour import CHANNELS
from ledchain._base.late import late
from ledchain._core.pins import consecutive
from ledchain._encode import Encoder, channel_scales
from ledchain.chips import OneWire
from ledchain_pio import one_wire
from ledchain_pio.one_wire import LONGEST, SHORTEST_LOW, TICK_HZ

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ledchain._core.light import LightSettings
    from ledchain._types import Buffer, Facts, Gpio, Sender
    from ledchain.chips import TwoWire
    from ledchain_pio._types import Backend

    Pulse = int | tuple[int, int]

_SMALL_FRAME, _HEAP_TO_LEAVE = 8192, 64_000  # bytes
_JITTER_NS = 10  # a fractional divider moves edges by up to a cycle


class StripEngine:
    """One frame goes out while the other is encoded. `use` gives it a way out.

    Where heap is short, the two are one, and encoding waits until the wire is idle.
    A frame is `length` bytes: on one lane, each pixel's levels in the chip's order.
    """

    def __init__(
        self,
        canvas: "Buffer",
        chip: "OneWire | TwoWire",
        order: str,
        data: "list[Gpio]",
        backup: "Gpio | None",
    ) -> None:
        self._chip, self._order, self._data, self._backup = chip, order, data, backup
        self._lanes = lanes = len(data) or 1
        count = len(canvas) // 4 // lanes
        self.patience_ms = 100 + count // 5
        self._lead = 0 if backup is None else len(order)  # the pixel that a chip on BIN drops
        step = 1 if lanes == 1 else 16 if lanes > 8 else 8  # bytes of a frame for each level
        self.length = (self._lead + count * len(order)) * step
        frame = bytearray(self.length)
        levels = self._frames = [frame, bytearray(self.length) if _can_spare(frame) else frame]
        self._interleaver = None if lanes == 1 else late.wire_kernels.Lanes(levels, lanes)
        if not self._interleaver:
            runs = _runs(order, count, [self._lead], 1)
        elif self._interleaver.levels:
            levels, runs = [self._interleaver.levels], _runs(order, count * lanes, [0], 1)
        else:
            runs = _runs(order, count, _places(lanes, step), step)
        self._encoder = Encoder(canvas, levels, runs)
        self._each_own = len(levels) - 1  # 1 if each frame has levels of its own, or else 0
        self._feeds: "list[tuple[Sender, Sequence[Buffer]]]" = []  # and its view of each frame
        self._turn = 0

    def use(self, sender: "Sender", skip: int = 0) -> None:
        """Hand each frame, less its first `skip` bytes, to `sender`."""
        frames = [memoryview(frame)[skip:] for frame in self._frames] if skip else self._frames
        self._feeds.append((sender, frames))

    def use_pio(
        self, backend: "Backend", number: "int | None", channel: "int | None", invert: bool = False
    ) -> None:
        assert isinstance(self._chip, OneWire)
        zero, one, period = pio_pulses(self._chip)
        code = one_wire.program(self._lanes, zero, one, period, self._chip.reset_us, invert)
        if self._data:
            gpios = consecutive("data", self._data)
            length = self.length - self._lead
            self.use(
                one_wire.sender(backend, code, gpios, length, number, channel, invert), self._lead
            )
            number = channel = None
        if self._backup is not None:  # second, so that a chip never hears BIN with DIN silent
            gpios = [int(self._backup)]
            self.use(one_wire.sender(backend, code, gpios, self.length, number, channel, invert))

    def relight(self, light: "LightSettings") -> None:
        limit = light.max_milliamps
        budget = None if limit is None else int(limit * 255 / self._chip.milliamps)
        scales = channel_scales(light.brightness, light.white_balance)
        self._encoder.configure(light.gamma, scales, budget, bool(light.dither))

    def open(self, settle: "Callable[[], None]") -> None:
        self._settle = settle
        for sender, _ in self._feeds:
            sender.open()
        self._start_dark()

    def _start_dark(self) -> None:
        self._settle()
        self.send()  # zeros: the pixels still hold whatever they were last sent

    def read_from(self, canvas: "Buffer") -> None:
        self._encoder.read_from(canvas)

    def encode(self) -> None:
        spare = 1 - self._turn
        if self._frames[0] is self._frames[1]:
            self._settle()
        self._encoder.encode(spare & self._each_own)
        if self._interleaver:
            self._interleaver.run(spare)

    def send(self) -> None:
        self._turn ^= 1
        for sender, frames in self._feeds:
            sender.send(frames[self._turn])

    def busy(self) -> bool:
        for sender, _ in self._feeds:  # noqa: SIM110 - a generator would allocate
            if sender.busy():
                return True
        return False

    def milliamps(self) -> float:
        return self._encoder.total(self._turn & self._each_own) * self._chip.milliamps / 255

    def pause(self) -> bool:
        return True in [sender.pause() for sender, _ in self._feeds]

    def retime(self, light: "LightSettings") -> None:
        for sender, _ in self._feeds:
            sender.retime()

    def close(self) -> None:
        for sender, _ in self._feeds:
            sender.close()

    def describe(self) -> "Facts":
        facts: "Facts" = {
            "kind": "strip",
            "chip": self._chip,
            "order": self._order,
            "data": self._data,
            "backup": self._backup,
            "spi": None,
            "invert_data": False,
        }
        for sender, _ in self._feeds:
            facts.update(sender.describe())
        return facts


def _can_spare(frame: bytearray) -> bool:
    """Whether a second frame would leave the program some heap, or is too small to matter."""
    if len(frame) <= _SMALL_FRAME or not hasattr(gc, "mem_free"):
        return True
    gc.collect()
    return gc.mem_free() > len(frame) + _HEAP_TO_LEAVE  # pyright: ignore[reportAttributeAccessIssue]


def fit(chip: "OneWire", tick_ns: float, period: int) -> "tuple[float, int, int]":
    """(margin in ns, ticks high for a 0, ticks high for a 1), with the widest margin there is.

    The margin is negative if a bit of `period` ticks cannot meet the chip's windows.
    """

    def best(high: "tuple[int, int]", low: "tuple[int, int]") -> "tuple[float, int]":
        # The high time must suit its own window, and leave a low time that suits the other.
        least = max(high[0], period * tick_ns - low[1])
        most = min(high[1], period * tick_ns - low[0])
        ticks = max(1, min(period - 1, int((least + most) / 2 / tick_ns + 0.5)))
        return min(ticks * tick_ns - least, most - ticks * tick_ns), ticks

    zero_margin, zero = best(chip.t0h, chip.t0l)
    one_margin, one = best(chip.t1h, chip.t1l)
    return min(zero_margin, one_margin), zero, one


def pio_pulses(chip: "OneWire") -> "tuple[Pulse, Pulse, int]":
    """A 0 and a 1 in ticks of PIO, and the length of the longer.

    If the chip lets them last equally long, at 800 kbps or near it, each is its high time alone.
    If not, each is its high time and its low time.
    """
    tick_ns = 1e9 / TICK_HZ
    for period in range(20, 45):
        margin, zero, one = fit(chip, tick_ns, period)
        if margin >= _JITTER_NS and zero < one < period - 2:
            return zero, one, period
    ticks = []
    for name, least in (("t0h", 1), ("t0l", SHORTEST_LOW), ("t1h", 1), ("t1l", SHORTEST_LOW)):
        low, high = getattr(chip, name)
        ticks.append(max(least, min(LONGEST, int((low + high) / 2 / tick_ns + 0.5))))
        if not low + _JITTER_NS <= ticks[-1] * tick_ns <= high - _JITTER_NS:
            raise ValueError(
                f"chip={chip!r} has {name}={(low, high)}: use a window at least 85 ns wide,"
                + f" between {int(least * tick_ns)} and {int(LONGEST * tick_ns)} ns"
            )
    return (ticks[0], ticks[1]), (ticks[2], ticks[3]), max(sum(ticks[:2]), sum(ticks[2:]))


def _places(lanes: int, step: int) -> "list[int]":
    """Where each lane's first level goes, for a kernel that interleaves a frame in place."""
    return [(7 - lane % 8) * step // 8 + lane // 8 for lane in range(lanes)]


def _runs(order: str, count: int, starts: "list[int]", step: int) -> "list[tuple[int, ...]]":
    """From rows of `count` pixels, to levels that begin at `starts` and lie `step` apart."""
    runs = []
    for row, start in enumerate(starts):
        for place, letter in enumerate(order):
            channel = CHANNELS.index(letter)
            source, to = 4 * count * row + channel, start + place * step
            runs.append((channel, count, source, 4, to, len(order) * step, 1, 0, 0))
    return runs
