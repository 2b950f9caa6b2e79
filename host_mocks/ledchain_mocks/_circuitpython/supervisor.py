"""`supervisor`."""

from types import ModuleType

from ledchain_mocks._links.console import bytes_waiting
from ledchain_mocks._stand_in import module
from ledchain_mocks._virtual_time import monotonic_ns

_TICKS_PERIOD = 1 << 29
_FIRST_WRAP_MS = 1 << 16  # early on purpose, so that programs meet the wrap


def ticks_at(time_ns: float) -> int:
    return (int(time_ns) // 1_000_000 - _FIRST_WRAP_MS) % _TICKS_PERIOD


def ticks_ms() -> int:
    return ticks_at(monotonic_ns())


class Runtime:
    autoreload = serial_connected = usb_connected = True

    @property
    def serial_bytes_available(self) -> int:
        monotonic_ns()  # asking takes time, or a loop that waits for a key would stop the clock
        return bytes_waiting()


def supervisor_module() -> ModuleType:
    return module("supervisor", ticks_ms=ticks_ms, runtime=Runtime())
