"""Rows that a shift register on the address lines selects."""

from ledchain._base import checks
from ledchain._registers.rows import Rows
from ledchain.chips import RowDriver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers.cascade import Cascade
    from ledchain._types import PinOrPins

_CLOCK = 1  # line A
_MOST_ROWS = 32  # of any panel, so that a `scan` that is too small still leaves none selected


class ShiftedRows(Rows):
    """`others` are the arguments of `Panel` that cannot go with a row driver.

    `clearing` has the levels that deselect every row.
    """

    def __init__(
        self,
        driver: "RowDriver",
        cascade: "Cascade",
        height: int,
        address: "PinOrPins | None",
        scan: "int | None",
        others: "tuple[object, ...]",
    ) -> None:
        if not isinstance(driver, RowDriver):  # pyright: ignore[reportUnnecessaryIsInstance]
            raise TypeError(f"row_driver={driver!r}: use a row driver, such as chips.SM5368")
        if any(others):
            raise ValueError(
                f"row_driver={driver} goes on the address pins:"
                + " leave out row_pins, row_outputs and rows_active_low"
            )
        pins = cascade.pins
        Rows.__init__(self, pins, height)
        self.driver = driver
        self.decoded = True
        self.count = count = height if scan is None else checks.whole("scan", scan, 1, height)
        if height % count:
            raise ValueError(f"scan={scan}: use a number of rows that divides {height}")
        self.gpios = [] if address is None else pins.several("address", address)
        needed = driver.lines(count)
        if len(self.gpios) < needed:
            raise ValueError(
                f"address={address!r}: {count} rows on {driver} need {needed} pins, from A upward"
            )
        self.step_ns = driver.step_ns
        self.levels = []
        for row in range(count):
            if driver.group:
                on = [bit == row % driver.group for bit in range(driver.group - 1, -1, -1)]
            else:
                on = [(row + driver.lag) % count == 0]
            self.levels += _shift(driver, on, _bank(driver, (row - 1) % count))
            self.levels.append(_bank(driver, row))
        self.steps = len(self.levels) // count - 1
        length = driver.group or max(count, _MOST_ROWS) + driver.lag
        self.clearing = _shift(driver, [False] * length, 0) + [0]
        self.restart = self.clearing + (_shift(driver, [True], 0) + [0] if driver.lag else [])
        cascade.add_start_up().rows = self


def _bank(driver: RowDriver, row: int) -> int:
    """The lines beyond the register's own choose a group of rows."""
    return row // driver.group << driver.lines(1) if driver.group else 0


def _shift(driver: RowDriver, bits: "list[bool]", others: int) -> "list[int]":
    """Data stands still over both edges of the clock, as either may be the one that counts."""
    levels = []
    if driver.blank is not None:
        others |= 1 << driver.blank
    for on in bits:
        lines = others | (on != driver.active_low) << driver.data
        levels += [lines, lines | _CLOCK, lines]
    return levels
