"""How a panel's scanned rows are selected."""

from ledchain._base import checks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._core.pins import Pins
    from ledchain._types import Gpio, PinOrPins
    from ledchain.chips import RowDriver


class Rows:
    """How `count` scanned rows are selected, on a panel whose lanes each serve `height` rows.

    `levels` has those of the row lines for each row in turn. If a `driver` selects the rows, each
    row's comes after `steps` others, which last `step_ns`; and `restart` has those that lead from
    any state to the one before row 0.
    """

    driver: "RowDriver | None" = None
    steps = step_ns = 0
    restart: "Sequence[int]" = ()

    def __init__(
        self,
        pins: "Pins",
        height: int,
        address: "PinOrPins | None" = None,
        row_pins: "PinOrPins | None" = None,
        row_outputs: "range | None" = None,
        active_low: bool = False,
        scan: "int | None" = None,
    ) -> None:
        if sum([lines is not None for lines in (address, row_pins, row_outputs)]) > 1:
            raise ValueError("address, row_pins and row_outputs each select rows: give only one")
        self.active_low = active_low
        self.decoded = address is not None
        self.gpios: "list[Gpio]" = []
        self.outputs = range(0)
        self.count = 1
        if address is not None:
            self.gpios = pins.several("address", address)
            self.count = min(height, 1 << len(self.gpios))
        elif row_pins is not None:
            self.gpios = pins.several("row_pins", row_pins)
            self.count = len(self.gpios)
        elif row_outputs is not None:
            if not isinstance(row_outputs, range) or not row_outputs or min(row_outputs) < 0:
                raise ValueError(f"row_outputs={row_outputs!r}: use a range, as range(32, 48)")
            self.outputs = row_outputs
            self.count = len(row_outputs)
        if scan is not None:
            scan = checks.whole("scan", scan, 1, height)
            if scan > self.count or (scan < self.count and not self.decoded):
                raise ValueError(
                    f"scan={scan}, but the row lines select {self.count}: give lines for {scan}"
                )
            self.count = scan
        if not self.count or height % self.count:
            raise ValueError(
                f"{self.count} scanned rows do not divide the {height} rows on a data line:"
                + f" use row lines, or scan, for a number of rows that divides {height}"
            )
        # Bit n is the level of gpios[n].
        self.idle = (1 << len(self.gpios)) - 1 if active_low else 0
        self.levels = [
            self.idle ^ (row if self.decoded else 1 << row) if self.gpios else 0
            for row in range(self.count)
        ]
