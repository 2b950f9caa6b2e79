"""An SPI controller that puts every edge on its pins at the right time."""

from ledchain_mocks._soc import SoC

PL022_GAP = 1.5  # idle clock periods between words when phase is 0


def pl022_baudrate(clock_hz: int, wanted: int) -> int:
    """The fastest rate, not above `wanted`, that the RP2's even dividers give."""
    prescale = next((n for n in range(2, 255, 2) if clock_hz < n * 256 * wanted), 254)
    divider = next((n for n in range(1, 256) if clock_hz // (prescale * n) <= wanted), 256)
    return clock_hz // (prescale * divider)


def pl022_bus(pin: int, role: str) -> int | None:
    """The RP2 bus on which `pin` can be "SCK", "MOSI" or "MISO"."""
    return pin // 8 % 2 if pin % 4 == {"MISO": 0, "SCK": 2, "MOSI": 3}[role] else None


def i2c_bus(pin: int, role: str) -> int | None:
    """The RP2 bus on which `pin` can be "SDA" or "SCL"."""
    return pin // 2 % 2 if pin % 2 == (role == "SCL") else None


class Port:
    """`function` is what the pins must be switched to: by default, this port."""

    def __init__(self, soc: SoC, *, gap: float = 0.0, function: object = None) -> None:
        self.sck: int | None = None
        self.mosi: int | None = None
        self.miso: int | None = None
        self.hz = 1e6
        self.polarity = self.phase = 0
        self.bits = 8
        self.high_bit_first = True
        self._soc = soc
        self._gap = gap
        self._divided_hz: int | None = None  # the peripheral clock that `hz` was worked out from
        self._function = function or self

    def connect(self, sck: int, mosi: int | None, miso: int | None) -> None:
        self.sck, self.mosi, self.miso = sck, mosi, miso
        for pin, level in ((sck, self.polarity), (mosi, 0), (miso, None)):
            if pin is not None:
                self._soc.gpio.output(self._function, pin, level)
                self._soc.gpio.select(pin, self._function)

    def configure(self, hz: float, polarity: int, phase: int, bits: int = 8) -> None:
        self.hz, self.polarity, self.phase, self.bits = hz, polarity & 1, phase & 1, bits
        if self.sck is not None:
            self._soc.gpio.output(self._function, self.sck, self.polarity)

    def divide(self, wanted: int) -> int:
        """Set the RP2's dividers for a rate, and return the one that they give at this clock."""
        self._divided_hz = self._soc.peripheral_hz
        return pl022_baudrate(self._divided_hz, wanted)

    def transfer(self, data: bytes) -> bytes:
        """Clock `data` out and return what came in. As on a board, nothing interrupts this."""
        sck, mosi, miso, phase = self.sck, self.mosi, self.miso, self.phase
        assert sck is not None
        output, function = self._soc.gpio.output, self._function
        tick, level = self._soc.clock.alarms.tick, self._soc.wires.level
        half = 0.5e9 / self.hz
        if self._divided_hz:
            half *= self._divided_hz / self._soc.peripheral_hz
        gap = 0.0 if phase else self._gap * 2 * half
        sampling = self.polarity ^ phase ^ 1  # the clock's level after the sampling edge
        shifts = range(self.bits)[:: -1 if self.high_bit_first else 1]
        received = bytearray()
        previous = None
        for word in data:
            incoming = 0
            for shift in shifts:
                if phase:
                    output(function, sck, sampling ^ 1)
                bit = word >> shift & 1
                if bit != previous and mosi is not None:
                    output(function, mosi, bit)
                    previous = bit
                tick(half)
                if miso is not None:
                    incoming |= level(miso) << shift
                output(function, sck, sampling)
                tick(half)
                if not phase:
                    output(function, sck, sampling ^ 1)
            tick(gap)
            received.append(incoming & 0xFF)
        self._soc.clock.spend(0)
        return bytes(received)
