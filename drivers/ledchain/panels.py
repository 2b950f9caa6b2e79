"""Ready-made wirings for `Panel`. docs/panels.md gives their sources.

Each takes the pins, and any other argument of `Panel`, by name:

    panel = panels.hub75(64, 32, **wiring.hub75)
    sign = panels.ld1018_32x16(wide=3, **wiring.panel)
"""

from ledchain._base import checks
from ledchain._base.late import late
from ledchain._registers.panel import Panel
from ledchain.chips import _P10, HUB75, LD1018, ShiftRegister

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from typing_extensions import Unpack

    from ledchain._presets import Mapping, Options, RowOptions
    from ledchain._types import Pin

_PIXEL_BYTES = 23  # of heap, at the greatest depth
_SEQUENCES = (range, list, tuple)


def ld1018_16x2(**options: "Unpack[RowOptions]") -> Panel:
    """Two LD1018 in cascade, a row on each, with no row switches."""
    chip = _ld1018(options, 2)
    try:
        return Panel(chip, 16, 2, **options)
    except MemoryError as error:
        raise _no_room(error) from None


def ld1018_16x16(**options: "Unpack[RowOptions]") -> Panel:
    """One LD1018 on the columns of 16 scanned rows."""
    chip = _ld1018(options, 16)
    try:
        return Panel(chip, 16, 16, **options)
    except MemoryError as error:
        raise _no_room(error) from None


def ld1018_32x16(**options: "Unpack[RowOptions]") -> Panel:
    """Two LD1018 in cascade on the columns of 16 scanned rows."""
    chip = _ld1018(options, 16)
    try:
        return Panel(chip, 32, 16, **options)
    except MemoryError as error:
        raise _no_room(error) from None


def hub75(
    width: int = 64,
    height: int = 32,
    *,
    address: "Sequence[Pin]",
    chip: ShiftRegister = HUB75,
    scan: "int | None" = None,
    mapping: "str | Mapping | None" = None,
    wide: int = 1,
    high: int = 1,
    serpentine: bool = False,
    corner: str = "bottom-right",
    chained: int = 1,
    **options: "Unpack[Options]",
) -> Panel:
    """An RGB panel with a HUB75 plug, or a wall of them. `width` and `height` are one panel's.

    `data` is R1, G1, B1, R2, G2, B2. `address` is A upward; spare lines are held low.

        panel = panels.hub75(64, 32, **wiring.hub75)
        wall = panels.hub75(32, 16, mapping="z", wide=2, high=2, serpentine=True, **wiring.hub75)

    chip: the chips on the columns, if they need start-up writes, as `chips.FM6126A` does.
    scan: how many rows take turns, as 8 for a 1/8 scan. It follows from the height and mapping.
    mapping: the order of an outdoor panel's pixels: a name, or block, start, mirrored and stride.
    wide, high: the number of panels across and down. `chained` is `wide` for a single row.
    serpentine: every second row of panels is upside down, which keeps the cables short.
    corner: the panel that the controller feeds, seen from the front.
    """
    # The checks have a frame of their own, which leaves CircuitPython's small stack to `Panel`.
    width, height, scan, wide, high = _lay_out(
        width, height, scan, mapping, chained, (wide, high, serpentine, corner), options
    )
    if options.get("row_driver") is None:
        _check_address(address, len(bin(2 * scan - 1)) - 3)  # the bits that count to `scan`
    try:
        return Panel(chip, width * wide, height * high, address=address, scan=scan, **options)
    except MemoryError:
        if wide == high == 1:
            raise
        raise _too_many("chained" if chained > 1 else "wide", wide, high, width * height) from None


