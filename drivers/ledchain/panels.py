"""Ready-made wirings for `Panel`. docs/panels.md gives their sources.

Each takes the pins, and any other argument of `Panel`, by name:

    panel = panels.hub75(64, 32, **wiring.hub75)
"""

from ledchain import chips
from ledchain._core import checks
from ledchain._registers.panel import Panel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from typing_extensions import Unpack

    from ledchain._presets import Options, RowOptions
    from ledchain._types import Pin

# Makers fit many chips. This is the slower of the ICN2037 and the MBI5124 in each figure.
_HUB75 = chips.ShiftRegister(
    "HUB75",
    16,
    25_000_000,
    clock_ns=20,
    setup_ns=5,
    hold_ns=5,
    latch_ns=20,
    latch_setup_ns=5,
    latch_hold_ns=5,
    enable_ns=70,
    serial_out_ns=50,
    off_ns=49,
    milliamps=45,
)
_P10 = chips.ShiftRegister("P10", 8, 4_000_000)
_PIXEL_BYTES = 23  # of heap, at the greatest depth
_SEQUENCES = (range, list, tuple)


def ld1018_16x2(**options: "Unpack[RowOptions]") -> Panel:
    """Two LD1018 in cascade, a row on each, with no row switches."""
    _check_rows(options, 2)
    try:
        return Panel(chips.LD1018, 16, 2, **options)
    except MemoryError:
        raise _no_room() from None


def ld1018_16x16(**options: "Unpack[RowOptions]") -> Panel:
    """One LD1018 on the columns of 16 scanned rows."""
    _check_rows(options, 16)
    try:
        return Panel(chips.LD1018, 16, 16, **options)
    except MemoryError:
        raise _no_room() from None


def ld1018_32x16(**options: "Unpack[RowOptions]") -> Panel:
    """Two LD1018 in cascade on the columns of 16 scanned rows."""
    _check_rows(options, 16)
    try:
        return Panel(chips.LD1018, 32, 16, **options)
    except MemoryError:
        raise _no_room() from None


def hub75(
    width: int = 64,
    height: int = 32,
    *,
    address: "Sequence[Pin]",
    chained: int = 1,
    **options: "Unpack[Options]",
) -> Panel:
    """`chained` RGB panels side by side, each scanned two rows at a time, as seen from the front.

    `data` is R1, G1, B1, R2, G2, B2. `address` is A upward; spare lines are held low.
    """
    _check_names(options)
    height = checks.plain(height)
    if type(height) is not int or height not in (16, 32, 64):
        raise ValueError(f"height={height!r}: use 16, 32 or 64")
    widest = checks.MOST_PIXELS // height
    width = checks.whole("width", width, 1, min(1024, widest))
    chained = checks.whole("chained", chained, 1, min(64, widest // width))
    data = options.get("data")
    if _count(data) != 6:
        raise ValueError(f"data={data!r}: this panel needs 6 pins")
    _check_address(address, {16: 3, 32: 4, 64: 5}[height])
    options.setdefault("column_map", range(width * chained - 1, -1, -1))  # from the right
    try:
        return Panel(_HUB75, width * chained, height, address=address, **options)
    except MemoryError:
        if chained == 1:
            raise
        raise checks.too_big("chained", chained, width * height * _PIXEL_BYTES) from None


def p10(
    wide: int = 1, high: int = 1, *, address: "Sequence[Pin]", **options: "Unpack[Options]"
) -> Panel:
    """One-colour 32×16 panels with a HUB12 plug, all upright, fed at the bottom right.

    `address` is A and B; further lines are left alone. The panel lights while enable is high, so
    pull enable down to ground with 4.7 kΩ: a pull-up would hold it lit.
    """
    _check_names(options)
    wide = checks.whole("wide", wide, 1, 16)
    high = checks.whole("high", high, 1, min(8, checks.MOST_PIXELS // (512 * wide)))
    data = options.get("data")
    if _count(data) not in (1, 3):  # three drive a colour panel that is scanned in the same way
        raise ValueError(f"data={data!r}: this panel needs 1 pin")
    _check_address(address, 2)
    options.setdefault("invert_data", True)
    options.setdefault("invert_enable", True)
    try:
        options.setdefault("column_map", _p10_places(wide, high))
        return Panel(_P10, 32 * wide, 16 * high, address=address[:2], **options)
    except MemoryError:
        options["column_map"] = None
        name, count = ("high", high) if high > wide else ("wide", wide)
        raise checks.too_big(name, count, 512 * min(wide, high) * _PIXEL_BYTES) from None


def _p10_places(wide: int, high: int) -> "list[int]":
    places = []
    for band in range(4 * high):  # of four rows
        for x in range(32 * wide):
            along = x + 32 * wide * (band // 4)
            sent = along // 8 * 32 + (3 - band % 4) * 8 + along % 8
            places.append(128 * wide * high - 1 - sent)
    return places


def _count(pins: object) -> int:
    pins = checks.plain(pins)
    return len(pins) if isinstance(pins, _SEQUENCES) else 1


def _check_names(options: "Options") -> None:
    for name in ("chip", "width", "height"):
        if name in options:
            raise TypeError(f"{name} is set by this preset: leave it out, or use Panel")


def _check_address(address: object, least: int) -> None:
    if _count(address) < least:
        raise ValueError(f"address={address!r}: this panel needs {least} pins")


def _check_rows(options: "RowOptions", rows: int) -> None:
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


def _no_room() -> MemoryError:
    return MemoryError("this panel does not fit in memory: free some, or make the display earlier")
