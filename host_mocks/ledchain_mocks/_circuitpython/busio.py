"""`busio.SPI` and `I2C`, and the `SPIDevice` that CircuitPython has built in."""

import errno
from typing import Any, NoReturn

from ledchain_mocks._circuitpython.digitalio import DigitalInOut
from ledchain_mocks._circuitpython.pin import PinOwner
from ledchain_mocks._soc.spi import PL022_GAP, Port, i2c_bus, pl022_bus
from ledchain_mocks._stand_in import as_buffer, as_int, in_range, live, os_error, timed, unanswered


def _bytes_of(buffer: object, start: int, end: int | None, *, writable: bool = False) -> memoryview:
    return as_buffer(buffer, writable=writable)[start:end].cast("B")


class _Bus(PinOwner):
    _locked = False

    def try_lock(self) -> bool:
        self._soc.clock.poll()
        if self._locked or self._released:
            return False
        self._locked = True
        return True

    @live
    def unlock(self) -> None:
        self._locked = False

    def _check_lock(self) -> None:
        if not self._locked:
            raise RuntimeError("Function requires lock")


class I2C(_Bus):
    """A bus with its pull-ups, and nothing on it."""

    @timed
    def __init__(self, scl: object, sda: object, *, frequency: int = 0, timeout: int = 0) -> None:
        pins = self._free_pin(scl, "scl"), self._free_pin(sda, "sda")
        buses = i2c_bus(pins[0], "SCL"), i2c_bus(pins[1], "SDA")
        if self._soc.blocks and buses not in ((0, 0), (1, 1)):
            raise ValueError("Invalid pins")
        for pin in pins:
            self._claim(pin)

    @live
    def scan(self) -> list[int]:
        self._check_lock()
        return []

    @live
    def writeto(self, address: int, *args: object, **kwargs: object) -> NoReturn:
        self._check_lock()
        raise unanswered(os_error(errno.ENODEV), address)

    readfrom_into = writeto_then_readfrom = writeto


class SPI(_Bus):
    @timed
    def __init__(self, clock: object, MOSI: object = None, MISO: object = None) -> None:
        sck = self._free_pin(clock, "clock")
        mosi = None if MOSI is None else self._free_pin(MOSI, "mosi")
        miso = None if MISO is None else self._free_pin(MISO, "miso")
        if mosi is None and miso is None:
            raise ValueError("Must provide MISO or MOSI pin")
        roles = {"SCK": sck, "MOSI": mosi, "MISO": miso}
        pins = {role: pin for role, pin in roles.items() if pin is not None}
        self._bus = pl022_bus(sck, "SCK")
        if self._bus is None or any(pl022_bus(p, role) != self._bus for role, p in pins.items()):
            raise ValueError("Invalid pins")
        if any(
            isinstance(each, SPI) and each._bus == self._bus for each, *_ in self._owners.values()
        ):
            raise ValueError("SPI peripheral in use")
        for pin in pins.values():
            self._claim(pin)
        self._port = Port(self._soc, gap=PL022_GAP)
        self._port.configure(self._port.divide(250_000), 0, 0)
        self._port.connect(sck, mosi, miso)

    @live
    def configure(
        self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        self._check_lock()
        self._port.configure(
            self._port.divide(as_int(baudrate)),
            in_range("polarity", polarity, 0, 1),
            in_range("phase", phase, 0, 1),
            in_range("bits", bits, 8, 9),
        )

    @property
    @live
    def frequency(self) -> int:
        return int(self._port.hz)

    @live
    def write(self, buffer: object, *, start: int = 0, end: int | None = None) -> None:
        self._check_lock()
        self._port.transfer(bytes(_bytes_of(buffer, start, end)))

    @live
    def readinto(
        self, buffer: object, *, start: int = 0, end: int | None = None, write_value: int = 0
    ) -> None:
        self._check_lock()
        into = _bytes_of(buffer, start, end, writable=True)
        into[:] = self._port.transfer(bytes([write_value & 0xFF]) * len(into))

    @live
    def write_readinto(
        self,
        out_buffer: object,
        in_buffer: object,
        *,
        out_start: int = 0,
        out_end: int | None = None,
        in_start: int = 0,
        in_end: int | None = None,
    ) -> None:
        self._check_lock()
        data = bytes(_bytes_of(out_buffer, out_start, out_end))
        into = _bytes_of(in_buffer, in_start, in_end, writable=True)
        if len(data) != len(into):
            raise ValueError("buffer slices must be of equal length")
        into[:] = self._port.transfer(data)


class I2CDevice:
    def __init__(self, i2c: I2C, device_address: int, probe: bool = True) -> None:
        self.device_address = device_address
        if probe:
            error = ValueError(f"No I2C device at address: {device_address:#x}")
            raise unanswered(error, device_address)

    def __enter__(self) -> NoReturn:
        raise unanswered(os_error(errno.ENODEV), self.device_address)

    def __exit__(self, *exception: object) -> None:
        pass


class SPIDevice:
    def __init__(
        self,
        spi: Any,
        chip_select: DigitalInOut | None = None,
        *,
        cs_active_value: bool = False,
        baudrate: int = 100_000,
        polarity: int = 0,
        phase: int = 0,
        extra_clocks: int = 0,
    ) -> None:
        self._spi = spi
        self._select = chip_select
        self._active = cs_active_value
        self._settings = {"baudrate": baudrate, "polarity": polarity, "phase": phase, "bits": 8}
        self._trailer = b"\xff" * -(-extra_clocks // 8)
        if chip_select is not None:
            chip_select.switch_to_output(True)  # the built-in one ignores cs_active_value here

    def __enter__(self) -> Any:
        while not self._spi.try_lock():
            pass
        self._spi.configure(**self._settings)
        if self._select is not None:
            self._select.value = self._active
        return self._spi

    def __exit__(self, *exception: object) -> None:
        if self._select is not None:
            self._select.value = not self._active
        if self._trailer:
            self._spi.write(self._trailer)
        self._spi.unlock()
