"""One-wire pulses that the firmware draws by itself, while the program waits."""

from collections.abc import Sequence

from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.gpio import SIO


def send_pulses(soc: SoC, gpio: int, timing_ns: Sequence[float], data: bytes) -> None:
    """`timing_ns` is a 0's high and low time, then a 1's. Nothing interrupts this."""
    if soc.pulse_hook(gpio, timing_ns, data):
        return
    output, tick = soc.gpio.output, soc.clock.alarms.tick
    for byte in data:
        for shift in range(7, -1, -1):
            first = 2 * (byte >> shift & 1)
            output(SIO, gpio, 1)
            tick(timing_ns[first])
            output(SIO, gpio, 0)
            tick(timing_ns[first + 1])
    soc.clock.spend(0)
