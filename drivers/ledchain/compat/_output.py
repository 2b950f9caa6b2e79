"""The strip beneath both drop-ins."""

from ledchain import _runtime, chips
from ledchain._strip import Strip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class NeoPixelStrip(Strip):
    """A `Strip` with the habits that `neopixel` programs count on.

    It sends nothing until asked, and returns once a frame is out: such programs may end, or put
    the board to sleep, straight after a write.
    """

    _encoder: "Any"
    _frames: "Any"
    _blocking = True
    _raw: "bytearray | None" = None

    def __init__(
        self, pin: "Any", count: int, order: str, chip: "chips.OneWire | None" = None
    ) -> None:
        self._outlet = _outlet(pin)
        spi = _bus_for(pin)
        chip = chip or (chips.SK6812_RGBW if len(order) == 4 else chips.WS2812B)
        super().__init__(pin if spi is None else None, count, chip=chip, order=order, spi=spi)
        self._encoder._rounding = 0  # Adafruit's brightness rounds down

    def send(self, data: "Any") -> None:
        """Send bytes that are already in wire order. Call it inside the gate."""
        self._raw = data
        self._take_whole()

    def _open(self) -> None:
        for sender, _ in self._senders:
            sender.open()

    def _erase(self) -> None:
        self._raw = None
        super()._erase()

    def _encode(self) -> None:
        if self._raw is None:
            super()._encode()
        else:
            self._frames[1 - self._turn][:] = self._raw


def release(pin: "Any") -> None:
    """Close whichever drop-in has `pin`, and leave its LEDs as they are. Inside the gate."""
    outlet = _outlet(pin)
    for display in list(_runtime.live):
        if isinstance(display, NeoPixelStrip) and display._outlet == outlet:
            display._closed = True
            try:
                display._drain()
            finally:
                display._stop()


def _outlet(pin: "Any") -> "Any":
    """What two ways of naming one pin, or one bus, have in common."""
    return pin if hasattr(pin, "write") else _runtime.port().identify(pin)


def _bus_for(pin: "Any") -> "Any":
    """The SPI bus that stands in for `pin`, or None if PIO can drive it."""
    if hasattr(pin, "write"):
        return pin
    port = _runtime.port()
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
