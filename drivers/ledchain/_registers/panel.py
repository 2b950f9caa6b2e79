"""Panels: rows that share shift registers, and take turns."""

from ledchain._base import checks
from ledchain._base.heap import Packing
from ledchain._base.late import late
from ledchain._core.light import LightSettings
from ledchain._registers.cascade import Cascade, check_chip, output_current
from ledchain._registers.display import RegisterDisplay, no_room
from ledchain._registers.geometry import Geometry
from ledchain._registers.rows import Rows
from ledchain._registers.scanned import Scanned

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ledchain._types import Gpio, Pin, PinOrPins, Spi
    from ledchain.chips import RowDriver, ShiftRegister


class Panel(RegisterDisplay):
    """A scanned matrix with grey levels. Column n is output n, from OUT0 of the nearest chip.

    Shift registers sink the columns, and a switch feeds each row. Pull enable up with 4.7 kΩ or so;
    with `invert_enable`, as on a P10, pull it down instead.
    `ledchain.panels` has ready-made wirings.

        pins = dict(data=2, clock=3, latch=4, enable=5, address=range(6, 10))
        panel = Panel(chips.LD1018, 32, 16, **pins)
        panel[3, 2] = 128
        panel.show()

    data: one pin; three (R, G, B); or six (upper half, lower half).
    order: the colours on those pins; or, with one pin, the colours that take turns along the chain.
    address: pins, lowest bit first, on a decoder that selects the row; or else
    row_pins: a pin for each row; or else
    row_outputs: the range of outputs in the chain that select rows. Columns use the others.
    rows_active_low: invert those row lines, as PNP switches with no decoder need.
    row_driver: the shift register on the `address` pins, such as `chips.SM5368`, if no decoder.
    scan: how many rows take turns, as 5 for a 1/5 scan. The default is all that the lines select.
    column_map: the place on the chain of each column; then of those of each further band of rows.
    wide, high: how many such panels are chained, across and down. They share the row lines.
    corner: the one that the controller feeds, seen from the front.
    serpentine: the rows of panels that run backwards are upside down, which keeps cables short.
    invert_data, invert_enable: for panels that light on a 0, or while enable is high.
    depth: bits of grey a channel, 1 to 12.
    refresh_rate: in Hz. The default is the highest that costs little light, up to 2,000.
    settle_us: how long to stay dark while one row turns off and the next turns on.
    spi, baudrate, output_milliamps: as for `Chain`. On SPI, or with no PIO, Python does the scan.
    """

    def __init__(
        self,
        chip: "ShiftRegister",
        width: int,
        height: int,
        *,
        latch: "Pin",
        enable: "Pin",
        data: "PinOrPins | None" = None,
        clock: "Pin | None" = None,
        spi: "Spi | None" = None,
        order: "str | None" = None,
        address: "PinOrPins | None" = None,
        row_pins: "PinOrPins | None" = None,
        row_outputs: "range | None" = None,
        rows_active_low: bool = False,
        row_driver: "RowDriver | None" = None,
        scan: "int | None" = None,
        column_map: "Sequence[int] | None" = None,
        wide: int = 1,
        high: int = 1,
        serpentine: bool = False,
        corner: str = "top-left",
        invert_data: bool = False,
        invert_enable: bool = False,
        depth: int = 8,
        refresh_rate: "float | None" = None,
        settle_us: float = 2,
        baudrate: "int | None" = None,
        brightness: float = 1.0,
        gamma: float = 1.0,
        white_balance: "Sequence[float]" = (1, 1, 1),
        max_milliamps: "float | None" = None,
        output_milliamps: "float | None" = None,
        auto_write: bool = False,
    ) -> None:
        check_chip(chip)
        width = checks.whole("width", width, 1, checks.MOST_PIXELS)
        height = checks.whole("height", height, 1, checks.MOST_PIXELS // width)
        depth = checks.whole("depth", depth, 1, 12)
        settle_us = checks.number("settle_us", settle_us, 0, 1000)
        cascade = Cascade(chip, data, clock, latch, enable, spi)
        lanes = len(cascade.data) if spi is None else 1
        if lanes not in (1, 3, 6):
            raise ValueError(f"data={data!r}: use one pin, three or six")
        if lanes == 6 and height % 2:
            raise ValueError(f"height={height}: six data pins need an even height")
        if order is not None or lanes > 1:
            order = checks.colour_order("RGB" if order is None else order)
        lane_height = height // 2 if lanes == 6 else height
        inversions = bool(invert_data), bool(invert_enable)
        if row_driver is None:
            lines = address, row_pins, row_outputs
            rows = Rows(cascade.pins, lane_height, *lines, bool(rows_active_low), scan)
        else:
            others = row_pins, row_outputs, rows_active_low
            rows = late.shifted_rows.ShiftedRows(
                row_driver, cascade, lane_height, address, scan, others
            )
        is_tiled = (wide, high, serpentine, corner) != (1, 1, False, "top-left")
        geometry = (late.tiled.Tiled if is_tiled else Geometry)(
            chip, width, height, rows, lanes, order, column_map, *inversions
        )
        if is_tiled:
            geometry.repeat(chip.outputs, wide, high, serpentine, corner)  # pyright: ignore
        cascade.set_length(geometry.chips, baudrate)
        if cascade.start_up:
            cascade.start_up.invert_data, cascade.start_up.invert_enable = inversions
        in_order = _is_run(cascade.data) and _is_run(rows.gpios)
        if not in_order and spi is None and cascade.enable is not None and late.pio:
            cascade.spread = late.spread.Spread(cascade, geometry)
            geometry.lane_bits = cascade.spread.lane_bits  # pyright: ignore
        milliamps = output_current(chip, output_milliamps)
        light = LightSettings(
            brightness=brightness,
            gamma=gamma,
            white_balance=white_balance,
            max_milliamps=max_milliamps,
        )
        with Packing():  # the scanner's modules load after the buffers, which leave little room
            try:
                RegisterDisplay.__init__(self, geometry.width, geometry.height)
                self._scan = Scanned(
                    self._canvas, cascade, geometry, depth, refresh_rate, settle_us, milliamps
                )
            except MemoryError:
                self._drop_buffers()
                raise _no_room(geometry, width, height, depth)
            self._attach(self._scan, light, cascade.pins, auto_write)
            self._driver.start(cascade.pins)


def _no_room(geometry: Geometry, width: int, height: int, depth: int) -> MemoryError:
    count = geometry.width * geometry.height
    most, name = max((geometry.width // width, "wide"), (geometry.height // height, "high"))
    if most == 1:
        most, name = width, "width"
    at_8 = 4 * count + 24 * geometry.rows.count * geometry.columns
    return no_room(depth, at_8, name, most, count // most * (7 + 2 * depth))


def _is_run(gpios: "list[Gpio]") -> bool:
    return all([type(gpio) is int and gpio - n == gpios[0] for n, gpio in enumerate(gpios)])
