"""CircuitPython's API, which Blinka also provides on Linux."""

import sys
import time

# isort: off
from digitalio import DigitalInOut  # noqa: F401 - with no pins, this is what fails
import microcontroller
# isort: on

from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ledchain._types import Gpio

named: "dict[Gpio, microcontroller.Pin]" = {}
_exit_handler = None

try:
    from supervisor import ticks_ms  # pyright: ignore[reportAssignmentType]

    _HAS_SUPERVISOR = True
except ImportError:
    _HAS_SUPERVISOR = False

    def ticks_ms() -> int:
        return time.monotonic_ns() // 1_000_000


ON_LINUX = sys.implementation.name == "cpython" and not _HAS_SUPERVISOR


def at_exit(handler: "Callable[[], None]") -> None:
    """The firmware frees state machines as code.py ends. Without PIO, no frame is in flight."""
    global _exit_handler
    if not _exit_handler and late.pio:
        import atexit

        _exit_handler = handler
        atexit.register(handler)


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


def identify(value: object) -> "Gpio | None":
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
    named[gpio] = found  # pyright: ignore[reportArgumentType]
    return gpio


def _numbered(gpio: int) -> "microcontroller.Pin | None":
    pins = microcontroller.pin  # pyright: ignore[reportAttributeAccessIssue]
    return getattr(pins, f"GPIO{gpio}", None) or getattr(pins, f"D{gpio}", None)
