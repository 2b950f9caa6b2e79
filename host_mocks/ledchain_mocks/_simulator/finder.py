"""Finds the strips and chains that other libraries drive, from the edges on the wires."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from math import inf
from statistics import median

from ledchain import chips
from ledchain_mocks._simulator.chain import ChainLeds
from ledchain_mocks._simulator.clocked_finder import ClockedSearch, FoundClockedLeds
from ledchain_mocks._simulator.leds import Facts, Leds
from ledchain_mocks._simulator.strip import StripLeds
from ledchain_mocks.models import StripModel
from ledchain_mocks.wires import Listener, Wires

RESET_NS = 50_000
_LONGEST_PULSE_NS = 2200
_BIT_NS = (800, 3200)
_SLOW_BIT_NS = 1900  # from here on, a 400 kHz strip
_MOST_EDGES = 1 << 19
_MOST_WAITS = 1000
_MOST_CHIPS = 16
_MOST_LENGTHS = 2  # a program may clear its chain with more bytes, or with fewer
_CLOCKS_KEPT = 4 * 8 * _MOST_CHIPS


def _any_pixel_chip(slow: bool) -> chips.OneWire:
    """The wire does not say which chip listens, so this one reads whatever any of them would."""
    zero, low = 900 if slow else 500, (50, RESET_NS // 3)
    one = (zero + 60, _LONGEST_PULSE_NS)
    return chips.OneWire(
        "NeoPixel", t0h=(50, zero), t0l=low, t1h=one, t1l=low, reset_us=RESET_NS // 1000
    )


class Finder:
    """Watches `pins`, and hands what it finds to `on_found`, with its first frame on it.

    What proves to be no chain after all goes to `on_lost`. The rest is what the program has let
    slip: `orders` holds a strip's colour order by pin, and `is_screens` tells of the moving pin.
    """

    def __init__(
        self,
        wires: Wires,
        pins: Iterable[int],
        on_found: Callable[[Leds], None],
        on_lost: Callable[[Leds], None],
        not_for_chains: Iterable[int] = (),
    ) -> None:
        self.is_screens: Callable[[], bool] = lambda: False
        self.orders: dict[int, str] = {}
        self.strips: dict[int, StripModel] = {}
        self._wires = wires
        self._on_found = on_found
        self._on_lost = on_lost
        self._listeners: dict[int, Listener] = {pin: partial(self._on_edge, pin) for pin in pins}
        self._bursts: dict[int, list[float]] = {}  # each pin's latest run of short pulses
        self._for_chains = self._listeners.keys() - set(not_for_chains)
        self._high = sum(wires.level(pin) << pin for pin in self._listeners)
        self._moved_at = -inf
        self._clocked = ClockedSearch()
        self._rises: defaultdict[int, int] = defaultdict(int)
        self._samples = defaultdict[int, deque[int]](lambda: deque(maxlen=_CLOCKS_KEPT))
        self._rises_then: dict[int, dict[int, int]] = {}  # everyone's, as each pin last rose
        for pin, listener in self._listeners.items():
            wires.watch(pin, listener)

    def suspects(self, pin: int) -> bool:
        """Whether a strip is on `pin`, or may be getting its first frame."""
        return pin in self.strips or self._is_arriving(pin)

    def is_sending(self, pin: int) -> bool:
        """Whether what goes out on `pin` now could be taken for more of the last frame."""
        is_recent = self._wires.now - self._moved_at < RESET_NS
        return is_recent if pin in self.strips else self._is_arriving(pin)

    def leave(self, pins: Iterable[int]) -> None:
        """These are a display's. Beside one, what looks like a chain is some other SPI device."""
        self._for_chains.clear()
        for pin in pins:
            self.strips.pop(pin, None)
            self._unwatch(pin)

    def settle(self, wait: Callable[[float], None]) -> None:
        """Let the frames end that are on their way to strips."""
        for _ in range(_MOST_WAITS):
            self.poll()
            is_recent = self._wires.now - self._moved_at < 2 * RESET_NS
            if not (is_recent or any(map(self._is_arriving, self._bursts))):
                break
            wait(2 * RESET_NS)
        self._clocked.poll(self._wires.now, is_last=True)
        self._adopt_clocked()

    def expect(self) -> None:
        """A frame has been handed to the hardware."""
        self._moved_at = self._wires.now

    def _is_arriving(self, pin: int) -> bool:
        return len(self._bursts.get(pin, ())) > 2

    def poll(self) -> None:
        for pin, edges in list(self._bursts.items()):
            if self._wires.now - edges[-1] >= RESET_NS:
                self._judge(pin)
        self._clocked.poll(self._wires.now)
        self._adopt_clocked()

    def _adopt_clocked(self, rising: int | None = None) -> None:
        """`rising` has just risen, which a strip whose burst it ended has yet to hear."""
        while self._clocked.found:
            seen = self._clocked.found.pop()
            if {seen.data, seen.clock} <= self._for_chains:
                own = self._tap(seen.data, seen.clock)
                own.drive(seen.data, self._wires.level(seen.data), own.now)
                leds = FoundClockedLeds(own, seen)
                if rising == seen.clock:
                    own.drive(seen.clock, 1, own.now)
                self._on_found(leds)

    def _unwatch(self, pin: int) -> None:
        self._clocked.forget(pin)
        self._bursts.pop(pin, None)
        self._samples.pop(pin, None)
        self._for_chains.discard(pin)
        if listener := self._listeners.pop(pin, None):
            self._wires.unwatch(pin, listener)

    def _on_edge(self, pin: int, time_ns: float, level: int) -> None:
        edges = self._bursts.get(pin)
        if level:
            if edges and time_ns - edges[-1] >= RESET_NS and (own := self._judge(pin)):
                own.drive(pin, level, time_ns)
                return
            self._bursts.setdefault(pin, []).append(time_ns)
        elif edges and time_ns - edges[-1] <= _LONGEST_PULSE_NS and len(edges) < _MOST_EDGES:
            edges.append(time_ns)
        else:
            self._bursts.pop(pin, None)
        if pin in self._for_chains:
            self._high = self._high & ~(1 << pin) | level << pin
            self._clocked.on_edge(pin, time_ns, self._high)
            self._adopt_clocked(pin if level else None)
            if level and pin in self._for_chains:
                self._on_rise(pin)

    def _judge(self, pin: int) -> Wires | None:
        """Attach a strip, if the burst that has ended was whole pixels at a strip's pace."""
        edges = self._bursts.pop(pin)
        size, odd = divmod(len(edges), 16)
        if odd or not size or (size % 3 and size % 4):
            return None
        rises, falls = edges[::2], edges[1::2]
        period = median(after - before for before, after in pairwise(rises))
        is_clock = all(abs(2 * (b - a) - period) < 20 for a, b in zip(rises, falls, strict=True))
        if is_clock or not _BIT_NS[0] <= period <= _BIT_NS[1]:
            return None
        order = self.orders.get(pin, "GRB")
        if size % len(order):
            order = "GRBW" if size % 3 else "GRB"
        own, chip = self._tap(pin), _any_pixel_chip(slow=period > _SLOW_BIT_NS)
        facts = _facts("strip", chip, pin, width=None, order=order, backup=None)
        leds = StripLeds(own, facts, strict=False)
        self.strips[pin] = leds._strips[0]
        for index, time_ns in enumerate(edges):
            own.drive(pin, 1 - index % 2, time_ns)
        self._on_found(leds)
        return own

    def _on_rise(self, pin: int) -> None:
        """Any pin may be a clock, which samples the others, or a latch."""
        self._rises[pin] += 1
        self._samples[pin].append(self._high)
        then, self._rises_then[pin] = self._rises_then.get(pin, {}), dict(self._rises)
        for clock, samples in self._samples.items():
            bits = self._rises[clock] - then.get(clock, 0)
            whole_chips = bits % 8 == 0 and 0 < bits <= 8 * _MOST_CHIPS
            if whole_chips and self._try_chain(clock, pin, list(samples), bits):
                return

    def _try_chain(self, clock: int, latch: int, samples: list[int], bits: int) -> bool:
        """A latch is still while whole bytes are clocked in, and data is what changes most."""
        if len({sample >> latch & 1 for sample in samples[-bits:]}) > 1:
            return False
        flips = [before ^ after for before, after in pairwise(samples)]
        changes = {pin: sum(flip >> pin & 1 for flip in flips) for pin in self._for_chains}
        data = max(changes, key=changes.__getitem__)
        if not changes[data] or data == latch:
            return False
        if self.is_screens():
            for pin in (data, clock, latch):
                self._unwatch(pin)
            return True
        own, chip = self._tap(data, clock, latch=latch), chips.HC595
        wiring = {"clock": clock, "latch": latch, "enable": None, "milliamps": chip.milliamps}
        leds = ChainLeds(
            own, _facts("chain", chip, data, count=bits // 8, width=bits, **wiring), False
        )
        steps = [((data, each >> data & 1), (clock, 1), (clock, 0)) for each in samples[-bits:]]
        now = [(data, self._wires.level(data)), (latch, 1), (latch, 0)]
        for pin, level in [change for step in steps for change in step] + now:
            own.drive(pin, level, own.now)
        self._on_found(leds)
        _Lengths(own, clock, latch, bits, partial(self._lose, leds))
        return True

    def _lose(self, leds: Leds) -> None:
        for pin in leds.pins:
            self._unwatch(pin)
        self._on_lost(leds)

    def _tap(self, *pins: int, latch: int | None = None) -> Wires:
        """Wires of their own for LEDs that are found late, on which the past can be played."""
        own = Wires(lambda: self._wires.now)

        def forward(pin: int, time_ns: float, level: int) -> None:
            self._moved_at = time_ns
            own.drive(pin, level, time_ns)
            if pin == latch:  # a 74HC595 heeds only the rise, and some programs leave it high
                own.drive(pin, 0, time_ns)

        for pin in pins if latch is None else (*pins, latch):
            self._unwatch(pin)
            self._listeners[pin] = partial(forward, pin)
            self._wires.watch(pin, self._listeners[pin])
        return own


class _Lengths:
    """A chain is sent as many bytes for every latch. Calls `on_unlike` if these pins are not."""

    def __init__(
        self, wires: Wires, clock: int, latch: int, bits: int, on_unlike: Callable[[], None]
    ) -> None:
        self._seen, self._bits = {bits}, 0
        self._on_unlike = on_unlike
        wires.watch(clock, self._on_clock)
        wires.watch(latch, self._on_latch)

    def _on_clock(self, time_ns: float, level: int) -> None:
        self._bits += level

    def _on_latch(self, time_ns: float, level: int) -> None:
        bits, self._bits = self._bits, 0
        if level and bits and bits % 8 == 0 and bits not in self._seen:
            self._seen.add(bits)
            if len(self._seen) > _MOST_LENGTHS or bits > 8 * _MOST_CHIPS:
                self._on_unlike()


def _facts(kind: str, chip: object, data: int, **rest: object) -> Facts:
    return Facts(kind=kind, name=None, chip=vars(chip), spi=None, height=1, data=[data], **rest)
