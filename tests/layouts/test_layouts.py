import asyncio
import gc
import tracemalloc
import weakref

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain import Chain, Panel, Strip, chips, layouts
from ledchain.layouts import Canvas
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import StripModel

BLACK, RED, BLUE = (0, 0, 0), (255, 0, 0), (0, 0, 255)


@pytest.fixture
def board():
    with VirtualBoard() as board:
        yield board


def watched_strip(board, pin, count):
    model = StripModel(board.wires, chips.WS2818, count, data=pin)
    return Strip(pin, count), model


def leds(view):
    """The LED of each pixel, row by row, as `show()` bears out."""
    view[:] = list(range(1, len(view) + 1))
    view.show()
    sources = view._describe()["sources"]
    for pixel, source in enumerate(sources):
        assert source is None or source[0][source[1]] == view[pixel]
    numbers = [source and source[1] for source in sources]
    return [numbers[at : at + view.width] for at in range(0, len(view), view.width)]


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ({}, [[0, 1, 2], [3, 4, 5]]),
        ({"serpentine": True}, [[0, 1, 2], [5, 4, 3]]),
        ({"columns": True}, [[0, 2, 4], [1, 3, 5]]),
        ({"columns": True, "serpentine": True}, [[0, 3, 4], [1, 2, 5]]),
        ({"corner": "top-right"}, [[2, 1, 0], [5, 4, 3]]),
        ({"corner": "bottom-left", "serpentine": True}, [[5, 4, 3], [0, 1, 2]]),
        ({"corner": "bottom-right", "serpentine": True, "columns": True}, [[5, 2, 1], [4, 3, 0]]),
    ],
)
def test_matrix(options, wanted):
    assert leds(layouts.matrix(Canvas(6), 3, 2, **options)) == wanted


@pytest.mark.parametrize(
    ("layout", "wanted"),
    [
        (lambda d: layouts.rotate(d, 0), [[0, 1, 2], [3, 4, 5]]),
        (lambda d: layouts.rotate(d, 90), [[2, 5], [1, 4], [0, 3]]),
        (lambda d: layouts.rotate(d, 180), [[5, 4, 3], [2, 1, 0]]),
        (lambda d: layouts.rotate(d, -90), [[3, 0], [4, 1], [5, 2]]),
        (layouts.mirror, [[2, 1, 0], [5, 4, 3]]),
        (lambda d: layouts.mirror(d, vertical=True), [[3, 4, 5], [0, 1, 2]]),
        (lambda d: layouts.window(d, 1, 0, 2, 2), [[1, 2], [4, 5]]),
        (lambda d: layouts.segment(d, 2, 5), [[2, 3, 4]]),
        (lambda d: layouts.segment(layouts.segment(d, 2, 5), 1, 3), [[3, 4]]),
        (lambda d: layouts.segment(layouts.mirror(d), 1, 4), [[1, 0, 5]]),
        (lambda d: layouts.remap(d, [None, 5, 1, None], 2), [[None, 5], [1, None]]),
    ],
)
def test_layouts_of_a_grid(layout, wanted):
    assert leds(layout(Canvas(3, 2))) == wanted


def test_tiles_of_one_strip():
    strip = Canvas(16)
    tiles = [layouts.matrix(layouts.segment(strip, n, n + 4), 2, 2) for n in (0, 4, 12, 8)]
    assert leds(layouts.tile(tiles, across=2)) == [
        [0, 1, 4, 5],
        [2, 3, 6, 7],
        [12, 13, 8, 9],
        [14, 15, 10, 11],
    ]


@given(st.data())
def test_nested_layouts_compose_and_touch_only_their_own_leds(data):
    roots = [Canvas(data.draw(st.integers(1, 8))) for _ in range(3)]
    for root in roots:
        root.fill(RED)
    view = layouts.join(*roots)
    wanted = everything = [(root, led) for root in roots for led in range(len(root))]
    for _ in range(data.draw(st.integers(1, 4))):
        kept = data.draw(st.sampled_from([at for at, source in enumerate(wanted) if source]))
        if data.draw(st.booleans()):
            start, stop = (
                data.draw(st.integers(0, kept)),
                data.draw(st.integers(kept + 1, len(view))),
            )
            view, wanted = layouts.segment(view, start, stop), wanted[start:stop]
        else:
            order = data.draw(st.permutations(range(len(view))))
            indices = [at if at == kept or data.draw(st.booleans()) else None for at in order]
            view = layouts.remap(view, indices)
            wanted = [None if at is None else wanted[at] for at in indices]
    assert view._describe()["sources"] == wanted
    assert all(view[at] == RED for at, source in enumerate(wanted) if source)
    leds(view)
    assert all(root[led] == RED for root, led in everything if (root, led) not in wanted)


