"""Finds the strips with a clock wire that other libraries drive, and reads their frames."""

import re
from typing import NamedTuple

import numpy as np

from ledchain_mocks._simulator.leds import Facts, Leds, Light
from ledchain_mocks._simulator.strip import light_of
from ledchain_mocks._soc import Halt
from ledchain_mocks.models._model import Model
from ledchain_mocks.wires import Wires

PAUSE_NS = 500_000  # a WS2801 shows its colour once the clock has rested this long
_EARLY_BITS = 2048  # DotStar frames need no pause between them
_MOST_BITS = 1 << 18
_MILLIAMPS = 20
_START = bytes(4)
_NEXT_START = re.compile(rb"\0{4}(?=[^\0])")
_DOTSTAR_FRAMES = re.compile(rb"(\0{4,}([\xe0-\xff]...)+\xff{0,3})+\0*", re.DOTALL)
_PIXEL_WORDS = re.compile(rb"(?:[\xe0-\xff]...)*", re.DOTALL)
_FULL_LEVEL = 31


class Sighting(NamedTuple):
    """`bursts` are the bits seen so far. The last may still be going on."""

    is_dotstar: bool
    data: int
    clock: int
    since_ns: float
    until_ns: float
    bursts: list[list[int]]


class _Burst(NamedTuple):
    since_ns: float
    samples: list[int]  # every pin's level, at each rise of this one


class ClockedSearch:
    """A strip is two pins that move alone: a latch or a select pin makes it something else."""

    def __init__(self) -> None:
        self.found: list[Sighting] = []
        self._moved_at: dict[int, float] = {}
        self._bursts: dict[int, _Burst] = {}
        self._lone: dict[int, Sighting] = {}  # any bytes may be a WS2801's, so it takes two frames

    def on_edge(self, pin: int, time_ns: float, levels: int) -> None:
        if levels >> pin & 1:
            if pin in self._bursts and time_ns - self._moved_at[pin] >= PAUSE_NS:
                self._judge(pin)
            samples = self._bursts.setdefault(pin, _Burst(time_ns, [])).samples
            if len(samples) == _EARLY_BITS and (seen := self._sight(pin)) and seen.is_dotstar:
                self.found.append(seen)
            if len(samples) < _MOST_BITS:
                samples.append(levels)
        self._moved_at[pin] = time_ns

    def poll(self, now_ns: float, is_last: bool = False) -> None:
        for pin in list(self._bursts):
            if is_last or now_ns - self._moved_at[pin] >= PAUSE_NS:
                self._judge(pin)

    def forget(self, pin: int) -> None:
        self._bursts.pop(pin, None)
        self._lone.pop(pin, None)

    def _others(self, clock: int, since_ns: float) -> list[int]:
        return [pin for pin, at in self._moved_at.items() if at >= since_ns and pin != clock]

    def _judge(self, clock: int) -> None:
        seen = self._sight(clock)
        del self._bursts[clock]
        if seen is None:
            return
        first = self._lone.pop(clock, None)
        if seen.is_dotstar:
            self.found.append(seen)
        elif len(seen.bursts[0]) % 24:
            return
        elif first and self._others(clock, first.since_ns) == [seen.data]:
            self.found.append(seen._replace(bursts=first.bursts + seen.bursts))
        else:
            self._lone[clock] = seen

    def _sight(self, clock: int) -> Sighting | None:
        since_ns, samples = self._bursts[clock]
        if len(samples) % 8 or len(others := self._others(clock, since_ns)) != 1:
            return None
        bits = [sample >> others[0] & 1 for sample in samples]
        if len(set(bits)) == 1:
            return None
        sent = np.packbits(bits).tobytes()
        tails = range(4 if len(bits) == _EARLY_BITS else 1)  # it may be cut in mid-word
        is_dotstar = any(_DOTSTAR_FRAMES.fullmatch(sent[: len(sent) - cut]) for cut in tails)
        return Sighting(is_dotstar, others[0], clock, since_ns, self._moved_at[clock], [bits])


class FoundStripModel(Model):
    """A strip as long as its longest frame. It holds the signal to no limits."""

    def __init__(self, wires: Wires, seen: Sighting) -> None:
        super().__init__(wires, "DotStar" if seen.is_dotstar else "WS2801", False, 0)
        self._now = lambda: wires.now
        self._is_dotstar = seen.is_dotstar
        self._held = bytearray()
        self._bits: list[int] = []
        self._frames = 0
        self._level = wires.level(seen.data)
        self._rose_ns = seen.until_ns
        for burst in seen.bursts:
            self._take(is_over=True)
            self._bits += burst
        self._watch(seen.data, self._on_data)
        self._watch(seen.clock, self._on_clock)

    @property
    def frame_count(self) -> int:
        self._catch_up()
        return self._frames

    @property
    def held(self) -> bytes:
        self._catch_up()
        return bytes(self._held)

    def _on_data(self, time_ns: float, level: int) -> None:
        self._level = level

    def _on_clock(self, time_ns: float, level: int) -> None:
        if level:
            if time_ns - self._rose_ns >= PAUSE_NS:
                self._take(is_over=True)
            if len(self._bits) < _MOST_BITS:
                self._bits.append(self._level)
            self._rose_ns = time_ns

    def _catch_up(self) -> None:
        self._take(is_over=self._now() - self._rose_ns >= PAUSE_NS)

    def _take(self, is_over: bool) -> None:
        sent = np.packbits(np.array(self._bits[: len(self._bits) // 8 * 8], np.uint8)).tobytes()
        if self._is_dotstar:
            starts = [match.start() for match in _NEXT_START.finditer(sent)]
            for start, end in zip(starts, starts[1:] + [len(sent)] * is_over, strict=False):
                self._show(_dotstar_levels(sent[start + len(_START) : end], len(self._held) // 3))
            del self._bits[: 8 * max(starts, default=0)]
        elif is_over:
            self._show(sent[: len(sent) // 3 * 3])
        if is_over:
            self._bits.clear()

    def _show(self, levels: bytes) -> None:
        self._held[: len(levels)] = levels
        self._frames += bool(levels)


def _dotstar_levels(frame: bytes, known_pixels: int) -> bytes:
    """The ones that end a frame look like white pixels. Libraries send a bit for every two."""
    whole = _PIXEL_WORDS.match(frame)
    size = whole.end() if whole else 0
    words = [frame[at : at + 4] for at in range(0, size, 4)]
    for _ in range(len(words) // 64 if frame[size:] else 1 + len(words) // 66):
        if len(words) > max(1, known_pixels) and words[-1] == b"\xff" * 4:
            words.pop()
    return bytes(
        level * (header & _FULL_LEVEL) // _FULL_LEVEL
        for header, *levels in words
        for level in levels
    )


class FoundClockedLeds(Leds):
    settle_ns = PAUSE_NS

    def __init__(self, wires: Wires, seen: Sighting) -> None:
        self._strip = FoundStripModel(wires, seen)
        name, order = ("DotStar", "BGR") if seen.is_dotstar else ("WS2801", "RGB")
        wiring = {"data": [seen.data], "clock": seen.clock, "spi": None, "order": order}
        sizes = {"width": None, "height": 1}
        super().__init__(
            wires, Facts(kind="clocked", name=None, chip={"name": name}, **wiring, **sizes)
        )
        self.models = [self._strip]
        self.expect_frame()

    def harm_of(self, halt: Halt, since_ns: float) -> tuple[str, str] | None:
        """None: the program sends each frame to its end before it goes on."""

    def _decode(self) -> Light:
        return light_of([self._strip.held], self.facts, _MILLIAMPS)
