"""A strip of pixel chips with data and clock inputs."""

from collections import deque
from math import inf
from random import Random

from ledchain.chips import TwoWire
from ledchain_mocks.models._model import Model, require_count, require_distinct
from ledchain_mocks.models._strip import Pixel, pixels_of
from ledchain_mocks.wires import Wires

_WORD = 32  # bits in a pixel's word, and zeros in a start frame
_FULL_LEVEL = 31
REST_NS = 500_000  # with no clock for this long, a frame is over


class ClockedStripModel(Model):
    """`count` APA102s or the like, with GPIOs `data` and `clock` on the first one's inputs.

    They start with random colours. After 32 zeros, each takes the next word that begins with a 1.
    Every chip delays the data by half a clock, so the far ones need more edges after the last word.
    `order` is how the LEDs are really wired. `invert_data` puts an inverter before the data input.
    """

    def __init__(
        self,
        wires: Wires,
        chip: TwoWire,
        count: int,
        *,
        data: int,
        clock: int,
        order: str | None = None,
        invert_data: bool = False,
        strict: bool = True,
        resolution_ns: float = 0,
        seed: int | None = 0,
    ) -> None:
        super().__init__(wires, chip.name, strict, resolution_ns)
        require_count("count", count)
        require_distinct((data, clock))
        self.order = (chip.order if order is None else order).upper()
        if sorted(self.order) != sorted("RGB"):
            raise ValueError(f"order={order!r}: use the letters RGB, in any order")
        self.chip = chip
        self.count = count
        self.frame_count = 0  # how often the last chip has shown a new word
        self._held = bytearray(Random(seed).randbytes(3 * count))
        self._reached = 0  # how many chips have ever shown a word
        self._short_frames = 0  # begun, and not yet or never shown by the last chip
        self._is_arriving = False
        self._period = self._limit("clock period", 1e9 / chip.max_hz)
        self._setup = self._limit("data setup", chip.setup_ns)
        self._invert = int(invert_data)
        self._bit = wires.level(data) ^ self._invert
        self._changed_ns = self._rose_ns = -inf
        self._edges = self._zeros = self._word = 0
        self._next: int | None = None  # the chip that takes the next word
        self._taken: list[tuple[int, int]] = []  # chips and words that await a start frame
        self._on_the_way: deque[tuple[int, int, int]] = deque()  # edge due, chip and word
        self._watch(data, self._on_data)
        self._watch(clock, self._on_clock)

    @property
    def pixels(self) -> list[Pixel]:
        """The (r, g, b) that each chip shows now, dimmed by its word's five bits of level."""
        return pixels_of(self._held, self.order)

    @property
    def held(self) -> bytes:
        """The same as `pixels`, as bytes in the order of the wire."""
        return bytes(self._held)

    def _frames_sent(self) -> int:
        """With those that were meant for a shorter strip."""
        is_unfinished = self._is_arriving and self._wires.now - self._rose_ns < REST_NS
        return self.frame_count + self._short_frames - is_unfinished

    def _on_data(self, time_ns: float, level: int) -> None:
        self._bit, self._changed_ns = level ^ self._invert, time_ns

    def _on_clock(self, time_ns: float, level: int) -> None:
        if not level:
            return
        period, self._rose_ns = time_ns - self._rose_ns, time_ns
        self._edges += 1
        self._take_bit()
        while self._on_the_way and self._on_the_way[0][0] <= self._edges:
            self._show(*self._on_the_way.popleft()[1:])
        if period < inf:
            self._period.measure(period, time_ns)
        if self._changed_ns > -inf:
            self._setup.measure(time_ns - self._changed_ns, time_ns)

    def _take_bit(self) -> None:
        if self._word or self._bit:
            self._zeros = 0
            self._word = self._word * 2 + self._bit
            if self._word >> _WORD - 1:
                self._take_word(self._word)
                self._word = 0
            return
        self._zeros += 1
        if self._zeros == _WORD:
            self._next = 0
            self._pass_on()

    def _take_word(self, word: int) -> None:
        if self._next is not None and self._next < self.count:
            self._taken.append((self._next, word))
            self._next += 1
            if not self.chip.late:
                self._pass_on()

    def _pass_on(self) -> None:
        self._on_the_way += [(self._edges + index // 2, index, word) for index, word in self._taken]
        self._taken.clear()

    def _show(self, index: int, word: int) -> None:
        header, *levels = word.to_bytes(4, "big")
        share = header & _FULL_LEVEL
        self._held[3 * index : 3 * index + 3] = (level * share // _FULL_LEVEL for level in levels)
        is_last = index == self.count - 1
        self.frame_count += is_last
        self._short_frames += (index == 0) - is_last
        self._reached, self._is_arriving = max(self._reached, index + 1), not is_last
