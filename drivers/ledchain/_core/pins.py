"""Which display has which pin."""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._core.driver import live

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Gpio, Port, Spi


def port() -> "Port":
    """This runtime's pins and clocks."""
    if not late.port:
        raise RuntimeError(
            "no pins here: use a board or Blinka, or simulate with `ledchain run FILE`"
        )
    return late.port


class Pins:
    """The pins of one display, each checked against the board and against every other use."""

    def __init__(self) -> None:
        self.port = port()
        self.uses: "dict[Gpio, str]" = {}

    def one(self, name: str, value: object) -> "Gpio":
        """The GPIO number of a pin, or its name on a processor that has no numbers."""
        gpio = self.port.identify(checks.plain(value))
        if gpio is None:
            error = TypeError if value is None or isinstance(value, float) else ValueError
            known = [gpio for gpio in range(64) if self.port.identify(gpio) is not None]
            span = f", or a GPIO number from {known[0]} to {known[-1]}" if known else ""
            raise error(
                f"{name}={value!r} is no pin of this board: use one of its pin objects{span}"
            )
        if gpio in self.uses:
            raise ValueError(f"{name}={value!r} is already the {self.uses[gpio]} pin: use another")
        for driver in live:
            if driver.pins and gpio in driver.pins.uses:
                raise ValueError(
                    f"{name}={value!r} is in use by a {type(driver.display).__name__}:"
                    " deinit() that first, or call ledchain.deinit_all(), or use another pin"
                )
        self.uses[gpio] = name
        return gpio

    def several(self, name: str, value: object) -> "list[Gpio]":
        """The same for a pin or a sequence of pins."""
        value = checks.plain(value)
        pins = value if isinstance(value, (range, list, tuple)) else (value,)
        return [self.one(name, pin) for pin in pins]

    def bus(self, spi: "Spi") -> None:
        """`spi` must be a bus, on none of these pins. Displays may share it."""
        if not hasattr(spi, "write"):
            raise TypeError(f"spi={spi!r}: use this runtime's own SPI object")
        for gpio in late.io.bus_pins(spi):
            if gpio in self.uses:
                raise ValueError(f"{self.uses[gpio]}={gpio} is a pin of spi: use another")


def consecutive(name: str, gpios: "list[Gpio]") -> "list[int]":
    """The numbers of pins that PIO drives as a group."""
    numbers = [int(gpio) for gpio in gpios]
    if numbers and numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        raise ValueError(f"{name}={gpios}: for PIO, use consecutive GPIOs, lowest first")
    return numbers
