"""Lets PIO scan a panel whose data or row lines are in any order, or have gaps between them.

A state machine writes one run of GPIOs, from the lowest of its pins to the highest. So each line
takes the bit that its place in the run gives it, and the rest of the run is left as inputs.
"""

from ledchain_pio import MachinePins

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers._types import Wired
    from ledchain._registers.geometry import Geometry

_DATA_RUN = 8  # a column is one byte
_ROW_RUN = 31  # a row's word has one bit for another use


class Spread:
    """`lane_bits` and `row_bits` say which bit of its machine's output each line is."""

    def __init__(self, cascade: "Wired", geometry: "Geometry") -> None:
        assert cascade.clock is not None and cascade.enable is not None
        rows, pins = geometry.rows, cascade.pins
        clock, latch, enable = int(cascade.clock), int(cascade.latch), int(cascade.enable)
        data, lines = [int(gpio) for gpio in cascade.data], [int(gpio) for gpio in rows.gpios]
        data_run = _run("data", data, _DATA_RUN)
        row_run = _run(pins.uses[lines[0]], lines, _ROW_RUN) if lines else []
        # Columns are shifted while a row is lit, and each would overwrite these.
        for gpio in lines + [enable] + ([latch] if geometry.invert_data else []):
            if gpio in data_run:
                raise ValueError(
                    f"{pins.uses[gpio]}={gpio} lies between the data pins, which PIO writes as"
                    + f" one: use a GPIO outside {data_run[0]} to {data_run[-1]}"
                )
        self.lane_bits = tuple([gpio - data_run[0] for gpio in data])
        self.row_bits = [gpio - row_run[0] for gpio in lines]
        # Rows change while the clock rests low and the panel is dark, and must leave them so.
        dark = int(not geometry.invert_enable)
        self._dark = dark << enable - row_run[0] if enable in row_run else 0
        rows_side = MachinePins(row_run, self.word(rows.idle), latch, enable)
        # Both machines' side pins start at the program's idle level, which is that of dark.
        first_levels = dark << clock - data_run[0] if clock in data_run else 0
        self.machine_pins = rows_side, MachinePins(data_run, first_levels, side=clock)
        driven = list(pins.uses)
        for machine in self.machine_pins:
            for bit, gpio in enumerate(machine.out):
                if gpio not in driven:
                    machine.gaps |= 1 << bit
                    _reserve(cascade, gpio, machine.out)

    def word(self, levels: int) -> int:
        """What the row machine writes to put bit n of `levels` on row line n."""
        return self._dark + sum([(levels >> n & 1) << bit for n, bit in enumerate(self.row_bits)])


def _run(name: str, gpios: "list[int]", longest: int) -> "list[int]":
    first, last = min(gpios), max(gpios)
    if last - first >= longest:
        raise ValueError(
            f"{name}={gpios} are too far apart for PIO: use GPIOs that differ by {longest - 1}"
            + f" at most, such as from {first} to {first + longest - 1}"
        )
    return list(range(first, last + 1))


def _reserve(cascade: "Wired", gpio: int, run: "list[int]") -> None:
    """Keep other displays off a gap: in the same block of PIO, this one would overwrite it."""
    if gpio not in cascade.pins.uses:
        try:
            cascade.pins.one("gap", gpio)
        except ValueError as error:
            raise ValueError(
                f"PIO needs the gaps between GPIO {run[0]} and {run[-1]} to be free, but {error}"
            )
