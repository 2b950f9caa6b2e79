"""The strip beneath both drop-ins."""

from ledchain._base.checks import plain
from ledchain._base.late import late
from ledchain._core.driver import live
from ledchain._core.pins import Pins, port
from ledchain._strips.engine import StripEngine
from ledchain._strips.strip import Strip
from ledchain.chips import SK6812_RGBW, WS2812B, OneWire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Pin, Spi

# How an error of `Strip` begins, and the same in the arguments of `NeoPixel`.
_OUR_WORDS = (("count", "n"), ("spi=", "pin="), ("spi ", "pin is on an SPI bus that "))


class _Engine(StripEngine):
    """It sends nothing until asked. `raw` is sent in place of the canvas, unless it is None."""

    raw: "bytearray | None" = None

    def _start_dark(self) -> None:
        self._encoder._rounding = 0  # Adafruit's brightness rounds down

    def encode(self) -> None:
        if self.raw is None:
            super().encode()
        else:
            self._settle()  # there may be only one frame
            self._frames[1 - self._turn][:] = self.raw


class NeoPixelStrip(Strip):
    """A `Strip` with the habits that `neopixel` programs count on.

    It returns once a frame is out: such programs may end, or put the board to sleep, straight
    after a write.
    """

    _Engine = _Engine

    def __init__(
        self, pin: "Pin | Spi", count: int, order: str, chip: "OneWire | None" = None
    ) -> None:
        self._outlet = _outlet(pin)
        self.order = order
        data, spi = _wire(pin)
        if not (chip or spi or late.pio):
            chip = late.timed.firmware_chip()
        chip = chip or (SK6812_RGBW if len(order) == 4 else WS2812B)
        try:
            super().__init__(data, count, chip=chip, order=order, spi=spi)
        except (MemoryError, ValueError) as error:
            text = str(error)
            for theirs, ours in _OUR_WORDS:
                if text.startswith(theirs):
                    raise type(error)(ours + text[len(theirs) :]) from None
            raise
        self._driver.blocking = True

    def send(self, data: bytearray) -> None:
        """Send bytes that are already in wire order. Call it inside the gate."""
        self._driver.engine.raw = data  # pyright: ignore[reportAttributeAccessIssue]
        self._driver.take_and_send()

    def _erase(self) -> None:
        self._driver.engine.raw = None  # pyright: ignore[reportAttributeAccessIssue]
        super()._erase()


def release(pin: "Pin | Spi") -> None:
    """Close whichever drop-in has `pin`, and leave its LEDs as they are. Inside the gate."""
    outlet = _outlet(pin)
    for driver in list(live):
        if isinstance(driver.display, NeoPixelStrip) and driver.display._outlet == outlet:
            driver.display._closed = True
            driver.display._route_writes()
            try:
                driver.drain()
            finally:
                driver.stop()


def _outlet(pin: "Pin | Spi") -> object:
    """What two ways of naming one pin, or one bus, have in common."""
    return pin if hasattr(pin, "write") else port().identify(plain(pin))


def _wire(pin: "Pin | Spi") -> "tuple[Pin | None, Spi | None]":
    """The `data` and `spi` of a `Strip`. Where there is no PIO, `board.MOSI` means its bus."""
    if hasattr(pin, "write"):
        return None, pin  # pyright: ignore[reportReturnType]
    gpio = Pins().one("pin", pin)
    if late.pio:
        return gpio, None
    mosi = board_member("MOSI")
    if mosi is not None and gpio == port().identify(mosi):
        return None, board_member("SPI")()  # pyright: ignore[reportCallIssue]
    if late.pulses.AVAILABLE:
        return pin, None  # pyright: ignore[reportReturnType]
    if mosi is None:
        raise ValueError(f"pin={pin!r} needs PIO: here, pass an SPI bus and wire DIN to its MOSI")
    raise ValueError(
        f"pin={pin!r} needs PIO: here, wire DIN to MOSI (GPIO {port().identify(mosi)}),"
        " enable SPI and use board.MOSI"
    )


def board_member(name: str) -> object:
    """`board.<name>`, or None. MicroPython has no `board`."""
    try:
        import board
    except ImportError:
        return None
    return getattr(board, name, None)
