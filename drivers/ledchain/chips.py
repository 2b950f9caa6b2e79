"""What the datasheets say about each chip. docs/chips.md gives sources and assumptions.

Another chip takes one line:

    MINE = chips.ShiftRegister("mine", outputs=8, max_hz=4_000_000)
"""

from ledchain._base import checks

TYPE_CHECKING = False


class OneWire:
    """A pixel chip that reads timed pulses on one wire.

    `t0h`, `t0l`, `t1h` and `t1l` are the (least, greatest) high and low times of a 0 and a 1,
    in ns. `milliamps` is the most that one channel draws. `backup` says that it has a BIN input.
    """

    def __init__(
        self,
        name: str,
        *,
        t0h: "tuple[int, int]",
        t0l: "tuple[int, int]",
        t1h: "tuple[int, int]",
        t1l: "tuple[int, int]",
        reset_us: int = 300,
        order: str = "GRB",
        milliamps: float = 20,
        backup: bool = False,
    ) -> None:
        self.name = name
        self.t0h = t0h
        self.t0l = t0l
        self.t1h = t1h
        self.t1l = t1l
        self.reset_us = reset_us
        self.order = order
        self.milliamps = milliamps
        self.backup = backup

    def __repr__(self) -> str:
        return self.name


class TwoWire:
    """A pixel chip with data and clock inputs, that reads frames as the APA102 does.

    The clock runs at up to `max_hz`: lower that for long leads. `setup_ns` is the least time from
    data to clock. A `late` chip shows a colour only once the next frame begins.
    """

    def __init__(
        self,
        name: str,
        *,
        max_hz: int = 4_000_000,
        setup_ns: int = 30,
        order: str = "BGR",
        milliamps: float = 20,
        late: bool = False,
    ) -> None:
        self.name = name
        self.max_hz = checks.whole("max_hz", max_hz, 10_000, 100_000_000)
        self.setup_ns = checks.whole("setup_ns", setup_ns, 1, 50_000)
        self.order = order
        self.milliamps = checks.number("milliamps", milliamps, 0.1, 10_000)
        self.late = late

    def __repr__(self) -> str:
        return self.name


