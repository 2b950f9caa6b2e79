"""The strip beneath both drop-ins."""

import ledchain._ports as _ports
from ledchain import chips
from ledchain._core.driver import live
from ledchain._strips.engine import StripEngine
from ledchain._strips.strip import Strip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class _Engine(StripEngine):
    """It sends nothing until asked. `raw` is sent in place of the canvas, unless it is None."""

    raw: "bytearray | None" = None

    def open(self, settle: "Callable[[], None]") -> None:
        for sender, _ in self._feeds:
            sender.open()
        self._encoder._rounding = 0  # Adafruit's brightness rounds down

    def encode(self) -> None:
        if self.raw is None:
            super().encode()
        else:
            self._frames[1 - self._turn][:] = self.raw


class NeoPixelStrip(Strip):
    """A `Strip` with the habits that `neopixel` programs count on.

    It returns once a frame is out: such programs may end, or put the board to sleep, straight
    after a write.
    """

    _Engine = _Engine

    def __init__(
        self, pin: "Any", count: int, order: str, chip: "chips.OneWire | None" = None
    ) -> None:
        self._outlet = _outlet(pin)
        self.order = order
        spi = _bus_for(pin)
        chip = chip or (chips.SK6812_RGBW if len(order) == 4 else chips.WS2812B)
        super().__init__(pin if spi is None else None, count, chip=chip, order=order, spi=spi)
        self._driver.blocking = True

    def send(self, data: bytearray) -> None:
        """Send bytes that are already in wire order. Call it inside the gate."""
        self._driver.engine.raw = data  # pyright: ignore[reportAttributeAccessIssue]
        self._driver.take_whole()

    def _erase(self) -> None:
        self._driver.engine.raw = None  # pyright: ignore[reportAttributeAccessIssue]
        super()._erase()


def release(pin: "Any") -> None:
    """Close whichever drop-in has `pin`, and leave its LEDs as they are. Inside the gate."""
    outlet = _outlet(pin)
    for driver in list(live):
        if isinstance(driver.display, NeoPixelStrip) and driver.display._outlet == outlet:
            driver.display._closed = True
            try:
                driver.drain()
            finally:
                driver.stop()


def _outlet(pin: "Any") -> "Any":
    """What two ways of naming one pin, or one bus, have in common."""
    return pin if hasattr(pin, "write") else _ports.port().identify(pin)


def _bus_for(pin: "Any") -> "Any":
    """The SPI bus that stands in for `pin`, or None if PIO can drive it."""
    if hasattr(pin, "write"):
        return pin
    port = _ports.port()
    if port.pio():
        return None
    mosi = board_member("MOSI")
    if mosi is None:
        raise ValueError(f"pin={pin!r} needs PIO: here, pass an SPI bus and wire DIN to its MOSI")
    if port.identify(pin) != port.identify(mosi):
        raise ValueError(
            f"pin={pin!r} needs PIO: here, wire DIN to MOSI (GPIO {port.identify(mosi)}),"
            " enable SPI and use board.MOSI"
        )
    return board_member("SPI")()


def board_member(name: str) -> "Any":
    """`board.<name>`, or None. MicroPython has no `board`."""
    try:
        import board
    except ImportError:
        return None
    return getattr(board, name, None)
