"""Ends a WFI at once if a masked interrupt is already pending, as a real core does.

rp2040py wakes only for a new one. So an interrupt that comes between CircuitPython's masking and
its sleep would wait for the next, and a scan would stall meanwhile.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rp2040py.rp2040 import RP2040

_LOOK_NS = 5000


def wake_for_pending(mcu: "RP2040") -> None:
    core, set_interrupt = mcu.core, mcu.set_interrupt

    def look() -> None:
        if core.pm and core.pending_interrupts & core.enabled_interrupts:
            core.waiting = False
            alarm.schedule(_LOOK_NS)

    def watched(irq: int, value: bool) -> None:
        set_interrupt(irq, value)
        if value and core.pm:
            alarm.schedule(_LOOK_NS)

    alarm = mcu.clock.create_alarm(look)
    mcu.set_interrupt = watched
