"""`machine.bitstream`."""

from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.gpio import SIO
from ledchain_mocks._soc.pulse_train import send_pulses
from ledchain_mocks._stand_in import as_buffer, as_int


def bitstream(
    soc: SoC, pin_type: type[Pin], pin: object, encoding: int, timing: object, data: object, /
) -> None:
    """The pulses are those asked for, to a processor cycle. As on a board, no reset follows."""
    gpio = pin_type._gpio(pin)
    sent = bytes(as_buffer(data))
    if as_int(encoding) != 0:
        raise ValueError("encoding")
    if not isinstance(timing, tuple | list):
        raise TypeError(f"object '{type(timing).__name__}' isn't a tuple or list")
    if len(timing) != 4:
        raise ValueError(f"requested length 4 but object has length {len(timing)}")
    cycle_ns = 1e9 / soc.hz
    timing_ns = [max(1, as_int(ns) // cycle_ns) * cycle_ns for ns in timing]
    soc.clock.spend()
    line = pin_type(gpio)
    line._mode = Pin.OUT
    line._put(0 if sent else line._level)
    soc.gpio.select(gpio, SIO)
    send_pulses(soc, gpio, timing_ns, sent)
