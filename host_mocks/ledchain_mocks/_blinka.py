"""A Raspberry Pi beneath the real Blinka: its `digitalio` and `busio` run unchanged.

What is stood in for is what Blinka itself stands on: board detection, GPIO pins and spidev.
"""

import importlib
import importlib.util
import math
import os
import time
from collections.abc import Callable, Iterable
from types import ModuleType, SimpleNamespace
from typing import Any, Protocol

from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.gpio import SIO
from ledchain_mocks._soc.pulse_train import send_pulses
from ledchain_mocks._soc.pwm import Slice
from ledchain_mocks._soc.spi import Port
from ledchain_mocks._stand_in import (
    OnBoard,
    Patches,
    Releasable,
    bind,
    live,
    module,
    package,
    timed,
)

_BOUND_TO_HARDWARE = (
    *("adafruit_blinka", "adafruit_bus_device", "Adafruit_PureIO"),
    *("busio", "digitalio", "microcontroller"),
)
_SYSTEM_CALL_NS = 50_000
_PIXEL_RESET_NS = 300_000
_PIXEL_PULSES_NS = (417, 833, 833, 417)  # thirds of a bit at 800 kHz


class _Detected(SimpleNamespace):
    """Answers no to each of Blinka's questions, but for those given."""

    def __getattr__(self, question: str) -> bool:
        return False


class Pin(OnBoard):
    """Like Blinka's own, it has no owner and stays driven when the program lets go of it."""

    IN, OUT = 0, 1
    LOW, HIGH = 0, 1
    PULL_NONE, PULL_UP, PULL_DOWN = 0, 1, 2

    def __init__(self, bcm_number: int) -> None:
        self.id = bcm_number
        self._mode = self.IN

    def __repr__(self) -> str:
        return str(self.id)

    def __eq__(self, other: object) -> bool:
        return other == self.id

    def __hash__(self) -> int:
        return hash(self.id)

    @timed
    def init(self, mode: int = IN, pull: int | None = None) -> None:
        gpio = self._soc.gpio
        if not self._mode == mode == self.OUT:
            gpio.output(SIO, self.id, self.LOW if mode == self.OUT else None)
        self._mode = mode
        gpio.select(self.id, SIO)
        gpio.set_pull_up(self.id, pull == self.PULL_UP)
        if mode == self.IN:
            self._soc.inputs.opened[self.id,] = "button"
        else:
            self._soc.inputs.opened.pop((self.id,), None)

    def value(self, val: int | None = None) -> int | None:
        if val is None:
            self._soc.clock.poll()
            return self._soc.wires.level(self.id)
        return self._write(val)

    @timed
    def _write(self, level: int) -> None:
        self._soc.gpio.output(SIO, self.id, level)


class _Line(Protocol):
    """Blinka's `DigitalInOut`."""

    _pin: Pin


class Spidev(OnBoard):
    """`Adafruit_PureIO.spi.SPI`, with the kernel and the controller behind it."""

    def __init__(self, device: tuple[int, int]) -> None:
        self.max_speed_hz, self.mode, self.bits_per_word = 100_000, 0, 8
        size = os.environ.get("SPI_BUFSIZE", "")
        self.chunk_size = int(size) if size.isdigit() else 4096
        self._port = Port(self._soc)
        self._port.connect(*self._soc.spec.spi_pins[device[0]])

    def writebytes(self, data: Iterable[int]) -> None:
        self.transfer(data)

    def transfer(self, data: Iterable[int]) -> bytes:
        core_hz, sent = self._soc.hz, bytes(list(data))
        divider = min(2 * math.ceil(core_hz / self.max_speed_hz / 2), 1 << 16)
        self._port.configure(core_hz / divider, self.mode >> 1, self.mode & 1, self.bits_per_word)
        received = b""
        for start in range(0, len(sent), self.chunk_size):
            self._soc.clock.spend(_SYSTEM_CALL_NS)
            received += self._port.transfer(sent[start : start + self.chunk_size])
        return received