class ShiftRegister:
    """A latching shift register with an active-low enable.

    Times are in ns. `serial_out_ns` (clock to serial out) and `off_ns` (enable to dark) are the
    chip's greatest delays; the others are the least that it needs. The defaults suit slow logic.
    `milliamps` is the most that one output sinks. `borrowed` names the chip whose timing stands
    in where this one's datasheet gives none. `start_up` has a (word, clocks) for each register
    that must be written first: the latch is high for the last `clocks` bits of the word.
    """

    def __init__(
        self,
        name: str,
        outputs: int,
        max_hz: int,
        *,
        clock_ns: int = 20,
        setup_ns: int = 25,
        hold_ns: int = 20,
        latch_ns: int = 50,
        latch_setup_ns: int = 50,
        latch_hold_ns: int = 20,
        enable_ns: int = 400,
        serial_out_ns: int = 50,
        off_ns: int = 200,
        milliamps: float = 20,
        borrowed: "str | None" = None,
        start_up: "tuple[tuple[int, int], ...]" = (),
    ) -> None:
        if not isinstance(outputs, int) or outputs < 1 or max_hz < 1:
            raise ValueError(f"outputs={outputs}, max_hz={max_hz}: use whole numbers from 1 up")
        self.name = name
        self.outputs = outputs
        self.max_hz = max_hz
        self.clock_ns = clock_ns
        self.setup_ns = setup_ns
        self.hold_ns = hold_ns
        self.latch_ns = latch_ns
        self.latch_setup_ns = latch_setup_ns
        self.latch_hold_ns = latch_hold_ns
        self.enable_ns = enable_ns
        self.serial_out_ns = serial_out_ns
        self.off_ns = off_ns
        self.milliamps = milliamps
        self.borrowed = borrowed
        self.start_up = start_up

    def fastest_hz(self, count: int = 1) -> int:
        """The fastest even clock for `count` chips in cascade."""
        period_ns = 2 * max(self.clock_ns, self.setup_ns, self.hold_ns)
        if count > 1:
            period_ns = max(period_ns, self.serial_out_ns + self.setup_ns)
        return min(int(self.max_hz), 1_000_000_000 // period_ns)

    def __repr__(self) -> str:
        return self.name


class RowDriver:
    """A shift register that selects a panel's rows. Its clock is address line A.

    `data` and `blank` number the other lines, with B as 1. `blank`, if there is one, is high while
    bits are shifted. One bit walks along the register, a step for each row; or else a `group` of
    bits is loaded afresh, and further lines choose the group. `lag` is 1 if the outputs are a clock
    behind. `active_low` says that a 0 selects. Each level on the lines lasts `step_ns`.
    """

    def __init__(
        self,
        name: str,
        *,
        data: int,
        blank: "int | None" = None,
        group: int = 0,
        lag: int = 0,
        active_low: bool = False,
        step_ns: int = 500,
    ) -> None:
        self.name = name
        self.data = checks.whole("data", data, 1, 4)
        self.blank = None if blank is None else checks.whole("blank", blank, 1, 4)
        if blank == data:
            raise ValueError(f"blank={blank} is already the data line: use another")
        self.group = checks.whole("group", group, 0, 64)
        self.lag = checks.whole("lag", lag, 0, 0 if group else 1)
        self.active_low = bool(active_low)
        self.step_ns = checks.whole("step_ns", step_ns, 1, 100_000)

    def lines(self, rows: int) -> int:
        """How many address lines it takes, from A upward, to select this many rows."""
        lines, reached = max(self.data, self.blank or 0) + 1, self.group or rows
        while reached < rows:
            lines, reached = lines + 1, 2 * reached
        return lines

    def __repr__(self) -> str:
        return self.name


def _ws2813(name: str, milliamps: int) -> OneWire:
    long = (580, 1600)
    return OneWire(
        name, t0h=(220, 380), t0l=long, t1h=long, t1l=(220, 420), milliamps=milliamps, backup=True
    )


def _sk6812(name: str, order: str) -> OneWire:
    half = (450, 750)
    return OneWire(
        name, t0h=(150, 450), t0l=(750, 1050), t1h=half, t1l=half, reset_us=80, order=order
    )


def _chiplus(
    name: str, outputs: int, max_hz: int, milliamps: int, borrowed: "str | None" = None
) -> ShiftRegister:
    """Only the CS8818's datasheet has timing; its family shares it."""
    return ShiftRegister(
        name,
        outputs,
        max_hz,
        clock_ns=15,
        setup_ns=20,
        hold_ns=20,
        latch_ns=15,
        latch_setup_ns=20,
        latch_hold_ns=20,
        enable_ns=180,
        serial_out_ns=40,
        off_ns=180,
        milliamps=milliamps,
        borrowed=borrowed,
    )


def _written(name: str, *start_up: "tuple[int, int]") -> ShiftRegister:
    """An ordinary panel's chip, but for the registers that must be written first."""
    return ShiftRegister(**dict(HUB75.__dict__, name=name, borrowed="HUB75", start_up=start_up))


# Pixels on one wire

WS2818 = OneWire(
    "WS2818",
    t0h=(220, 480),
    t0l=(750, 2000),
    t1h=(750, 2000),
    t1l=(220, 480),
    order="RGB",
    milliamps=19.5,
    backup=True,
)
WS2811 = OneWire(
    "WS2811",
    t0h=(175, 325),
    t0l=(925, 1075),
    t1h=(525, 675),
    t1l=(575, 725),
    order="RGB",
    milliamps=18.5,
)
WS2812B = OneWire("WS2812B", t0h=(250, 500), t0l=(750, 1000), t1h=(750, 950), t1l=(300, 500))
WS2811_400K = OneWire(
    "WS2811_400K",
    t0h=(350, 650),
    t0l=(1850, 2150),
    t1h=(1050, 1350),
    t1l=(1150, 1450),
    order="RGB",
    milliamps=18.5,
)
WS2814 = OneWire(
    "WS2814", t0h=(220, 380), t0l=(580, 1000), t1h=(580, 1000), t1l=(580, 1000), order="WRGB"
)
WS2813 = _ws2813("WS2813", 18)
WS2815 = _ws2813("WS2815", 10)
SK6812 = _sk6812("SK6812", "GRB")
SK6812_RGBW = _sk6812("SK6812_RGBW", "GRBW")

# Pixels with a clock

APA102 = TwoWire("APA102")
SK9822 = TwoWire("SK9822", late=True)

# Shift registers. Where a figure depends on the supply, this is the one that is safe on any.

CS8818 = _chiplus("CS8818", 8, 20_000_000, 70)
CS8816 = _chiplus("CS8816", 16, 20_000_000, 70, borrowed="CS8818")
CS8826 = _chiplus("CS8826", 16, 25_000_000, 60, borrowed="CS8818")
LD1018 = ShiftRegister(
    "LD1018",
    16,
    30_000_000,
    clock_ns=10,
    setup_ns=10,
    hold_ns=10,
    latch_ns=40,
    latch_setup_ns=40,
    latch_hold_ns=10,
    enable_ns=100,
    serial_out_ns=25,
    off_ns=180,
    milliamps=45,
)
HC595 = ShiftRegister(
    "74HC595",
    8,
    4_000_000,
    clock_ns=100,
    setup_ns=70,
    latch_ns=100,
    latch_setup_ns=100,
    serial_out_ns=200,
    milliamps=6,
)
_P10 = ShiftRegister("P10", 8, 4_000_000)
# Makers fit many chips. This is the slower of the ICN2037 and the MBI5124 in each figure.
HUB75 = ShiftRegister(
    "HUB75",
    16,
    25_000_000,
    clock_ns=20,
    setup_ns=5,
    hold_ns=5,
    latch_ns=20,
    latch_setup_ns=5,
    latch_hold_ns=5,
    enable_ns=70,
    serial_out_ns=50,
    off_ns=49,
    milliamps=45,
)
FM6124 = _written("FM6124", (0x07E0, 11), (0x0040, 12))
FM6126A = _written("FM6126A", (0x7FFF, 11), (0x0040, 12))
FM6127 = _written("FM6127", (0xFFCE, 11), (0xE062, 12), (0x5F00, 10))
ICN2038S = _written("ICN2038S", (0x07E0, 11), (0x0040, 12))

# Row drivers

SM5368 = RowDriver("SM5368", data=2, blank=1)
RT5957 = RowDriver("RT5957", data=2, blank=1)
DP32020A = RowDriver("DP32020A", data=2, blank=1)
SM5368_NO_B = RowDriver("SM5368_NO_B", data=2)
SM5266P = RowDriver("SM5266P", data=1, blank=2, group=8, step_ns=200)
AB_SHIFT = RowDriver("AB_SHIFT", data=1, lag=1, active_low=True)


class _Unknown:
    """An error's text. It is worked out only when read: a board's `dir()` tries 2,000 names."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __repr__(self) -> str:
        typed, ranked = self._name.upper(), []
        for name, row in globals().items():
            if name[0] != "_" and isinstance(row, (OneWire, TwoWire, ShiftRegister, RowDriver)):
                shared = sum([typed[at : at + 2] in name for at in range(len(typed) - 1)])
                ranked.append((-shared, name))
        near = [name for score, name in sorted(ranked)[:3] if score < -2]
        names = ", ".join(near or sorted([name for _, name in ranked]))
        return f"ledchain.chips has no {self._name!r}: {'try' if near else 'use one of'} {names}"


if not TYPE_CHECKING:  # or a type checker would pass any name

    def __getattr__(name: str) -> object:
        raise AttributeError(_Unknown(name))
