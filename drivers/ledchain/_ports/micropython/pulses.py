"""One-wire pulses by `machine.bitstream`. Not every firmware has it."""

import machine
from machine import Pin

from ledchain._ports import micropython as port

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer, Gpio

AVAILABLE = hasattr(machine, "bitstream")
_HIGH_THEN_LOW = 0


class Line:
    def __init__(self, gpio: "Gpio") -> None:
        self._pin = Pin(gpio) if isinstance(gpio, int) else port.named[gpio]
        self._pin.init(Pin.OUT, value=0)

    @staticmethod
    def fixed_ns() -> "tuple[int, ...] | None":
        """None, as the pulses are those asked for."""
        return None

    def send(self, timing: "tuple[int, ...]", frame: "Buffer") -> None:
        machine.bitstream(self._pin, _HIGH_THEN_LOW, timing, frame)

    def close(self) -> None:
        """MicroPython has no claims, so the pin stays low."""
