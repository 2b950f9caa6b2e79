"""Moves bits into a chain of shift registers, bit-banged or on SPI, and latches them."""

from array import array

from ledchain import _checks, _pins, _runtime, chips
from ledchain._bus import check_bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SIO = 0xD0000000
_KERNEL_CYCLES = 5  # the fewest that viper spends between two writes, or on a turn of a loop
_CALL_NS = 500  # the least that a call from Python to set a pin takes on a microcontroller


class Wiring:
    """The checked wiring of chips on each of the `data` pins, or on `spi`."""

    def __init__(
        self,
        chip: chips.ShiftRegister,
        data: "Any",
        clock: "Any",
        latch: "Any",
        enable: "Any",
        spi: "Any",
    ) -> None:
        if spi is not None and (data is not None or clock is not None):
            raise ValueError("both spi and data or clock are given: use one way or the other")
        if spi is None and (data is None or clock is None):
            raise ValueError(f"data={data!r}, clock={clock!r}: give both pins, or spi instead")
        self.chip = chip
        self.spi = spi
        self.pins = pins = _pins.Pins()
        self.data = pins.several("data", data) if spi is None else []
        self.clock: "Any" = pins.one("clock", clock) if spi is None else None
        self.latch: "Any" = pins.one("latch", latch)
        self.enable: "Any" = None if enable is None else pins.one("enable", enable)
        if spi is not None:
            check_bus(pins, spi)

    def cascade(self, count: int, baudrate: "int | None") -> None:
        """Settle the clock for `count` chips in a row."""
        fastest = self.chip.fastest_hz(count)
        baudrate = (
            fastest if baudrate is None else _checks.whole("baudrate", baudrate, 1000, 1 << 29)
        )
        if baudrate > fastest:
            raise ValueError(
                f"baudrate={baudrate} is too fast for {count} {self.chip}: use {fastest} or less"
            )
        self.count = count
        self.baudrate = baudrate


def check_chip(chip: "Any") -> None:
    if not isinstance(chip, chips.ShiftRegister):
        raise TypeError(f"chip={chip!r}: use a shift register, such as chips.CS8826")


def output_current(chip: chips.ShiftRegister, given: "float | None") -> float:
    return _checks.number("output_milliamps", chip.milliamps if given is None else given, 0.1, 1000)


class Shifter:
    """Drives data, clock and latch. `close` frees whatever was claimed, however far `open` got."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring = wiring
        self._port = port = wiring.pins.port
        self._data: "list[Any]" = [None] * len(wiring.data)
        self._clock: "Any" = None
        self._latch: "Any" = None
        self._bus = None if wiring.spi is None else port.io().Bus(wiring.spi, wiring.baudrate)
        half_ns = 500_000_000 // wiring.baudrate + 1
        self._half_us = 0 if half_ns <= _CALL_NS else half_ns // 1000 + 1
        self._kernel: "Any" = getattr(_runtime.kernels("bits"), "shift", None)
        self._registers = None
        if not self._bus:
            self.retime()

    def retime(self) -> None:
        """Fit the kernel's delay loops, or the bus, to the processor's clock."""
        if self._bus:
            self._bus.true_rate()  # which works the bus's dividers out afresh
        wiring, port = self._wiring, self._port
        half_ns = 500_000_000 // wiring.baudrate + 1
        gpios = wiring.data + [wiring.clock]
        if self._kernel and port.io().SET_AND_CLEAR and len(gpios) == 2 and max(gpios) < 32:
            turns = half_ns * (port.cpu_hz() // 1_000_000) // (1000 * _KERNEL_CYCLES)
            addresses = [_SIO + offset for offset in port.io().SET_AND_CLEAR]
            self._registers = array("I", addresses + [1 << gpio for gpio in gpios] + [turns])

    def open(self) -> None:
        output, wiring = self._port.io().Output, self._wiring
        self._latch = output(wiring.latch, 0)
        if self._bus is None:
            self._clock = output(wiring.clock, 0)
            for lane, gpio in enumerate(wiring.data):
                self._data[lane] = output(gpio, 0)

    def write(self, bits: "Any") -> None:
        """Shift bytes into a single chain, high bit first."""
        if self._bus:
            self._bus.write(bits)
        elif self._registers:
            self._kernel(bits, self._registers)
        else:
            data = self._data[0].write
            for byte in bits:
                for bit in range(7, -1, -1):
                    data(byte >> bit & 1)
                    self._tick()

    def write_lanes(self, columns: "Any", start: int, stop: int, flip: int) -> None:
        """Shift one bit into each chain for each byte of `columns`: bit n goes to lane n."""
        for index in range(start, stop):
            column = columns[index] ^ flip
            for pin in self._data:
                pin.write(column & 1)
                column >>= 1
            self._tick()

    def latch(self) -> None:
        """A pulse while the clock rests suits both level and edge latches."""
        self._latch.write(1)
        self._latch.write(0)

    def close(self) -> None:
        for pin in self._data:
            if pin:
                pin.close()
        if self._clock:
            self._clock.close()
        if self._latch:
            self._latch.close()

    def _tick(self) -> None:
        if self._half_us:
            self._port.sleep_us(self._half_us)
        self._clock.write(1)
        if self._half_us:
            self._port.sleep_us(self._half_us)
        self._clock.write(0)
