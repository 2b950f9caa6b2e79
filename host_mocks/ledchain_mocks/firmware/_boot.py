"""Spares CircuitPython's start-up its waits, which are slow to emulate."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rp2040py.rp2040 import RP2040

_WATCHDOG_TIMEOUT_MAGIC = 0x6AB73121
_READ_NS = 10_000


@contextmanager
def hurried(mcu: "RP2040") -> Iterator[None]:
    # After a watchdog timeout it skips the second that it waits for safe mode.
    mcu.watchdog._reason = 1
    mcu.watchdog.scratch_data[4] = _WATCHDOG_TIMEOUT_MAGIC
    # It polls the timer for another second before it writes boot_out.txt.
    read = mcu.timer.read_uint32

    def slow_read(offset: int) -> int:
        mcu.clock.tick(_READ_NS)
        return read(offset)

    mcu.timer.read_uint32 = slow_read
    yield
    del mcu.timer.read_uint32
