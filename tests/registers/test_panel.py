import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain import Panel, chips, panels
from ledchain.chips import _P10 as P10
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import PanelModel
from ledchain_pio.scan_timing import WORDS, Timing

CONTROL = dict(clock=20, latch=22, enable=21)
CHIP = chips.CS8818


def build(board, width, height, count, scanned, lanes=1, chip=CHIP, model=(), **options):
    """A panel and its model, from the same row arguments."""
    names = "address", "row_pins", "row_outputs", "rows_active_low"
    rows = {name: options[name] for name in names if name in options}
    planes = options.get("depth", 8)
    pins = dict(data=range(lanes), **CONTROL)
    leds = PanelModel(
        board.wires, chip, count, rows=scanned, planes=planes, **pins, **rows, **dict(model)
    )
    return Panel(chip, width, height, **pins, **options), leds


def scan(board, panel, leds):
    """The light of one whole scan of what has been drawn, by row, lane and output."""
    panel.show()
    panel.wait()
    panel.hold(2.2 / panel.refresh_rate)
    return leds.scans[-1].light


def scribble(panel):
    """Random colours whose channels are levels 0 to 3 at depth 2."""
    rng = random.Random(1)
    picture = np.array([[rng.randrange(4) for _ in range(3)] for _ in range(len(panel))])
    panel[:] = [tuple(85 * int(level) for level in pixel) for pixel in picture]
    return picture.reshape(panel.height, panel.width, 3)


def levels(light, top=3):
    return np.round(light / light.max() * top, 3)


ROW_WIRINGS = [
    dict(address=range(8, 10)),
    dict(address=range(8, 12)),
    dict(address=range(8, 10), rows_active_low=True),
    dict(row_pins=range(8, 12)),
    dict(row_pins=range(8, 12), rows_active_low=True),
]


@pytest.mark.parametrize("rows", ROW_WIRINGS, ids=str)
def test_one_colour_takes_the_largest_channel(either_board, rows):
    panel, leds = build(either_board, 12, 4, 2, 4, depth=2, **rows)
    picture = scribble(panel)
    light = levels(scan(either_board, panel, leds))
    assert (light[:, 0, :12] == picture.max(axis=2)).all()
    assert not light[:, 0, 12:].any()


@pytest.mark.parametrize("active_low", [False, True])
@pytest.mark.parametrize(
    ("outputs", "columns"),
    [(range(8, 12), slice(0, 8)), (range(4), slice(4, 12)), (range(15, 11, -1), slice(0, 8))],
)
def test_rows_on_a_shift_register(either_board, outputs, columns, active_low):
    panel, leds = build(
        either_board, 8, 4, 2, 4, depth=2, row_outputs=outputs, rows_active_low=active_low
    )
    picture = scribble(panel).max(axis=2)
    assert (levels(scan(either_board, panel, leds)[:, 0, columns]) == picture).all()
    lit_outputs = leds.scans[-1].light[:, 0, columns].sum()
    assert panel.milliamps == pytest.approx(lit_outputs * CHIP.milliamps, rel=0.01)


