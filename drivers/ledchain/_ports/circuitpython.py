"""CircuitPython's API, which Blinka also provides on Linux."""

import time

import microcontroller

from ledchain import _runtime

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

named: "dict[int | str, Any]" = {}

try:
    from supervisor import ticks_ms  # pyright: ignore[reportAssignmentType]

    ON_LINUX = False
except ImportError:
    ON_LINUX = True

    def ticks_ms() -> int:
        return time.monotonic_ns() // 1_000_000


if not ON_LINUX:
    try:
        import atexit
    except ImportError:
        pass  # the small builds that lack it have no background output either
    else:
        atexit.register(_runtime.finish)  # the firmware frees state machines as code.py ends


def ticks_us() -> int:
    return time.monotonic_ns() // 1000


def sleep_us(microseconds: int) -> None:
    if not ON_LINUX:
        microcontroller.delay_us(microseconds)
        return
    end = time.monotonic_ns() + 1000 * microseconds  # Linux oversleeps by 50 us or more
    while time.monotonic_ns() < end:
        pass


def cpu_hz() -> int:
    return 0 if ON_LINUX else microcontroller.cpu.frequency


def pio() -> "Any":
    """The module that runs PIO programs, or None."""
    try:
        __import__("rp2pio")
    except ImportError:
        return None
    return _runtime.load("ledchain_pio._on_circuitpython")


def io() -> "Any":
    return _runtime.load("ledchain._ports.circuitpython_io")


def identify(value: "Any") -> "int | str | None":
    """The GPIO number of a pin, its name if it has no number, or None if it is no pin."""
    if type(value) is int:
        found, gpio = _numbered(value), value
    elif type(value).__name__ == "Pin":
        found, gpio = value, repr(value)
        for number in range(64):
            if _numbered(number) is value:
                gpio = number
                break
    else:
        return None
    if found is None:
        return None
    named[gpio] = found
    return gpio


def _numbered(gpio: int) -> "Any":
    pins: "Any" = microcontroller.pin  # pyright: ignore[reportAttributeAccessIssue]
    return getattr(pins, f"GPIO{gpio}", None) or getattr(pins, f"D{gpio}", None)
