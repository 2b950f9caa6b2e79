"""MicroPython's `machine` API."""

import sys
from time import sleep_us as sleep_us  # pyright: ignore[reportAttributeAccessIssue]
from time import ticks_ms as ticks_ms  # pyright: ignore[reportAttributeAccessIssue]
from time import ticks_us as ticks_us  # pyright: ignore[reportAttributeAccessIssue]

import machine
from machine import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain._types import Gpio

PROCESSOR = getattr(sys.implementation, "_machine", "")
IS_RP2 = "RP2040" in PROCESSOR or "RP2350" in PROCESSOR
cpu_hz = machine.freq
named: "dict[str, Pin]" = {}


def at_exit(handler: "Callable[[], None]") -> None:
    """PIO and DMA run on after a program has ended."""


def identify(value: object) -> "Gpio | None":
    """The GPIO number of a pin, its name if it has no number, or None if it is no pin."""
    if not isinstance(value, (int, str, Pin)) or isinstance(value, bool):
        return None
    try:
        pin = value if isinstance(value, Pin) else Pin(value)
    except (ValueError, OverflowError):
        return None
    name = repr(pin)[4:].split(",")[0].rstrip(")")  # a Pin tells its number in no other way
    digits = name[4:] if name.startswith("GPIO") else name
    if digits.isdigit():
        return int(digits)
    if IS_RP2:
        return None  # a pin of the radio
    named[name] = pin
    return name