@pytest.mark.parametrize("order", ["RGB", "RBG", "GRB", "GBR", "BRG", "BGR"])
@pytest.mark.parametrize("lanes", [1, 3, 6])
def test_colours_in_every_order(board, lanes, order):
    height = 4 if lanes == 6 else 2
    panel, leds = build(
        board, 8, height, 3 if lanes == 1 else 1, 2, lanes, depth=2, order=order, address=[8]
    )
    wired = scribble(panel)[:, :, ["RGB".index(letter) for letter in order]]
    light = levels(scan(board, panel, leds))
    if lanes == 1:
        assert (light[:, 0] == wired.reshape(2, 24)).all()
    else:
        for lane in range(lanes):
            half = wired[lane // 3 * 2 :][:2]
            assert (light[:, lane] == half[:, :, lane % 3]).all()


@pytest.mark.parametrize("depth", range(1, 9))
def test_light_is_in_proportion_to_level(board, depth):
    panel, leds = build(board, 32, 8, 4, 8, depth=depth, address=range(8, 11))
    panel[:] = range(256)
    top = 2**depth - 1
    light = levels(scan(board, panel, leds), top).ravel()
    if depth == 1:
        assert light.tolist() == [0] + [1] * 255
    else:
        assert (light == light.round()).all()
        assert np.abs(light - np.arange(256) * top / 255).max() < 0.54


@pytest.mark.parametrize("brightness", [0.9, 0.3, 0.02, 0.001, 0])
def test_dimming_keeps_the_rate_and_the_least_pulse(board, brightness):
    panel, leds = build(board, 8, 2, 1, 2, address=[8])
    panel.fill(255)
    full = scan(board, panel, leds).max()
    panel.brightness = brightness
    assert scan(board, panel, leds).max() / full == pytest.approx(brightness, rel=0.01, abs=0.0005)
    assert leds.refresh_rate == pytest.approx(panel.refresh_rate, rel=1e-4)


@settings(max_examples=200)
@given(
    st.sampled_from([chips.CS8818, chips.LD1018, chips.ShiftRegister("slow", 8, 200_000)]),
    st.integers(1, 64).map(lambda words: 4 * words),
    st.integers(1, 32),
    st.integers(1, 8),
    st.sampled_from([48_000_000, 125_000_000, 133_000_000, 150_000_000, 200_000_000]),
    st.floats(0, 1),
)
def test_every_timetable_is_within_the_chip(chip, columns, rows, depth, hz, dimming):
    timing = Timing(chip, (columns, rows, depth), hz, chip.fastest_hz(2), 2)
    timing.fit(None)
    records = timing.records([0] * rows)  # unsigned, so a negative count would raise
    timing.write(records, max(16 * timing.least, int(16 * timing.unit * dimming)))
    lit = [ticks + 1 for ticks in records[2 : WORDS * depth : WORDS]]
    assert lit[0] / timing.hz >= chip.enable_ns * 0.999e-9
    assert all(lit[bit] > sum(lit[:bit]) for bit in range(depth))
    assert timing.hz / (1 + timing.data_setup + timing.clock_high) <= chip.fastest_hz(2)


@pytest.mark.parametrize("hz", [133_000_000, 150_000_000, 200_000_000])
@pytest.mark.parametrize("chip", [chips.CS8826, chips.LD1018], ids=repr)
def test_other_system_clocks(hz, chip):
    with VirtualBoard(hz=hz) as board:
        panel, leds = build(board, 32, 2, 2, 2, chip=chip, depth=2, address=[8])
        picture = scribble(panel).max(axis=2)
        assert (levels(scan(board, panel, leds))[:, 0] == picture).all()
        assert leds.refresh_rate == pytest.approx(panel.refresh_rate, rel=1e-3)


@pytest.mark.parametrize("rate", [100, 777, 2500])
def test_a_rate_can_be_asked_for(either_board, rate):
    panel, leds = build(either_board, 8, 4, 1, 4, address=range(8, 10), refresh_rate=rate)
    scan(either_board, panel, leds)
    assert panel.refresh_rate == pytest.approx(rate, rel=1e-3)
    assert leds.refresh_rate == pytest.approx(panel.refresh_rate, rel=1e-4)


def test_the_nearest_rate_that_a_refusal_names_works(board):
    with pytest.raises(ValueError, match="more than the chips allow") as refusal:
        build(board, 8, 4, 1, 4, address=range(8, 10), refresh_rate=10_000)
    most = int(str(refusal.value).split("use ")[1].split()[0])
    with pytest.raises(ValueError, match="more than the chips allow"):
        build(board, 8, 4, 1, 4, address=range(8, 10), refresh_rate=most + 5)
    panel, _ = build(board, 8, 4, 1, 4, address=range(8, 10), refresh_rate=most)
    assert panel.refresh_rate == pytest.approx(most, rel=1e-3)


def test_no_scan_mixes_two_pictures_and_none_is_dropped(either_board):
    panel, leds = build(either_board, 8, 4, 1, 4, depth=3, address=range(8, 10))
    for column in range(8):
        panel.fill(0)
        panel[column::8] = 255
        panel.show()
        either_board.advance(column * 37e-6)
    scan(either_board, panel, leds)
    columns = []
    for each in leds.scans:
        (column,) = set(np.argwhere(each.light)[:, 2])
        assert np.count_nonzero(each.light) == 4
        columns.append(column)
    assert columns == sorted(columns)
    assert set(columns) == set(range(8))


@pytest.mark.parametrize(("settle_us", "ghosts"), [(0, True), (6, False)])
def test_slow_row_switches_need_their_settling_time(board, settle_us, ghosts):
    slow = dict(row_off_ns=5000)
    panel, leds = build(board, 8, 4, 1, 4, address=range(8, 10), settle_us=settle_us, model=slow)
    panel[3, 2] = 255
    assert (np.count_nonzero(scan(board, panel, leds)) > 1) == ghosts


@pytest.mark.parametrize("depth", [1, 6])
def test_no_scan_is_over_the_limit_while_pictures_change(board, depth):
    limit = dict(max_milliamps=60, output_milliamps=20)
    panel, leds = build(board, 8, 2, 1, 2, depth=depth, address=[8], **limit)
    for lit in (1, 16, 2, 12, 16, 1):
        panel.fill(0)
        panel[:lit] = 255
        panel.show()
    scan(board, panel, leds)
    drawn = [20 * each.light.sum() for each in leds.scans]
    assert 55 < max(drawn) <= 60


def test_two_panels_and_a_third_that_does_not_fit(either_board):
    first, first_leds = build(either_board, 8, 2, 1, 2, depth=2, address=[8])
    pins = dict(data=[10], clock=11, latch=12, enable=13, address=[14])
    second_leds = PanelModel(either_board.wires, CHIP, 1, rows=2, **pins)
    second = Panel(CHIP, 8, 2, depth=2, **pins)
    with pytest.raises(RuntimeError, match="deinit"):
        Panel(CHIP, 8, 1, data=15, clock=16, latch=17, enable=18)
    for panel, leds in ((first, first_leds), (second, second_leds)):
        picture = scribble(panel).max(axis=2)
        assert (levels(scan(either_board, panel, leds))[:, 0] == picture).all()


def test_a_software_scan_states_its_true_rate_and_ends_dark(board):
    from machine import SPI

    pins = dict(latch=4, enable=5, address=[6, 7])
    leds = PanelModel(board.wires, CHIP, 1, rows=4, data=[3], clock=2, **pins)
    panel = Panel(CHIP, 8, 4, depth=2, spi=SPI(0, sck=2, mosi=3, miso=None), **pins)
    picture = scribble(panel).max(axis=2)
    panel.show()
    panel.hold(0.03)
    assert np.abs(levels(leds.scans[-1].light)[:, 0] - picture).max() < 0.05
    last = leds.scans[-1]
    assert panel.refresh_rate == pytest.approx(1e9 / (last.end_ns - last.start_ns), rel=0.02)
    assert not leds.lit


def test_the_static_circuit_has_a_row_on_each_chip(board):
    leds = PanelModel(board.wires, chips.LD1018, 2, rows=1, planes=2, data=[0], **CONTROL)
    sign = panels.ld1018_16x2(data=0, depth=2, **CONTROL)
    picture = scribble(sign).max(axis=2)
    assert (levels(scan(board, sign, leds)).reshape(2, 16) == picture).all()


@pytest.mark.parametrize(("preset", "count"), [(panels.ld1018_16x16, 1), (panels.ld1018_32x16, 2)])
def test_the_scanned_circuits(board, preset, count):
    pins = dict(data=[0], address=range(8, 12), **CONTROL)
    leds = PanelModel(board.wires, chips.LD1018, count, rows=16, **pins)
    sign = preset(depth=2, **pins)
    picture = scribble(sign).max(axis=2)
    assert (levels(scan(board, sign, leds))[:, 0] == picture).all()


@pytest.mark.parametrize(("height", "chained"), [(32, 1), (64, 1), (32, 2)])
def test_hub75_is_fed_from_the_right(board, height, chained):
    pins = dict(data=range(6), address=range(6, 11), **CONTROL)
    half = height // 2
    leds = PanelModel(board.wires, chips.HUB75, 4 * chained, rows=half, **pins)
    panel = panels.hub75(64, height, chained=chained, depth=1, **pins)
    panel[0, 0] = 0xFF0000
    panel[5, half + 1] = 0x0000FF
    lit = np.argwhere(scan(board, panel, leds)).tolist()
    assert lit == [[0, 0, 64 * chained - 1], [1, 5, 64 * chained - 6]]


@pytest.mark.parametrize(
    ("wide", "high", "x", "y", "row", "sent"),
    [
        (1, 1, 0, 12, 0, 0),
        (1, 1, 0, 0, 0, 24),
        (1, 1, 9, 6, 2, 49),
        (1, 1, 31, 3, 3, 127),
        (2, 1, 32, 13, 1, 128),
        (2, 2, 33, 16, 0, 409),
    ],
)
def test_p10_zigzags_and_is_inverted(either_board, wide, high, x, y, row, sent):
    wires = either_board.wires
    wires.drive(40, 1, wires.now)
    wires.drive(41, 1, wires.now)
    wires.watch(0, lambda time_ns, level: wires.drive(40, 1 - level, time_ns))
    wires.watch(21, lambda time_ns, level: wires.drive(41, 1 - level, time_ns))
    inverted = CONTROL | dict(data=[40], enable=41, address=[8, 9])
    leds = PanelModel(wires, P10, 16 * wide * high, rows=4, **inverted)
    sign = panels.p10(wide, high, data=0, address=range(8, 12), depth=1, **CONTROL)
    sign[x, y] = 255
    lit = np.argwhere(scan(either_board, sign, leds)).tolist()
    assert lit == [[row, 0, 128 * wide * high - 1 - sent]]
    sign.deinit()
    assert not leds.lit
