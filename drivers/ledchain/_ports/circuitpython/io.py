"""Outputs, PWM and SPI on CircuitPython and Blinka. A strip on PIO needs none of them."""

import time

import digitalio

from ledchain._ports import circuitpython as port

TYPE_CHECKING = False
if TYPE_CHECKING:
    from contextlib import AbstractContextManager

    from busio import SPI
    from pwmio import PWMOut

    from ledchain._types import Buffer, Spi

if port.ON_LINUX or TYPE_CHECKING:
    from ledchain._ports.circuitpython import linux
    from ledchain._ports.circuitpython.linux import pi

SET_AND_CLEAR = None
PWM_HZ = linux.PWM_HZ if port.ON_LINUX else 4000
_LOCK_PATIENCE_S = 1


def bus_pins(spi: "Spi") -> "tuple[()]":
    """A bus does not tell its pins, but the firmware refuses a second use of them."""
    return ()


class Input:
    def __init__(self, gpio: "int | str") -> None:
        self._gpio = gpio
        # First, so that keeping the pin needs no more memory.
        self._pin: "digitalio.DigitalInOut" = None  # pyright: ignore[reportAttributeAccessIssue]
        self._pin = digitalio.DigitalInOut(port.named[gpio])
        if port.ON_LINUX:
            pi.borrow(gpio, self._release)

    def read(self) -> int:
        return int(self._pin.value)

    def close(self) -> None:
        self._release()

    def _release(self) -> None:
        try:
            self._pin.deinit()
        except AttributeError:
            pass  # Blinka's word that it is closed already
        if port.ON_LINUX:
            pi.give_back(self._gpio, self._release)


class Output(Input):
    def __init__(self, gpio: "int | str", level: int) -> None:
        self._pin = None  # pyright: ignore[reportAttributeAccessIssue]
        try:
            super().__init__(gpio)
            self._pin.switch_to_output(value=bool(level))
        except BaseException:
            if self._pin:
                self._release()
            raise

    def write(self, level: int) -> None:
        self._pin.value = bool(level)

    def close(self, level: "int | None" = None) -> None:
        """The pin floats, after going to `level` if there is one."""
        try:
            if level is not None:
                self.write(level)
        except (ValueError, AttributeError):
            pass  # CircuitPython's and Blinka's word that it is closed already
        self._release()


class Dimmer:
    """PWM on an active-low pin. It starts dark."""

    def __init__(self, gpio: "int | str", hz: int) -> None:
        self._gpio, self._hz, self._lit = gpio, hz, 0
        self._pwm: "PWMOut" = None  # pyright: ignore[reportAttributeAccessIssue]
        self._start()

    def at_most(self, lit: int) -> int:
        """The longest low time that it can give, up to `lit`."""
        return linux.whole_percent(lit) if port.ON_LINUX else lit

    def write(self, lit: int) -> None:
        """Be low for `lit` / 65535 of the time."""
        self._pwm.duty_cycle = 65535 - lit
        self._lit = lit

    def retime(self) -> None:
        """Restore the frequency after a change of the processor's clock."""
        if not port.ON_LINUX:
            self._pwm.deinit()  # a variable frequency would take the slice's other pin too
            self._start()

    def _start(self) -> None:
        import pwmio

        pin = port.named[self._gpio]
        self._pwm = pwmio.PWMOut(pin, frequency=self._hz, duty_cycle=65535 - self._lit)

    def close(self) -> None:
        self._pwm.deinit()


class Bus:
    """An SPI bus that other code may use, with other settings, between writes."""

    def __init__(self, spi: "Spi", baudrate: int, phase: int = 0) -> None:
        from adafruit_bus_device.spi_device import SPIDevice

        self._spi: "SPI" = spi  # pyright: ignore[reportAttributeAccessIssue]
        self._baudrate = baudrate
        if port.ON_LINUX:
            pi.reclaim(spi)
        # No chip select: the built-in SPIDevice would start it high, which opens the latch.
        self._device = SPIDevice(self._spi, None, baudrate=baudrate, polarity=0, phase=phase)

    def true_rate(self) -> "int | None":
        """The rate that the bus gives, or None if it has no steady one."""
        with self._unlocked() as spi:
            # The firmware skips settings that it has, though the clock behind them has changed.
            spi.configure(baudrate=self._baudrate // 2)
        with self._unlocked() as spi:
            return getattr(spi, "frequency", None)

    def slowest(self, rate: int) -> float:
        """The least that the bus may really give when `true_rate` says `rate`."""
        return linux.slowest(rate) if port.ON_LINUX else rate

    def check_steady(self, length: int) -> None:
        """Object if the system is set up to disturb a write of `length` bytes."""
        if port.ON_LINUX:
            linux.check_unbroken(length)
            pi.check_core_clock()

    def write(self, data: "bytes | Buffer") -> None:
        with self._unlocked() as spi:
            spi.write(data)

    def exchange(self, data: bytes, reply: bytearray) -> None:
        with self._unlocked() as spi:
            spi.write_readinto(data, reply)

    def _unlocked(self) -> "AbstractContextManager[SPI]":
        """The device, once the bus is free. SPIDevice itself would wait for ever."""
        for _ in range(100 * _LOCK_PATIENCE_S):
            if self._spi.try_lock():
                self._spi.unlock()
                return self._device  # pyright: ignore[reportReturnType]
            time.sleep(0.01)
        raise RuntimeError(f"spi has been locked for {_LOCK_PATIENCE_S} s: unlock() it after use")
