"""What MicroPython adds to `time`, or does otherwise."""

from ledchain_mocks._stand_in import as_int
from ledchain_mocks._virtual_time import current_clock, monotonic_ns
from ledchain_mocks._virtual_time import sleep as strict_sleep

_PERIOD = 1 << 30


def ticks_us() -> int:
    return monotonic_ns() // 1_000 % _PERIOD


def ticks_ms() -> int:
    return monotonic_ns() // 1_000_000 % _PERIOD


def ticks_diff(end: int, start: int, /) -> int:
    return (end - start + _PERIOD // 2) % _PERIOD - _PERIOD // 2


def ticks_add(ticks: int, delta: int, /) -> int:
    if abs(as_int(delta)) >= _PERIOD // 2:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) % _PERIOD


def sleep(seconds: float, /) -> None:
    strict_sleep(max(0, seconds) if current_clock() else seconds)


def sleep_ms(ms: int, /) -> None:
    sleep(as_int(ms) / 1e3)


def sleep_us(us: int, /) -> None:
    sleep(as_int(us) / 1e6)


FUNCTIONS = {
    function.__name__: function
    for function in (ticks_us, ticks_ms, ticks_diff, ticks_add, sleep, sleep_ms, sleep_us)
} | {"ticks_cpu": ticks_us}
