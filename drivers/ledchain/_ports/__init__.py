"""Pins, buses, PWM and clocks, by each runtime's API."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._types import Io, Port

TICKS_MASK = (1 << 29) - 1  # the shortest period of any runtime's counters


def port() -> "Port":
    if _has_machine():
        from ledchain._ports import micropython

        return micropython
    try:
        from digitalio import DigitalInOut  # noqa: F401
    except ImportError:
        raise RuntimeError(
            "no pins here: use a board or Blinka, or simulate with `ledchain run FILE`"
        )
    from ledchain._ports import circuitpython

    return circuitpython


def io() -> "Io":
    """The rest of the port, which a strip on PIO does without."""
    if _has_machine():
        from ledchain._ports.micropython import io
    else:
        from ledchain._ports.circuitpython import io
    return io


def _has_machine() -> bool:
    try:
        from machine import Pin  # noqa: F401
    except ImportError:
        return False
    return True