def any_layout(data, view, grid):
    """A layout of `view`, and what it makes of a NumPy `grid` of the same shape."""
    height, width = grid.shape

    def between(least, most):
        return data.draw(st.integers(least, most))

    kind = between(0, 6)
    if kind == 0:
        turns = between(0, 3)
        return layouts.rotate(view, 90 * turns), np.rot90(grid, turns)
    if kind == 1:
        axis = between(0, 1)
        return layouts.mirror(view, vertical=not axis), np.flip(grid, axis)
    if kind == 2:
        x, y = between(0, width // 3), between(0, height // 3)
        w, h = width - x - between(0, width // 3), height - y - between(0, height // 3)
        return layouts.window(view, x, y, w, h), grid[y : y + h, x : x + w]
    if kind == 3:
        start, stop = between(0, grid.size // 3), grid.size - between(0, grid.size // 3)
        return layouts.segment(view, start, stop), grid.reshape(1, -1)[:, start:stop]
    if kind == 4:
        indices = range(grid.size)[:: data.draw(st.sampled_from([1, -1, 2, -3, 11]))]
        return layouts.remap(view, indices), grid.reshape(1, -1)[:, indices]
    if kind == 5 and width % 2 == 0:
        halves = [layouts.window(view, x, 0, width // 2, height) for x in (width // 2, 0)]
        return layouts.tile(halves, 1), np.vstack(np.hsplit(grid, 2)[::-1])
    length = data.draw(st.sampled_from([n for n in range(1, grid.size + 1) if not grid.size % n]))
    lines = grid.reshape(-1, length).copy()
    lines[1::2] = lines[1::2, ::-1].copy()
    columns = bool(between(0, 1))
    lines = (lines.T if columns else lines)[::-1]
    options = {"serpentine": True, "columns": columns, "corner": "bottom-left"}
    return layouts.matrix(view, *lines.shape[::-1], **options), lines


@settings(max_examples=200)
@given(st.data(), st.integers(1, 40), st.integers(1, 30), st.booleans())
def test_nests_of_any_size_agree_with_numpy(data, width, height, plain):
    view = root = Canvas(width, height)
    root[:] = [7] * len(root) if plain else list(range(len(root)))
    grid = np.arange(len(root)).reshape(height, width)
    for _ in range(data.draw(st.integers(1, 5))):
        view, grid = any_layout(data, view, grid)
    began_as = [root[int(led)] for led in grid.flat]
    root.fill(RED)
    if not isinstance(view._canvas, memoryview):
        assert view[:] == began_as
    assert leds(view) == grid.tolist()
    assert root[:].count(RED) == len(root) - grid.size


@pytest.mark.parametrize(
    "layout",
    [
        lambda d: layouts.window(d, 100, 100, 8, 8),
        lambda d: layouts.window(d, 3, 0, 1, 64),
        lambda d: layouts.segment(d, 500, 564),
        lambda d: layouts.remap(d, range(0, 64000, 1000)),
        lambda d: layouts.rotate(layouts.window(d, 9, 9, 8, 8), 90),
        lambda d: layouts.join(layouts.segment(d, 64000, 64032), layouts.segment(d, 0, 32)),
    ],
)
@pytest.mark.parametrize("nested", [False, True])
def test_memory_follows_the_layout_s_own_size(layout, nested):
    parent = Canvas(255, 255)
    parent[7] = RED
    parent = layouts.rotate(parent, 90) if nested else parent
    layout(parent)  # loads the code
    tracemalloc.start()
    try:
        layout(parent)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 16_000  # a table of the parent takes 130,000


def test_large_layouts_keep_pixels_of_their_own():
    root = Canvas(40, 20)
    root.fill(BLUE)
    shown, closed, drawn = (layouts.window(root, 0, 0, 20, 20) for _ in range(3))
    outer = layouts.mirror(drawn)
    root.fill(RED)
    outer.fill(0)
    drawn[1] = RED
    assert drawn[:3] == [BLUE, RED, BLUE]
    shown.show()
    assert root[19:21] == [BLUE, RED]
    closed.deinit()
    assert root[19:21] == [BLACK, RED]


def test_a_segment_still_shares_a_layout_that_is_inside_another():
    inner = layouts.mirror(Canvas(400))
    part = layouts.segment(inner, 1, 3)
    layouts.mirror(inner)
    part[0] = RED
    assert inner[1] == RED


def test_numpy_arguments():
    n, grid = np.uint8, Canvas(np.uint8(200), np.uint8(2))
    pairs = [
        (layouts.matrix(grid, n(20), n(20)), layouts.matrix(grid, 20, 20)),
        (layouts.rotate(grid, np.int8(-90)), layouts.rotate(grid, 270)),
        (layouts.window(grid, n(9), n(0), n(190), n(2)), layouts.window(grid, 9, 0, 190, 2)),
        (layouts.segment(grid, n(70), n(255)), layouts.segment(grid, 70, 255)),
        (layouts.tile([grid], n(1)), layouts.tile([grid], 1)),
        (layouts.remap(grid, np.array([255, 0], n), n(1)), layouts.remap(grid, [255, 0], 1)),
    ]
    for given_numpy, given_ints in pairs:
        assert leds(given_numpy) == leds(given_ints)
        assert type(given_numpy.width) is type(given_numpy.height) is int


def test_a_segment_shares_its_pixels():
    strip = Canvas(5)
    part = layouts.segment(strip, 1, 4)
    part[0], strip[3] = RED, BLUE
    assert strip[1:4] == part[:] == [RED, BLACK, BLUE]
    with pytest.raises(IndexError):
        part[3] = RED


def test_layouts_in_the_middle_are_not_kept():
    inner = layouts.matrix(Canvas(4), 2, 2)
    outer, inner = layouts.rotate(inner, 90), weakref.ref(inner)
    gc.collect()
    assert inner() is None
    assert leds(outer) == [[1, 3], [0, 2]]


def test_each_strip_is_sent_once(board):
    (first, first_leds), (second, second_leds) = (watched_strip(board, pin, 2) for pin in (2, 3))
    view = layouts.join(layouts.segment(first, 1, 2), second, layouts.segment(first, 0, 1))
    view.wait()
    sent = len(first_leds.frames)
    view[:] = [RED, BLUE, BLACK, BLUE]
    view.show()
    assert view.busy
    view.fill(0)
    view.wait()
    assert not view.busy
    assert (first_leds.pixels, second_leds.pixels) == ([BLUE, RED], [BLUE, BLACK])
    assert len(first_leds.frames) == sent + 1


def test_a_canvas_can_stand_for_a_gap(board):
    strip, model = watched_strip(board, 2, 1)
    view = layouts.join(Canvas(2), strip)
    view[2] = RED
    view.show()
    view.wait()
    assert model.pixels == [RED]


def test_auto_write_and_show_async(board):
    strip, model = watched_strip(board, 2, 2)
    view = layouts.mirror(strip)
    view[0] = RED
    asyncio.run(view.show_async())
    view.wait()
    assert model.pixels == [BLACK, RED]
    view.auto_write = True
    view[1] = BLUE
    view.wait()
    assert model.pixels == [BLUE, RED]


def test_light_settings_go_to_every_strip(board):
    strips = Strip(2, 2), Strip(3, 2, order="GRBW")
    view = layouts.join(*strips)
    view.brightness, view.gamma, view.white_balance, view.dither = 0.5, 2, (1, 1, 0), True
    for d in (view, *strips):
        assert (d.brightness, d.gamma, d.white_balance, d.dither) == (0.5, 2, (1, 1, 0), True)
    assert view[0] == (0, 0, 0, 0)
    assert view.refresh_rate is None


@pytest.mark.parametrize("limit", [0, 1, 99.9, 250])
def test_a_limit_holds_for_the_sum(board, limit):
    strips, models = zip(*(watched_strip(board, n, n) for n in (2, 3, 7)), strict=True)
    view = layouts.join(*strips)
    view.max_milliamps = limit
    view.fill(0xFFFFFF)
    view.show()
    view.wait()
    drawn = sum(sum(map(sum, model.pixels)) for model in models) * chips.WS2818.milliamps / 255
    assert limit - 5 < drawn <= limit == view.max_milliamps
    assert view.milliamps == pytest.approx(drawn)
    view.max_milliamps = None
    assert [d.max_milliamps for d in (view, *strips)] == [None] * 4


def test_a_setting_that_one_display_refuses_changes_none(board):
    strip = Strip(6, 2, brightness=0.75)
    view = layouts.join(strip, Chain(chips.CS8826, 1, data=3, clock=2, latch=4))
    for name, value in (("brightness", 0.5), ("max_milliamps", 50), ("dither", True)):
        with pytest.raises(ValueError, match=name):
            setattr(view, name, value)
    assert (strip.brightness, strip.max_milliamps, strip.dither) == (0.75, None, False)


def test_hold_scans_every_software_panel(board):
    from machine import SPI

    spi, pulses = SPI(0, sck=2, mosi=3, miso=None), []
    panels = [
        Panel(chips.CS8826, 16, 2, spi=spi, latch=n, enable=n + 1, address=n + 2, depth=1)
        for n in (6, 10)
    ]
    view = layouts.join(Strip(15, 1), *panels)
    view.fill(RED)
    view.show()
    for enable in (7, 11):
        board.wires.watch(enable, lambda _time, _level, pin=enable: pulses.append(pin))
    started = board.wires.now
    view.hold(0.2)
    assert 199e6 <= board.wires.now - started < 220e6
    assert pulses.count(7) == pulses.count(11) > 8
    assert view.refresh_rate == min(panel.refresh_rate for panel in panels)


def test_deinit_of_a_whole_view_frees_its_displays(board):
    unclaimed = board.claimed()
    strip, model = watched_strip(board, 2, 4)
    inner = layouts.matrix(strip, 2, 2)
    with layouts.join(layouts.rotate(inner, 90), Strip(3, 1)) as view:
        view.fill(RED)
        view.show()
    view.deinit()
    assert model.pixels == [BLACK] * 4
    assert board.claimed().dma_channels == unclaimed.dma_channels
    for closed in (view, inner, strip):
        with pytest.raises(ValueError, match="deinit"):
            closed.show()


@pytest.mark.parametrize(
    "part",
    [
        lambda strip: layouts.segment(strip, 1, 3),
        lambda strip: layouts.window(strip, 1, 0, 2, 1),
        lambda strip: layouts.mirror(layouts.segment(strip, 1, 3)),
        lambda strip: layouts.segment(layouts.mirror(strip), 1, 3),
    ],
)
def test_deinit_of_a_part_darkens_only_that(board, part):
    strip, model = watched_strip(board, 2, 4)
    strip.fill(RED)
    view, orphan = part(strip), part(strip)
    view.deinit()
    assert model.pixels == strip[:] == [RED, BLACK, BLACK, RED]
    with pytest.raises(ValueError, match="deinit"):
        view[0] = RED
    strip.deinit()
    with pytest.raises(ValueError, match="Strip is closed"):
        orphan.show()
    orphan.deinit()


@pytest.mark.parametrize(
    ("layout", "error", "message"),
    [
        (lambda d: layouts.matrix(d, 2, 2), ValueError, "4 pixels: use 6"),
        (lambda d: layouts.matrix(d, -3, -2), ValueError, "width=-3"),
        (lambda d: layouts.matrix(d, 3, 2, corner="top"), ValueError, "top-left, top-right"),
        (lambda d: layouts.matrix([0] * 6, 3, 2), TypeError, "display="),
        (lambda d: layouts.rotate(d, 45), ValueError, "degrees=45"),
        (lambda d: layouts.window(d, 4, 0, 3, 1), ValueError, "width=3: .* 1 to 2"),
        (lambda d: layouts.segment(d, 2, 7), ValueError, "stop=7: .* 3 to 6"),
        (lambda d: layouts.remap(d, [0, 6]), ValueError, "index=6: .* 0 to 5"),
        (lambda d: layouts.remap(d, [0, -1]), ValueError, "index=-1"),
        (lambda d: layouts.remap(d, [1, 1]), ValueError, "index=1 is there twice"),
        (lambda d: layouts.remap(d, [None]), ValueError, "no LEDs"),
        (lambda d: layouts.remap(d, [0, 1, 2], 2), ValueError, "width=2"),
        (lambda d: layouts.remap(d, 5), TypeError, "use a list"),
        (lambda d: layouts.join(), TypeError, "one or more"),
        (lambda d: layouts.join(d, layouts.segment(d, 2, 3)), ValueError, "share pixel 2"),
        (lambda d: layouts.join(d, Canvas(65535)), ValueError, "65541 pixels"),
        (lambda d: layouts.tile([d, Canvas(5)], 2), ValueError, "6x1 and 5x1"),
        (lambda d: layouts.tile([d, Canvas(6), Canvas(6)], 2), ValueError, "across=2"),
        (lambda d: Canvas(300, 300), ValueError, "height=300"),
    ],
)
def test_bad_layouts(layout, error, message):
    with pytest.raises(error, match=message):
        layout(Canvas(6))
