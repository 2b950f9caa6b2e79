"""One-wire pulses by `neopixel_write`. Not every firmware has it."""

import sys

import digitalio

from ledchain._ports import circuitpython as port

AVAILABLE = not port.ON_LINUX  # Blinka's needs root, and has no known pulses
if AVAILABLE:
    try:
        from neopixel_write import neopixel_write
    except ImportError:
        AVAILABLE = False

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Buffer, Gpio

# Part of a processor's name, and the ns of T0H, T0L, T1H and T1L by that port's source.
_PORTS = (
    ("ESP32", (325, 988, 725, 588)),
    ("SAMD21", (248, 1268, 1020, 496)),
    ("SAMD51", (300, 936, 688, 548)),
    ("SAME5", (300, 936, 688, 548)),
    ("NRF52", (312, 938, 750, 500)),
    ("STM32", (300, 880, 768, 412)),
    ("IMXRT", (440, 760, 840, 360)),
    ("RP2", (312, 938, 703, 547)),
)
_TYPICAL = (300, 900, 700, 500)  # what CircuitPython says that its ports aim at


class Line:
    def __init__(self, gpio: "Gpio") -> None:
        # First, so that keeping the pin needs no more memory.
        self._pin: "digitalio.DigitalInOut" = None  # pyright: ignore[reportAttributeAccessIssue]
        self._pin = digitalio.DigitalInOut(port.named[gpio])
        self._pin.switch_to_output()

    @staticmethod
    def fixed_ns() -> "tuple[int, ...] | None":
        processor = getattr(sys.implementation, "_machine", "").split(" with ")[-1].upper()
        for name, timing in _PORTS:
            if name in processor:
                return timing
        return _TYPICAL

    def send(self, timing: "tuple[int, ...]", frame: "Buffer") -> None:
        """The pulses are always `fixed_ns`."""
        neopixel_write(self._pin, frame)  # pyright: ignore[reportPossiblyUnboundVariable]

    def close(self) -> None:
        self._pin.deinit()