class PWMOut(Releasable):
    """A Pi's software PWM: any pin, in steps of 1 µs, and left low by `deinit`."""

    @timed
    def __init__(
        self,
        pin: Pin,
        *,
        frequency: float = 500,
        duty_cycle: int = 0,
        variable_frequency: bool = False,
    ) -> None:
        self._number = pin.id
        self._counter = Slice(self._soc)
        self._configure(frequency, duty_cycle)
        self._counter.set_enabled(True)
        self._counter.attach(pin.id)

    @property
    def duty_cycle(self) -> int:
        return self._duty

    @duty_cycle.setter
    @live
    def duty_cycle(self, duty: int) -> None:
        self._configure(self._hz, duty)

    @property
    def frequency(self) -> float:
        return self._hz

    @frequency.setter
    @live
    def frequency(self, hz: float) -> None:
        self._configure(hz, self._duty)

    def _configure(self, hz: float, duty: int) -> None:
        if not 0 <= duty <= 65535:
            raise ValueError("Invalid duty cycle value, should be between 0 and 65535")
        if not 0 < hz <= 1e6:
            raise ValueError(f"frequency is {hz!r}: use more than 0, and up to 1 MHz")
        self._hz, self._duty = hz, duty
        period_us = round(1e6 / hz)
        self._counter.set_period(16 * self._soc.hz // 1_000_000, period_us - 1)
        self._counter.set_compare(self._number & 1, round(period_us * duty / 65535))

    def _release(self) -> None:
        self._counter.set_enabled(False)
        self._counter.set_compare(self._number & 1, 0)


class Runtime:
    def __init__(self, soc: SoC, reset_board: Callable[[], None]) -> None:
        self._soc = soc
        self._pin = bind(Pin, soc)
        self.frozen: list[ModuleType] = []

    def install(self, patches: Patches) -> None:
        soc, spec = self._soc, self._soc.spec
        patches.isolate(*_BOUND_TO_HARDWARE)
        if importlib.util.find_spec("adafruit_blinka") is None:
            raise ModuleNotFoundError(
                'runtime "blinka" needs Blinka: '
                "pip install adafruit-blinka adafruit-circuitpython-busdevice",
                name="adafruit_blinka",
            )
        gpios = [self._pin(number) for number in range(spec.chip.gpios)]
        pins = {name: gpios[number] for name, number in spec.labels.items()}
        bus_pins = pins["SCK"], pins["MOSI"], pins["MISO"]
        detector = SimpleNamespace(
            board=_Detected(id=spec.board_id, any_embedded_linux=True, any_raspberry_pi=True),
            chip=_Detected(id="BCM2XXX"),
        )
        patches.block("machine", "rp2", "rp2pio", "supervisor", "uctypes")
        patches.modules(
            module(
                "adafruit_blinka.agnostic",
                detector=detector,
                board_id=spec.board_id,
                chip_id=detector.chip.id,
            ),
            *package("Adafruit_PureIO", module("Adafruit_PureIO.spi", SPI=bind(Spidev, soc))),
            *package(
                "microcontroller",
                module("microcontroller.pin", Pin=self._pin, spiPorts=((0, *bus_pins),), **pins),
                Pin=self._pin,
                delay_us=lambda us: time.sleep(us / 1e6),
            ),
            module("pwmio", PWMOut=bind(PWMOut, soc)),
            module("neopixel_write", neopixel_write=self._write_pixels),
        )
        digitalio: Any = importlib.import_module("digitalio")
        digitalio.Pin = self._pin
        busio: Any = importlib.import_module("busio")
        patches.modules(
            module("board", board_id=spec.board_id, SPI=lambda: busio.SPI(*bus_pins), **pins)
        )

    def _write_pixels(self, line: _Line, data: bytes) -> None:
        self._soc.clock.spend(_PIXEL_RESET_NS)
        line._pin.init(Pin.OUT)
        send_pulses(self._soc, line._pin.id, _PIXEL_PULSES_NS, bytes(data))

    def soft_reset(self) -> None:
        """As when the process ends: software PWM stops, and pins stay as they are."""
        for function in self._soc.gpio.functions.values():
            if isinstance(function, Slice):
                function.set_enabled(False)
