"""Ready-made wirings for `Panel`. docs/panels.md gives their sources.

Each takes the pins, and any other argument of `Panel`, by name:

    panel = panels.hub75(64, 32, **wiring.hub75)
"""

from ledchain import chips
from ledchain._core import checks
from ledchain._registers.panel import Panel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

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


def ld1018_16x2(**options: "Any") -> Panel:
    """Two LD1018 in cascade, a row on each, with no row switches."""
    return Panel(chips.LD1018, 16, 2, **options)


def ld1018_16x16(**options: "Any") -> Panel:
    """One LD1018 on the columns of 16 scanned rows."""
    return Panel(chips.LD1018, 16, 16, **_with_rows(options))


def ld1018_32x16(**options: "Any") -> Panel:
    """Two LD1018 in cascade on the columns of 16 scanned rows."""
    return Panel(chips.LD1018, 32, 16, **_with_rows(options))


def hub75(
    width: int = 64, height: int = 32, *, address: "Any", chained: int = 1, **options: "Any"
) -> Panel:
    """`chained` RGB panels side by side, each scanned two rows at a time, as seen from the front.

    `data` is R1, G1, B1, R2, G2, B2. `address` is A upward; spare lines are held low.
    """
    width = checks.whole("width", width, 1, 1024) * checks.whole("chained", chained, 1, 64)
    if height not in (16, 32, 64):
        raise ValueError(f"height={height!r}: use 16, 32 or 64")
    _check_lines("data", options.get("data"), 6)
    _check_lines("address", address, {16: 3, 32: 4, 64: 5}[height])
    from_the_right = range(width - 1, -1, -1)
    return Panel(_HUB75, width, height, address=address, column_map=from_the_right, **options)


def p10(wide: int = 1, high: int = 1, *, address: "Any", **options: "Any") -> Panel:
    """One-colour 32×16 panels with a HUB12 plug, all upright, fed at the bottom right.

    `address` is A and B; further lines are left alone. The panel lights while enable is high, so
    pull enable down to ground with 4.7 kΩ: a pull-up would hold it lit.
    """
    panels = checks.whole("wide", wide, 1, 16) * checks.whole("high", high, 1, 8)
    _check_lines("address", address, 2)
    places = []
    for band in range(4 * high):  # of four rows
        for x in range(32 * wide):
            along = x + 32 * wide * (band // 4)
            sent = along // 8 * 32 + (3 - band % 4) * 8 + along % 8
            places.append(128 * panels - 1 - sent)
    return Panel(
        _P10,
        32 * wide,
        16 * high,
        address=address[:2],
        column_map=places,
        invert_data=True,
        invert_enable=True,
        **options,
    )


def _with_rows(options: "dict[str, Any]") -> "dict[str, Any]":
    if not any(options.get(name) for name in ("address", "row_pins", "row_outputs")):
        raise ValueError("this circuit scans its rows: give address, row_pins or row_outputs")
    return options


def _check_lines(name: str, pins: "Any", least: int) -> None:
    if not isinstance(pins, (range, list, tuple)) or len(pins) < least:
        raise ValueError(f"{name}={pins!r}: this panel needs {least} pins")
