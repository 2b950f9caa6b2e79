"""The circuits of a `Wiring`, whose keys are the displays' arguments. For type checkers only."""

from collections.abc import Sequence
from typing import TypeAlias

import busio
import machine
from typing_extensions import TypedDict

Spi: TypeAlias = machine.SPI | busio.SPI

class _Control(TypedDict):
    clock: int
    latch: int
    enable: int

class ChainPins(_Control):
    data: int

class PanelPins(ChainPins):
    address: Sequence[int]

class Hub75Pins(_Control):
    data: Sequence[int]
    address: Sequence[int]

class Circuits(TypedDict, total=False):
    strip: int | None
    backup: int
    lanes: Sequence[int]
    chain: ChainPins
    loopback: int
    panel: PanelPins
    hub75: Hub75Pins
    strip_clock: int
    pixel: int
    power: int
    featherwing: Hub75Pins
    pico_rgb_matrix: Hub75Pins
    microphone: int
