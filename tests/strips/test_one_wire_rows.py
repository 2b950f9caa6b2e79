"""Every one-wire row can be driven at 800 kbps, and its pulses suit each revision of its sheet."""

import pytest

from ledchain import chips

ROWS = {name: row for name, row in vars(chips).items() if isinstance(row, chips.OneWire)}
# One is for 400 kbps, and the other's windows leave a 1 only 45 ns. test_timed.py sends both.
ROWS = {name: row for name, row in ROWS.items() if name not in ("WS2811_400K", "WS2814")}
BIT_NS, STEP_NS = 1250, 62.5


def about(*typical):
    return [(ns - 150, ns + 150) for ns in typical]


# T0H, T0L, T1H and T1L of the sheets in docs/chips.md whose windows differ from their row's.
OTHER_SHEETS = [
    ("WS2811", about(250, 1000, 600, 650)),
    ("WS2812B", about(350, 900, 900, 350)),
    ("WS2812B", about(400, 850, 800, 450)),
    ("WS2813", [(300, 450), (300, 100_000), (750, 1000), (300, 100_000)]),
]


def margin(high_ns, high, low):
    low_ns = BIT_NS - high_ns
    return min(high_ns - high[0], high[1] - high_ns, low_ns - low[0], low[1] - low_ns)


def best_high(high, low):
    return max((step * STEP_NS for step in range(1, 20)), key=lambda ns: margin(ns, high, low))


@pytest.mark.parametrize("name", ROWS)
def test_a_bit_fits_with_room_for_the_clock_dividers_jitter(name):
    row = ROWS[name]
    assert row.name == name
    for windows in (row.t0h, row.t0l), (row.t1h, row.t1l):
        assert margin(best_high(*windows), *windows) >= 50
    assert row.t0h[1] <= row.t1h[0]


@pytest.mark.parametrize(("name", "sheet"), OTHER_SHEETS)
def test_the_best_pulses_suit_the_other_revisions(name, sheet):
    row = ROWS[name]
    assert margin(best_high(row.t0h, row.t0l), *sheet[:2]) > 0
    assert margin(best_high(row.t1h, row.t1l), *sheet[2:]) > 0


def test_which_chips_have_a_backup_input_or_a_white_channel():
    assert {name for name, row in ROWS.items() if row.backup} == {"WS2813", "WS2815", "WS2818"}
    assert [name for name, row in ROWS.items() if "W" in row.order] == ["SK6812_RGBW"]
