"""`machine.SPI` and `machine.SoftSPI`."""

from typing import Any, ClassVar

from ledchain_mocks._micropython.pin import Pin
from ledchain_mocks._soc.gpio import SIO
from ledchain_mocks._soc.spi import PL022_GAP, Port, pl022_bus
from ledchain_mocks._stand_in import OnBoard, as_buffer, as_int, timed

_SOFT_OVERHEAD_NS = 350  # each half period
_DEFAULT: Any = object()


class _Transfers(OnBoard):
    MSB, LSB = 1, 0

    _pin: ClassVar[type[Pin]]
    _port: Port

    @timed
    def write(self, buffer: object, /) -> None:
        self._port.transfer(bytes(as_buffer(buffer)))

    @timed
    def read(self, count: int, write: int = 0, /) -> bytes:
        return self._port.transfer(bytes([write & 0xFF]) * as_int(count))

    @timed
    def readinto(self, buffer: object, write: int = 0, /) -> None:
        into = as_buffer(buffer, writable=True).cast("B")
        into[:] = self._port.transfer(bytes([write & 0xFF]) * len(into))

    @timed
    def write_readinto(self, source: object, buffer: object, /) -> None:
        data, into = bytes(as_buffer(source)), as_buffer(buffer, writable=True).cast("B")
        if len(data) != len(into):
            raise ValueError("buffers must be the same length")
        into[:] = self._port.transfer(data)

    @timed
    def deinit(self) -> None:
        """The rp2 port leaves the bus as it is."""

    def _reconfigure(
        self, hz: float | None, polarity: int, phase: int, bits: int, firstbit: int
    ) -> None:
        """Change the settings that are not -1."""
        if firstbit == self.LSB and isinstance(self, SPI):
            raise NotImplementedError("LSB")
        port = self._port
        if firstbit != -1:
            port.high_bit_first = firstbit != self.LSB
        if bits != -1:
            bits = (as_int(bits) - 1) % 16 + 1  # the register has four bits for it, so 24 means 8
        settings = (polarity, port.polarity), (phase, port.phase), (bits, port.bits)
        port.configure(hz or port.hz, *(old if new == -1 else as_int(new) for new, old in settings))


class SPI(_Transfers):
    _instances: ClassVar[dict[int, "SPI"]]
    _id: int
    _pins: dict[str, Any]

    def __new__(cls, id: int = 0, *args: object, **kwargs: object) -> "SPI":
        if as_int(id) not in (0, 1):
            raise ValueError(f"SPI({id}) doesn't exist")
        if id not in cls._instances:
            made = cls._instances[id] = super().__new__(cls)
            made._id, made._port = id, Port(cls._soc, gap=PL022_GAP)
            made._pins = dict(zip(("SCK", "MOSI", "MISO"), cls._soc.spec.spi_pins[id], strict=True))
        return cls._instances[id]

    @timed
    def __init__(self, id: int = 0, *args: Any, **kwargs: Any) -> None:
        if args or kwargs or self._port.sck is None:
            self._set_up(*args, **kwargs)

    @timed
    def init(
        self,
        *,
        baudrate: int = -1,
        polarity: int = -1,
        phase: int = -1,
        bits: int = -1,
        firstbit: int = -1,
    ) -> None:
        hz = None if baudrate == -1 else self._port.divide(as_int(baudrate))
        self._reconfigure(hz, polarity, phase, bits, firstbit)

    def __repr__(self) -> str:
        port = self._port
        return (
            f"SPI({self._id}, baudrate={port.hz}, polarity={port.polarity}, phase={port.phase}, "
            f"bits={port.bits}, sck={port.sck}, mosi={port.mosi}, miso={port.miso})"
        )

    def _set_up(
        self,
        baudrate: int = 1_000_000,
        *,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = _Transfers.MSB,
        sck: object = None,
        mosi: object = None,
        miso: object = _DEFAULT,
    ) -> None:
        for role, pin in (("SCK", sck), ("MOSI", mosi), ("MISO", miso)):
            if pin is not None and pin is not _DEFAULT:
                if pl022_bus(self._pin._gpio(pin), role) != self._id:
                    raise ValueError(f"bad {role} pin")
                self._pins[role] = self._pin._gpio(pin)
        if miso is None:
            self._pins["MISO"] = None
        hz = self._port.divide(as_int(baudrate))
        self._reconfigure(hz, polarity, phase, bits, firstbit)
        self._port.connect(*self._pins.values())


class SoftSPI(_Transfers):
    @timed
    def __init__(
        self,
        baudrate: int = 500_000,
        *,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = _Transfers.MSB,
        sck: object = None,
        mosi: object = None,
        miso: object = None,
    ) -> None:
        if bits != 8:
            raise ValueError("bits must be 8")
        if sck is None or mosi is None or miso is None:
            raise ValueError("must specify all of sck/mosi/miso")
        self._port = Port(self._soc, function=SIO)
        self._reconfigure(self._pace(baudrate), polarity, phase, 8, firstbit)
        self._port.connect(self._pin._gpio(sck), self._pin._gpio(mosi), self._pin._gpio(miso))

    @timed
    def init(
        self, baudrate: int = -1, polarity: int = -1, phase: int = -1, firstbit: int = -1
    ) -> None:
        hz = None if baudrate == -1 else self._pace(baudrate)
        self._reconfigure(hz, polarity, phase, 8, firstbit)

    def __repr__(self) -> str:
        port = self._port
        return (
            f"SoftSPI(baudrate={500_000 // self._half_us}, polarity={port.polarity}, "
            f"phase={port.phase}, firstbit={port.high_bit_first:d}, "
            f"sck={port.sck}, mosi={port.mosi}, miso={port.miso})"
        )

    def _pace(self, baudrate: int) -> float:
        """Set the half period, which is whole microseconds, and return the true rate."""
        self._half_us = -(-500_000 // as_int(baudrate))
        return 0.5e9 / (self._half_us * 1000 + _SOFT_OVERHEAD_NS)
