"""`neopixel_write`."""

from types import ModuleType

from ledchain_mocks._circuitpython.digitalio import DigitalInOut, Direction
from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.pulse_train import send_pulses
from ledchain_mocks._stand_in import as_buffer, module

_TICK_NS = 1e9 / 1024
_TICKS_BETWEEN_FRAMES = 2


def neopixel_write_module(soc: SoC) -> ModuleType:
    """Its pulses are the port's own. It waits before a frame, not after it, whatever the pin."""
    next_start_ns = 0.0

    def neopixel_write(digitalinout: object, buf: object, /) -> None:
        nonlocal next_start_ns
        if not isinstance(digitalinout, DigitalInOut):
            kind = type(digitalinout).__name__
            raise TypeError(f"digitalinout must be of type DigitalInOut, not {kind}")
        digitalinout._check_live()
        data = bytes(as_buffer(buf))
        soc.clock.spend()
        soc.clock.run_hardware(max(0.0, next_start_ns - soc.clock.now))
        digitalinout._direction, digitalinout._level = Direction.OUTPUT, False
        digitalinout._apply()
        try:
            send_pulses(soc, digitalinout._number, soc.spec.chip.neopixel_ns, data)
        finally:
            next_start_ns = (soc.clock.now // _TICK_NS + _TICKS_BETWEEN_FRAMES) * _TICK_NS

    return module("neopixel_write", neopixel_write=neopixel_write)
