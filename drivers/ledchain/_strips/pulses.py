"""Fits a one-wire chip's pulses to a grid of ticks."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._strips import OneWire

    Pulse = int | tuple[int, int]

_JITTER_NS = 10  # a fractional clock divider moves edges by up to a processor cycle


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
    from ledchain_pio.one_wire import LONGEST, SHORTEST_LOW, TICK_HZ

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
