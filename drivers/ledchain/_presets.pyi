"""The arguments of `Panel` that the presets in `panels` pass on. Only type checkers read this."""

from collections.abc import Sequence

from typing_extensions import Required, TypedDict

from ledchain._types import Pin, PinOrPins, Spi
from ledchain.chips import RowDriver

class Options(TypedDict, total=False):
    latch: Required[Pin]
    enable: Required[Pin]
    data: PinOrPins | None
    clock: Pin | None
    spi: Spi | None
    order: str | None
    rows_active_low: bool
    row_driver: RowDriver | None
    column_map: Sequence[int] | None
    invert_data: bool
    invert_enable: bool
    depth: int
    refresh_rate: float | None
    settle_us: float
    baudrate: int | None
    brightness: float
    gamma: float
    white_balance: Sequence[float]
    max_milliamps: float | None
    output_milliamps: float | None
    auto_write: bool

class RowOptions(Options, total=False):
    """For a circuit whose rows may be selected in any way."""

    address: PinOrPins | None
    row_pins: PinOrPins | None
    row_outputs: range | None
    scan: int | None
    wide: int
    high: int
    serpentine: bool
    corner: str

class Mapping(TypedDict, total=False):
    """The order of an outdoor panel's pixels, as docs/panels.md explains it."""

    block: Required[int]
    start: Required[Sequence[int]]
    mirrored: Sequence[int]
    stride: int

Pattern = tuple[int, tuple[int, ...], tuple[int, ...], int]  # a checked `Mapping`, in that order
