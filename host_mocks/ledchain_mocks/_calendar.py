"""The board's real-time clock, and the functions of `time` that read it."""

import calendar
import time
from collections.abc import Sequence
from time import struct_time
from typing import NamedTuple

from ledchain_mocks._clock import Clock

_host_gmtime, _host_localtime, _host_strftime = time.gmtime, time.localtime, time.strftime


class LocalTime(NamedTuple):
    """MicroPython's eight fields."""

    tm_year: int
    tm_mon: int
    tm_mday: int
    tm_hour: int
    tm_min: int
    tm_sec: int
    tm_wday: int
    tm_yday: int


class Calendar:
    """It starts at the computer's local time, as after Thonny has set it, and knows no zones."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._at_power_up_ns = calendar.timegm(_host_localtime()) * 10**9

    def time_ns(self) -> int:
        self._clock.poll()
        return self._at_power_up_ns + int(self._clock.now)

    def time(self) -> int:
        return self.time_ns() // 10**9

    def set(self, fields: Sequence[int]) -> None:
        self._at_power_up_ns = seconds_of(fields) * 10**9 - int(self._clock.now)

    def nine_fields(self, seconds: float | None = None, /) -> struct_time:
        fields = _host_gmtime(self.time() if seconds is None else seconds)
        return struct_time((*fields[:8], -1))

    def eight_fields(self, seconds: float | None = None, /) -> LocalTime:
        return LocalTime(*self.nine_fields(seconds)[:8])


def strftime(format: str, fields: Sequence[int] | None = None, /) -> str:
    """CPython's own, which a test may hand the eight fields."""
    nine = _host_localtime() if fields is None else struct_time((*fields, -1)[:9])
    return _host_strftime(format, nine)


def seconds_of(fields: Sequence[int], /) -> int:
    """`mktime`. A field that is out of range carries over into the next."""
    year, month, *rest = fields[:6]
    return calendar.timegm((year + (month - 1) // 12, (month - 1) % 12 + 1, *rest))
