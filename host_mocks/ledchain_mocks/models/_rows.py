"""A panel's row switches, which turn on at once and off slowly, and what may select them."""

from functools import lru_cache

from ledchain.chips import RowDriver

ROW_CLOCK = 1  # line A


@lru_cache(maxsize=256)
def rows_in(mask: int) -> tuple[int, ...]:
    return tuple(row for row in range(mask.bit_length()) if mask >> row & 1)


class RowSwitches:
    """`selected` has a bit for each row that is switched on, as it has been since `since_ns`."""

    def __init__(self, selected: int, off_ns: float, time_ns: float) -> None:
        self.selected = selected
        self.since_ns = time_ns
        self._off_ns = off_ns
        self._fading_until: dict[int, float] = {}

    def select(self, selected: int, time_ns: float) -> None:
        fading = {row: until for row, until in self._fading_until.items() if until > time_ns}
        for row in rows_in(self.selected):
            fading[row] = time_ns + self._off_ns
        for row in rows_in(selected):
            fading.pop(row, None)
        self._fading_until = fading
        self.selected = selected
        self.since_ns = time_ns

    def conducting(self, start_ns: float, end_ns: float) -> list[tuple[int, float]]:
        """(row, ns) for each row that conducts during a span with no change of selection."""
        spans = [(row, end_ns - start_ns) for row in rows_in(self.selected)]
        for row, until in self._fading_until.items():
            if until > start_ns:
                spans.append((row, min(until, end_ns) - start_ns))
        return spans


class RowRegister:
    """A row driver's shift register. `contents` has a 1 in each stage that selects its row."""

    def __init__(self, driver: RowDriver, rows: int, lines: int = 0, contents: int = 0) -> None:
        self._driver = driver
        self._rows = rows
        self._lines = lines
        self._stages = (1 << (driver.group or rows) + driver.lag) - 1
        self._contents = contents & self._stages
        self._blank = 0 if driver.blank is None else 1 << driver.blank

    @property
    def selected(self) -> int:
        """A bit for each row that is switched on."""
        driver = self._driver
        if self._lines & self._blank:
            return 0
        bank = (self._lines & (1 << driver.lines(self._rows)) - 1) >> driver.lines(1)
        return self._contents >> driver.lag << bank * driver.group & (1 << self._rows) - 1

    def follow(self, lines: int) -> None:
        """Take new levels of the address lines, with A as bit 0."""
        rose, self._lines = lines & ~self._lines & ROW_CLOCK, lines
        if rose and lines & self._blank == self._blank:
            on = lines >> self._driver.data & 1 ^ self._driver.active_low
            self._contents = (self._contents << 1 | on) & self._stages