def p10(
    wide: int = 1,
    high: int = 1,
    *,
    address: "Sequence[Pin]",
    serpentine: bool = False,
    corner: str = "bottom-right",
    **options: "Unpack[Options]",
) -> Panel:
    """A one-colour 32×16 panel with a HUB12 plug, or a wall of them, cabled as for `hub75`.

    `address` is A and B; further lines are left alone. The panel lights while enable is high, so
    pull enable down to ground with 4.7 kΩ: a pull-up would hold it lit.
    """
    _check_names(options, "scan")
    wide = checks.whole("wide", wide, 1, 16)
    high = checks.whole("high", high, 1, min(8, checks.MOST_PIXELS // (512 * wide)))
    data = options.get("data")
    if _count(data) not in (1, 3):  # three drive a colour panel that is scanned in the same way
        raise ValueError(f"data={data!r}: this panel needs 1 pin")
    _check_address(address, 2)
    options.setdefault("invert_data", True)
    options.setdefault("invert_enable", True)
    try:
        wall = late.walls.Wall(
            (32, 16), 4, (8, (24, 16, 8, 0), (), 32), wide, high, serpentine, corner
        )
        wall.put_in(options)
        return Panel(_P10, 32 * wide, 16 * high, address=address[:2], scan=4, **options)
    except MemoryError:
        raise _too_many("wide", wide, high, 512) from None


def _lay_out(
    width: int,
    height: int,
    scan: "int | None",
    mapping: "str | Mapping | None",
    chained: int,
    cabling: "tuple[int, int, bool, str]",
    options: "Options",
) -> "tuple[int, int, int, int, int]":
    """The checked width, height, scan, wide and high of `hub75`. It sets the `column_map`."""
    _check_names(options)
    height = checks.whole("height", height, 2, 128)
    widest = checks.MOST_PIXELS // height
    width = checks.whole("width", width, 1, min(1024, widest))
    chained = checks.whole("chained", chained, 1, min(64, widest // width))
    data = options.get("data")
    if _count(data) != 6 and (_count(data) != 3 or mapping is None):
        raise ValueError(f"data={data!r}: this panel needs 6 pins")
    rows = height * 3 // _count(data)
    if scan is None and mapping is None and cabling == (1, 1, False, "bottom-right"):
        scan, wide, high = rows, chained, 1
    else:
        scan, wide, high = late.mappings.arrange(
            (width, height), rows, scan, mapping, chained, cabling, options
        )
    if options.get("column_map") is None:
        options["column_map"] = range(width * wide - 1, -1, -1)  # from the right
    return width, height, scan, wide, high


def _too_many(name: str, wide: int, high: int, pixels: int) -> MemoryError:
    name, count = ("high", high) if high > wide else (name, wide)
    return checks.too_big(name, count, pixels * min(wide, high) * _PIXEL_BYTES)


def _count(pins: object) -> int:
    pins = checks.plain(pins)
    return len(pins) if isinstance(pins, _SEQUENCES) else 1


def _check_names(options: "Options", *others: str) -> None:
    for name in ("chip", "width", "height") + others:
        if name in options:
            raise TypeError(f"{name} is set by this preset: leave it out, or use Panel")


def _check_address(address: object, least: int) -> None:
    if _count(address) < least:
        raise ValueError(f"address={address!r}: this panel needs {least} pins")


def _ld1018(options: "RowOptions", rows: int) -> ShiftRegister:
    """That chip, if `options` suit a circuit of so many rows."""
    _check_names(options)
    is_scanned = options.get("address") is not None and _count(options.get("address"))
    for name in ("row_pins", "row_outputs"):
        lines = options.get(name)
        if lines is not None:
            is_scanned = count = _count(lines)
            if not count or rows % count:
                raise ValueError(f"{name}={lines!r}: use {rows}, one for each row")
    if rows > 2 and not is_scanned:
        raise ValueError("this circuit scans its rows: give address, row_pins or row_outputs")
    return LD1018


def _no_room(error: MemoryError) -> MemoryError:
    if str(error).startswith("wide=") or str(error).startswith("high="):
        return error
    return MemoryError("this panel does not fit in memory: free some, or make the display earlier")
