"""The pins, chips and clock of shift registers in cascade."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.pins import Pins
from ledchain.chips import ShiftRegister

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers.spread import Spread
    from ledchain._registers.start_up import StartUp
    from ledchain._types import Pin, PinOrPins, Spi


class Cascade:
    """The checked wiring of chips on each of the `data` pins, or on `spi`."""

    spread: "Spread | None" = None
    start_up: "StartUp | None" = None

    def __init__(
        self,
        chip: ShiftRegister,
        data: "PinOrPins | None",
        clock: "Pin | None",
        latch: "Pin",
        enable: "Pin | None",
        spi: "Spi | None",
    ) -> None:
        if spi is not None and (data is not None or clock is not None):
            raise ValueError("both spi and data or clock are given: use one way or the other")
        if spi is None and (data is None or clock is None):
            raise ValueError(f"data={data!r}, clock={clock!r}: give both pins, or spi instead")
        self.chip = chip
        self.spi = spi
        self.pins = pins = Pins()
        self.data = pins.several("data", data) if spi is None else []
        self.clock = pins.one("clock", clock) if spi is None else None
        self.latch = pins.one("latch", latch)
        self.enable = None if enable is None else pins.one("enable", enable)
        if spi is not None:
            pins.bus(spi)

    def add_start_up(self) -> "StartUp":
        self.start_up = self.start_up or late.start_up.StartUp(self)
        return self.start_up

    def set_length(self, count: int, baudrate: "int | None") -> None:
        """Settle the clock for `count` chips in a row."""
        fastest = self.chip.fastest_hz(count)
        baudrate = (
            fastest if baudrate is None else checks.whole("baudrate", baudrate, 1000, 1 << 29)
        )
        if baudrate > fastest:
            raise ValueError(
                f"baudrate={baudrate} is too fast for {count} {self.chip}: use {fastest} or less"
            )
        self.count = count
        self.baudrate = baudrate
        if self.chip.start_up:
            self.add_start_up()


def check_chip(chip: object) -> None:
    if not isinstance(chip, ShiftRegister):
        raise TypeError(f"chip={chip!r}: use a shift register, such as chips.CS8826 or FM6126A")


def output_current(chip: ShiftRegister, given: "float | None") -> float:
    return checks.number("output_milliamps", chip.milliamps if given is None else given, 0.1, 1000)
