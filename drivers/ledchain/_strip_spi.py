"""Draws one-wire pulses on an SPI bus's MOSI, for boards with no PIO."""

from ledchain import _pulses, _runtime
from ledchain._bus import check_bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ledchain._pins import Pins
    from ledchain.chips import OneWire

_BIT_RATE = 800_000
_PHASE = 1  # in phase 0 an RP2040 pauses between bytes
_expand = _runtime.kernels("patterns").expand


def check_wiring(pins: "Pins", spi: "Any") -> None:
    if pins.uses:
        raise ValueError("both spi and data or backup are given: use Strip(None, count, spi=spi)")
    check_bus(pins, spi)


class SpiSender:
    """Sends frames of `length` bytes, several SPI bits to each of their bits. It blocks."""

    def __init__(self, port: "Any", spi: "Any", chip: "OneWire", length: int) -> None:
        self._bus, rate, period, zero, one = _negotiate(port.io().Bus, spi, chip)
        self._patterns = bytearray()
        for value in range(256):
            pattern = 0
            for bit in range(7, -1, -1):
                high = one if value >> bit & 1 else zero
                pattern = pattern << period | ((1 << high) - 1) << (period - high)
            self._patterns += pattern.to_bytes(period, "big")
        self._reset = chip.reset_us * (rate // 1000 + 1) // 8000 + 1
        size = length * period + self._reset
        self._bus.check_unbroken(size)
        self._wave = bytearray(size)

    def open(self) -> None:
        self._bus.write(memoryview(self._wave)[-self._reset :])

    def busy(self) -> bool:
        return False

    def send(self, frame: "Any") -> None:
        _expand(frame, self._wave, self._patterns)
        self._bus.write(self._wave)

    def close(self) -> None:
        """The bus stays its owner's."""


def _negotiate(bus_type: "Any", spi: "Any", chip: "OneWire") -> "tuple[Any, int, int, int, int]":
    """The bus at a rate that suits the chip, that rate, and the SPI bits in a bit, a 0 and a 1."""
    rates = []
    for period in (4, 3, 5, 6, 7, 8):
        bus = bus_type(spi, period * _BIT_RATE, _PHASE)
        rate = bus.true_rate()
        if not rate:
            raise ValueError(f"spi={spi!r} has no steady rate: use a hardware SPI bus")
        rates.append(rate)
        fastest = _pulses.fit(chip, 1e9 / rate, period)
        slowest = _pulses.fit(chip, 1e9 / rate / (1 - bus.TOLERANCE), period)
        if min(fastest[0], slowest[0]) > 0 and fastest[1:] == slowest[1:]:
            return bus, rate, period, fastest[1], fastest[2]
    raise ValueError(
        f"spi gives {sorted(set(rates))} Hz, at which no pattern meets the {chip.name}'s pulse"
        " windows: use a bus that can run near 3.2 MHz"
    )
