"""Draws one-wire pulses on an SPI bus's MOSI, for boards with no PIO."""

import sys

from ledchain._base.late import late
from ledchain._strips.engine import fit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ledchain._types import Buffer, Bus, Facts, Spi
    from ledchain.chips import OneWire

    # The bus, its true rate, and the SPI bits in a bit, in a 0's pulse and in a 1's.
    Pattern = tuple[Bus, int, int, int, int]

_BIT_RATE = 800_000
_PERIODS = range(3, 17)  # SPI bits to a bit
_SLOWEST_HZ, _FASTEST_HZ = 500_000, 12_600_000
_PHASE = 1  # in phase 0 an RP2040 pauses between bytes
_USE_A_PIN = "use Strip(pin, count), which sends as the firmware's own neopixel does"
_expand = late.wire_kernels.expand


class SpiSender:
    """Sends frames of `length` bytes, several SPI bits to each of their bits. It blocks."""

    def __init__(self, spi: "Spi", chip: "OneWire", length: int) -> None:
        self._io, self._spi, self._chip, self._length = late.io, spi, chip, length
        self.retime()

    def retime(self) -> None:
        """Fit the pulses to the rates that the bus gives, which follow the processor's clock."""
        self._bus: "Bus | None" = None  # nothing is sent until a pattern fits
        self._wave = self._patterns = self._pulses = bytearray()
        longest = _longest_write()
        # On the ports that have such a limit MOSI may rest high, so a reset goes first as well.
        resets = 2 if longest else 1
        room = 0
        for pattern in _fitting(self._io.Bus, self._spi, self._chip):
            bus, rate, period, zero, one = pattern
            reset = self._chip.reset_us * (rate // 1000 + 1) // 8000 + 1
            size = self._length * period + resets * reset
            if longest is None or size <= longest:
                break
            room = max(room, (longest - resets * reset) // period)
        else:
            raise ValueError(
                f"count is too high for spi, which pauses after {longest} bytes: use at most"
                + f" {room // 3} RGB or {room // 4} RGBW pixels on each bus"
            )
        bus.check_steady(size)
        self._patterns = _patterns(period, zero, one)
        self._wave = bytearray(size)
        self._pulses = memoryview(self._wave)[(resets - 1) * reset :]
        self._reset = reset
        self._bus = bus

    def open(self) -> None:
        if self._bus:
            self._bus.write(self._pulses[-self._reset :])

    def busy(self) -> bool:
        return False

    def send(self, frame: "Buffer") -> None:
        if not self._bus:
            self.retime()
        assert self._bus
        _expand(frame, self._pulses, self._patterns)
        self._bus.write(self._wave)

    def pause(self) -> bool:
        return True  # waking gives an RP2's SPI another clock

    def describe(self) -> "Facts":
        return {"spi": self._spi}

    def close(self) -> None:
        """The bus stays its owner's."""


def _longest_write() -> "int | None":
    """The most bytes that this port's SPI sends without a pause, by its firmware's source."""
    processor = getattr(sys.implementation, "_machine", "").split(" with ")[-1]
    name = (sys.platform + " " + processor).upper()
    on_micropython = "MICROCHIP" not in name  # how CircuitPython's platform name starts
    if "IMXRT" in name or ("SAMD51" in name and on_micropython):
        raise ValueError(f"spi pauses between bytes here, which breaks pulses: {_USE_A_PIN}")
    if "ZEPHYR" in name:
        raise ValueError(f"spi does not tell its true rate here: {_USE_A_PIN}")
    if "ESP32" in name or "ESPRESSIF" in name:
        return 4092
    if "NRF52" in name:
        return 8192
    return 65535 if any(part in name for part in ("SAMD", "SAME", "STM32", "PYBOARD")) else None


def _fitting(
    bus_type: "Callable[[Spi, int, int], Bus]", spi: "Spi", chip: "OneWire"
) -> "Iterator[Pattern]":
    """Each pattern that suits the chip: those at 800 kbps first, then the shortest first."""
    found = False
    for period in (4, 3, 5, 6, 7, 8):
        bus = bus_type(spi, period * _BIT_RATE, _PHASE)
        pattern = _fit(chip, bus, _rate(bus, spi), period)
        if pattern:
            found = True
            yield pattern
    buses: "dict[int, Bus]" = {}
    asked = _SLOWEST_HZ
    while asked < _FASTEST_HZ:
        bus = bus_type(spi, asked, _PHASE)
        buses[_rate(bus, spi)] = bus
        asked += asked // 40
    rates = sorted(buses)
    for period in _PERIODS:
        # From the middle of the rates that fit, where the margins are widest.
        patterns = [_fit(chip, buses[rate], rate, period) for rate in rates]
        patterns = [pattern for pattern in patterns if pattern]
        if patterns:
            found = True
            yield patterns[len(patterns) // 2]
    if found:
        return
    cure = "widen them, and give a 0 and a 1 the same length"
    ideal = _ideal(chip, buses[rates[0]])
    if ideal:
        bus = bus_type(spi, ideal[1], _PHASE)
        pattern = _fit(chip, bus, _rate(bus, spi), ideal[2])
        if pattern:  # the windows are so narrow that the steps above missed them
            yield pattern
            return
        cure = f"use a bus, or a processor clock, that gives {ideal[1] / 1e6:.1f} MHz"
    rates = [rate for rate in rates if 3e9 / rate < chip.t0h[1] + chip.t0l[1]] or rates[-1:]
    given = f"steps from {rates[0]} to {rates[-1]}" if len(rates) > 8 else rates
    raise ValueError(
        f"spi gives {given} Hz, at which no pattern meets the {chip.name}'s pulse windows: {cure}"
    )


def _rate(bus: "Bus", spi: "Spi") -> int:
    rate = bus.true_rate()
    if not rate:
        raise ValueError(f"spi={spi!r} has no steady rate: use a hardware SPI bus")
    return rate


def _fit(chip: "OneWire", bus: "Bus", rate: int, period: int) -> "Pattern | None":
    if not chip.t0h[0] + chip.t0l[0] < period * 1e9 / rate < chip.t0h[1] + chip.t0l[1]:
        return None
    margin, zero, one = fit(chip, 1e9 / rate, period)
    slowest = fit(chip, 1e9 / bus.slowest(rate), period)
    if min(margin, slowest[0]) > 0 and (zero, one) == slowest[1:] and zero < one:
        return bus, rate, period, zero, one
    return None


def _ideal(chip: "OneWire", bus: "Bus") -> "Pattern | None":
    """A pattern that would fit, if the bus gave whatever was asked."""
    usual = _fit(chip, bus, 4 * _BIT_RATE, 4)
    if usual:
        return usual
    for period in _PERIODS:
        for rate in range(_SLOWEST_HZ, _FASTEST_HZ, 100_000):
            pattern = _fit(chip, bus, rate, period)
            if pattern:
                return pattern
    return None


def _patterns(period: int, zero: int, one: int) -> bytearray:
    """The `period` bytes that stand for each value of a byte."""
    patterns = bytearray()
    for value in range(256):
        pattern = 0
        for bit in range(7, -1, -1):
            high = one if value >> bit & 1 else zero
            pattern = pattern << period | ((1 << high) - 1) << (period - high)
        patterns += pattern.to_bytes(period, "big")
    return patterns
