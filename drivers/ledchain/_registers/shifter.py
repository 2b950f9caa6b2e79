"""Moves bits into shift registers, by pins or SPI, and latches them."""

from array import array

from ledchain._base.late import late

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ledchain._registers.cascade import Cascade
    from ledchain._types import Buffer, Output

_SIO = 0xD0000000
_KERNEL_CYCLES = 5  # the fewest that a kernel spends between two writes, or on a turn of a loop
_CALL_NS = 500  # the least that a call from Python to set a pin takes on a microcontroller


class Shifter:
    """Drives data, clock and latch. `close` frees whatever was claimed, however far `open` got."""

    def __init__(self, cascade: "Cascade") -> None:
        self._cascade = cascade
        self._port = cascade.pins.port
        self._data: "list[Output]" = []
        self._clock: "Output | None" = None
        self._latch: "Output | None" = None
        self._bus = None if cascade.spi is None else late.io.Bus(cascade.spi, cascade.baudrate, 0)
        self._half_ns = half_ns = 500_000_000 // cascade.baudrate + 1
        self._half_us = 0 if half_ns <= _CALL_NS else half_ns // 1000 + 1
        self._kernel = late.bit_kernels.shift
        self._registers = None
        if not self._bus:
            self.retime()

    def retime(self) -> None:
        """Fit the kernel's delay loops, or the bus, to the processor's clock."""
        if self._bus:
            self._bus.true_rate()  # which works the bus's dividers out afresh
        cascade = self._cascade
        gpios = [
            gpio for gpio in cascade.data + [cascade.clock] if isinstance(gpio, int) and gpio < 32
        ]
        offsets = late.io.SET_AND_CLEAR
        if self._kernel and offsets and len(gpios) == 2 and len(cascade.data) == 1:
            turns = self._half_ns * (self._port.cpu_hz() // 1_000_000) // (1000 * _KERNEL_CYCLES)
            addresses = [_SIO + offset for offset in offsets]
            self._registers = array("I", addresses + [1 << gpio for gpio in gpios] + [turns])

    def open(self) -> None:
        output, cascade = late.io.Output, self._cascade
        if cascade.start_up:
            cascade.start_up.start()
        self._latch = output(cascade.latch, 0)
        if cascade.clock is not None:
            self._clock = clock = output(cascade.clock, 0)
            self._data = [clock] * len(cascade.data)  # now, so that keeping a pin needs no memory
            for lane, gpio in enumerate(cascade.data):
                self._data[lane] = output(gpio, 0)

    def write(self, bits: "bytes | Buffer") -> None:
        """Shift bytes into a single chain, high bit first."""
        if self._bus:
            self._bus.write(bits)
        elif self._kernel and self._registers:
            self._kernel(bits, self._registers)
        else:
            data = self._data[0].write
            for byte in bits:
                for bit in range(7, -1, -1):
                    data(byte >> bit & 1)
                    self._tick()

    def write_lanes(self, columns: "Buffer", start: int, stop: int, flip: int) -> None:
        """Shift one bit into each chain for each byte of `columns`: bit n goes to lane n."""
        for index in range(start, stop):
            column = columns[index] ^ flip
            for pin in self._data:
                pin.write(column & 1)
                column >>= 1
            self._tick()

    def latch(self) -> None:
        """A pulse while the clock rests suits both level and edge latches."""
        latch = self._latch
        assert latch
        latch.write(1)
        latch.write(0)

    def close(self) -> None:
        for pin in self._data:
            pin.close()
        if self._clock:
            self._clock.close()
        if self._latch:
            self._latch.close()
        if self._cascade.start_up:
            self._cascade.start_up.stop()

    def _tick(self) -> None:
        assert self._clock
        if self._half_us:
            self._port.sleep_us(self._half_us)
        self._clock.write(1)
        if self._half_us:
            self._port.sleep_us(self._half_us)
        self._clock.write(0)
