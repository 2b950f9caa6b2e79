"""What the datasheets say about each chip. docs/chips.md gives sources and assumptions.

Another chip of either kind takes one line:

    MINE = chips.ShiftRegister("mine", outputs=8, max_hz=4_000_000)
"""

from ledchain._strips import WS2818 as WS2818
from ledchain._strips import OneWire as OneWire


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


# Where a figure depends on the supply, a row holds the one that is safe on any supply.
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


WS2813 = _ws2813("WS2813", 18)
WS2815 = _ws2813("WS2815", 10)
SK6812 = _sk6812("SK6812", "GRB")
SK6812_RGBW = _sk6812("SK6812_RGBW", "GRBW")
del _chiplus, _ws2813, _sk6812  # which frees their code

# The other rows are in `_more_chips`, which costs no memory until one of them is named.
TYPE_CHECKING = bool(0)  # Jedi would skip what follows a plain False
if TYPE_CHECKING:
    from ledchain._more_chips import RowDriver as RowDriver
    from ledchain._more_chips import TwoWire as TwoWire

    APA102: TwoWire
    SK9822: TwoWire
    WS2811_400K: OneWire
    WS2814: OneWire
    SM5368: RowDriver
    RT5957: RowDriver
    DP32020A: RowDriver
    SM5368_NO_B: RowDriver
    SM5266P: RowDriver
    AB_SHIFT: RowDriver
    HC595: ShiftRegister
    FM6124: ShiftRegister
    FM6126A: ShiftRegister
    FM6127: ShiftRegister
    ICN2038S: ShiftRegister
else:

    def __getattr__(name: str) -> object:
        if name[:1].isupper():
            __dir__()
        if name not in globals():
            raise AttributeError(f"ledchain.chips has no {name!r}")
        return globals()[name]

    def __dir__() -> "list[str]":
        if "HC595" not in globals():
            from ledchain._more_chips import rows

            globals().update(rows(HUB75))
        return sorted(globals())
