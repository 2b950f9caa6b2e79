"""Connects the emulated chip's GPIO, PIO and SPI blocks to `Wires`, with true timing."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from rp2040py.gpio_pin import GPIOPinState
from rp2040py.peripherals.peripheral import BasePeripheral

from ledchain_mocks._paced_pio import PacedPIO
from ledchain_mocks.wires import Wires

PIO_BLOCKS = (0x50200, 0x50300)
_PLL_SYS = 0x40028
_FUNCTION_SPI = 1
_RX, _SCK, _TX = 0, 2, 3  # the role of an SPI pin is its GPIO number modulo 4


def connect(mcu: Any, wires: Wires) -> None:
    clock = mcu.clock

    def on_pin(pin: int, state: GPIOPinState, before: GPIOPinState) -> None:
        if state is GPIOPinState.HIGH:
            wires.drive(pin, 1, clock.nanos)
        elif state is GPIOPinState.LOW:
            wires.drive(pin, 0, clock.nanos)
        elif before in (GPIOPinState.HIGH, GPIOPinState.LOW):
            wires.release(pin, clock.nanos)

    for pin, gpio in enumerate(mcu.gpio):
        gpio.add_listener(partial(on_pin, pin))
    paced = [PacedPIO(block, clock, mcu.clk_sys) for block in mcu.pio]
    mcu.peripherals.update(zip(PIO_BLOCKS, paced, strict=True))
    mcu.peripherals[_PLL_SYS] = _SystemPLL(mcu, paced)
    for bus, block in enumerate(mcu.spi):
        block.on_transmit = _TimedSPI(mcu, bus, wires).transmit


def listen(mcu: Any, wires: Wires, pin: int) -> None:
    """Let the firmware read what a model drives onto `pin`."""
    mcu.gpio[pin].set_input_value(wires.level(pin))
    wires.watch(pin, lambda _time, level: mcu.gpio[pin].set_input_value(level))


def spi_pins(mcu: Any) -> tuple[int, int]:
    for bus in range(len(mcu.spi)):
        pins = _bus_pins(mcu, bus)
        if pins[_SCK] and pins[_TX]:
            return pins[_SCK][0], pins[_TX][0]
    raise ValueError("no hardware SPI bus has its clock and data on pins")


def _bus_pins(mcu: Any, bus: int) -> list[list[int]]:
    """The GPIOs that have each role. MicroPython leaves a bus's earlier pins connected."""
    roles: list[list[int]] = [[], [], [], []]
    for pin, gpio in enumerate(mcu.gpio):
        if pin // 8 % 2 == bus and gpio.function_select == _FUNCTION_SPI:
            roles[pin % 4].append(pin)
    return roles


class _SystemPLL(BasePeripheral):
    """Makes PIO follow `machine.freq()`. The emulated CPU stays at 125 MHz."""

    _STATUS, _FEEDBACK, _POST_DIVIDERS = 0x0, 0x8, 0xC
    _LOCKED = 1 << 31
    _CRYSTAL_HZ = 12_000_000

    def __init__(self, mcu: Any, paced: list[PacedPIO]) -> None:
        super().__init__(mcu, "PLL_SYS")
        self._paced = paced
        self._registers: dict[int, int] = {}

    def read_uint32(self, offset: int) -> int:
        locked = self._LOCKED if offset == self._STATUS else 0
        return self._registers.get(offset, 0) | locked

    def write_uint32(self, offset: int, value: int) -> None:
        self._registers[offset] = value
        if offset == self._POST_DIVIDERS:
            divider = (self._registers[self._STATUS] & 63) * (value >> 16 & 7) * (value >> 12 & 7)
            self.rp2040.clk_sys = self._CRYSTAL_HZ * self._registers[self._FEEDBACK] // divider
            for block in self._paced:
                block.set_frequency(self.rp2040.clk_sys)


class _TimedSPI:
    """Plays each byte on SCK and MOSI. rp2040py's block moves bytes in no time, on no pins."""

    _CONTROL, _PRESCALE = 0x00, 0x10
    _USB_PLL, _USB_PLL_HZ = 2, 48_000_000

    def __init__(self, mcu: Any, bus: int, wires: Wires) -> None:
        self._mcu = mcu
        self._block = mcu.spi[bus]
        self._bus = bus
        self._wires = wires
        self._alarm = mcu.clock.create_alarm(self._step)
        self._steps: Iterator[float] = iter(())

    def transmit(self, byte: int) -> None:
        self._steps = self._play(byte)
        self._step()

    def _step(self) -> None:
        wait_ns = next(self._steps, None)
        if wait_ns is not None:
            self._alarm.schedule(wait_ns)

    def _play(self, byte: int) -> Iterator[float]:
        """Drive the pins, yielding the time to each next edge."""
        mcu, wires = self._mcu, self._wires
        control = self._block.read_uint32(self._CONTROL)
        idle, phase = control >> 6 & 1, control >> 7 & 1
        hz = self._USB_PLL_HZ if mcu.clocks.peri_ctrl >> 5 & 7 == self._USB_PLL else mcu.clk_sys
        half_ns = self._block.read_uint32(self._PRESCALE) * ((control >> 8 & 255) + 1) * 5e8 / hz
        pins = _bus_pins(mcu, self._bus)

        def drive(role: int, level: int) -> None:
            for pin in pins[role]:
                wires.drive(pin, level, wires.now)

        received = 0
        for bit in range(7, -1, -1):
            drive(_SCK, idle ^ phase)
            drive(_TX, byte >> bit & 1)
            yield half_ns
            received = received << 1 | any(wires.level(pin) for pin in pins[_RX])
            drive(_SCK, idle ^ phase ^ 1)
            yield half_ns
        drive(_SCK, idle)
        if not phase:
            yield 3 * half_ns  # in this mode the block pulses its chip select between bytes
        self._block.complete_transmit(received)
