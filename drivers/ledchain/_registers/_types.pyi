"""What the helpers of a `Cascade` need of it and of its rows. Only type checkers read this file."""

from typing import Protocol

from ledchain._core.pins import Pins
from ledchain._types import Gpio, Spi
from ledchain.chips import ShiftRegister

class Wired(Protocol):
    chip: ShiftRegister
    count: int
    baudrate: int
    spi: Spi | None
    pins: Pins
    data: list[Gpio]
    clock: Gpio | None
    latch: Gpio
    enable: Gpio | None

class SteppedRows(Protocol):
    gpios: list[Gpio]
    step_ns: int
    restart: list[int]
    clearing: list[int]
