"""CircuitPython's raspberrypi port, as far as LED programs use it."""

import time
from collections.abc import Callable
from types import ModuleType

from ledchain_mocks._calendar import seconds_of
from ledchain_mocks._circuitpython import digitalio, exit_handlers
from ledchain_mocks._circuitpython.alarm import alarm_package
from ledchain_mocks._circuitpython.allocator import Allocator
from ledchain_mocks._circuitpython.busio import I2C, SPI, I2CDevice, SPIDevice
from ledchain_mocks._circuitpython.inputs import input_modules
from ledchain_mocks._circuitpython.keypad import keypad_module
from ledchain_mocks._circuitpython.neopixel_write import neopixel_write_module
from ledchain_mocks._circuitpython.pin import Pin
from ledchain_mocks._circuitpython.pixelbuf import PixelBuf
from ledchain_mocks._circuitpython.pwmio import PWMOut
from ledchain_mocks._circuitpython.rp2pio import StateMachine
from ledchain_mocks._circuitpython.supervisor import supervisor_module
from ledchain_mocks._identity import UNIQUE_ID, identify
from ledchain_mocks._soc import SoC
from ledchain_mocks._soc.cycles import pll_gives
from ledchain_mocks._stand_in import (
    OnBoard,
    Patches,
    Releasable,
    as_int,
    bind,
    micropython_module,
    module,
    package,
)
from ledchain_mocks._virtual_time import for_programs

_VOLTAGE_SETTLES_NS = 10e6


def colorwheel(position: float, /) -> int:
    """Red at 0, green at 85, blue at 170, and round again from 256."""
    position %= 256
    third = min(int(position // 85), 2)
    rising = min(int((position - 85 * third) * 3), 255)
    fading_shift, rising_shift = ((16, 8), (8, 0), (0, 16))[third]
    return (255 - rising) << fading_shift | rising << rising_shift


def version_6_pixelbuf() -> ModuleType:
    """What CircuitPython 7 split into `adafruit_pixelbuf` and `rainbowio`."""
    return module("_pixelbuf", PixelBuf=PixelBuf, colorwheel=colorwheel, wheel=colorwheel)


class Processor(OnBoard):
    temperature = 27.0
    uid = UNIQUE_ID

    @property
    def frequency(self) -> int:
        return self._soc.hz

    @frequency.setter
    def frequency(self, hz: int) -> None:
        if not pll_gives(as_int(hz)):
            raise ValueError("Invalid frequency")
        self._soc.clock.spend(_VOLTAGE_SETTLES_NS)
        self._soc.set_frequency(hz // 1000 * 1000)
        self._soc.clock.raise_deferred()


class Runtime:
    def __init__(self, soc: SoC, reset_board: Callable[[], None]) -> None:
        self._soc = soc
        self._owners: dict[int, list[Releasable]] = {}
        self._running: list[StateMachine] = []
        self._board_spi: SPI | None = None
        self._pins = [Pin(soc.spec, number) for number in range(soc.spec.chip.gpios)]
        self._spi = bind(SPI, soc, _owners=self._owners)
        self._i2c = bind(I2C, soc, _owners=self._owners)
        self._board_i2c: I2C | None = None
        self.frozen = [module("adafruit_pixelbuf", PixelBuf=PixelBuf)]
        self._modules = [
            self._board_module(),
            *package(
                "microcontroller",
                module("microcontroller.pin", **{f"GPIO{n}": p for n, p in enumerate(self._pins)}),
                Pin=Pin,
                cpu=bind(Processor, soc)(),
                delay_us=lambda us: soc.clock.spend(max(0, as_int(us)) * 1000),
            ),
            module(
                "digitalio",
                DigitalInOut=bind(digitalio.DigitalInOut, soc, _owners=self._owners),
                Direction=digitalio.Direction,
                DriveMode=digitalio.DriveMode,
                Pull=digitalio.Pull,
            ),
            neopixel_write_module(soc),
            module("busio", SPI=self._spi, I2C=self._i2c),
            module("pwmio", PWMOut=bind(PWMOut, soc, _owners=self._owners)),
            module(
                "rp2pio",
                StateMachine=bind(
                    StateMachine,
                    soc,
                    _owners=self._owners,
                    _running=self._running,
                    _allocator=Allocator(soc),
                    **({"pending_write": StateMachine.pending} if soc.version >= (9, 2, 1) else {}),
                ),
            ),
            exit_handlers.atexit_module(),
            *(alarm_package(soc) if soc.spec.chip.name == "RP2040" else ()),
            supervisor_module(),
            *input_modules(soc, self._owners),
            keypad_module(soc, self._owners),
            module("rainbowio", colorwheel=colorwheel),
            micropython_module(),
            *package(
                "adafruit_bus_device",
                module("adafruit_bus_device.spi_device", SPIDevice=SPIDevice),
                module("adafruit_bus_device.i2c_device", I2CDevice=I2CDevice),
            ),
        ]

    def install(self, patches: Patches) -> None:
        identify(self._soc, patches, self._soc.spec.chip.name.lower())
        patches.block("machine", "rp2", "uctypes", "ulab")
        patches.modules(*self._modules)
        date = self._soc.calendar.nine_fields
        patches.attributes(time, **for_programs(localtime=date, mktime=seconds_of))
        if not self._soc.blocks:
            patches.block("rp2pio")

    def soft_reset(self) -> None:
        try:
            exit_handlers.run(self._soc.clock)
            self._soc.clock.spend()
            self._soc.announce_halt(asleep=False)
        finally:
            holders = [owner for owners in self._owners.values() for owner in owners]
            for each in [*self._running, *holders]:
                each._close()

    def _board_module(self) -> ModuleType:
        spec = self._soc.spec
        members: dict[str, object] = {name: self._pins[n] for name, n in spec.labels.items()}
        if "SCK" in members:
            members["SPI"] = self._shared_spi
        if "SCL" in members:
            members["I2C"] = members["STEMMA_I2C"] = self._shared_i2c
        return module("board", board_id=spec.board_id, **members)

    def _shared_i2c(self) -> I2C:
        if self._board_i2c is None or self._board_i2c._released:
            labels = self._soc.spec.labels
            self._board_i2c = self._i2c(self._pins[labels["SCL"]], self._pins[labels["SDA"]])
        return self._board_i2c

    def _shared_spi(self) -> SPI:
        if self._board_spi is None or self._board_spi._released:
            labels = self._soc.spec.labels
            pins = (self._pins[labels[name]] for name in ("SCK", "MOSI", "MISO"))
            self._board_spi = self._spi(*pins)
        return self._board_spi
