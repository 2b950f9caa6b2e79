import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain import Strip, chips
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import StripModel

COLOURS = [(1, 2, 3), (255, 0, 128), (0, 170, 85), (9, 8, 7)]
colours = st.tuples(*[st.integers(0, 255)] * 3)


def model(board, count=4, **pins):
    return StripModel(board.wires, chips.WS2818, count, **pins or {"data": 2})


def show(strip, pixels=None):
    if pixels is not None:
        strip[:] = pixels
    strip.show()
    strip.wait()


def test_show_returns_while_the_frame_goes_out(either_board):
    leds = model(either_board, 100)
    strip = Strip(2, 100)
    strip.wait()
    strip.fill(0x010203)
    started = either_board.now
    strip.show()
    assert either_board.now - started < 500_000  # of 3,300,000
    assert strip.busy
    assert leds.pixels[0] == (0, 0, 0)
    strip.wait()
    assert leds.pixels == [(1, 2, 3)] * 100


def test_the_rate_is_800_kbps(either_board):
    leds = model(either_board, 10)
    show(Strip(2, 10))
    frame = leds.frames[-1]
    assert frame.end_ns - frame.start_ns == pytest.approx(239 * 1250 + 375, abs=10)


def test_backup_alone_leads_with_one_pixel(either_board):
    leds = model(either_board, backup=3)
    wire = model(either_board, None, data=3)
    show(Strip(None, 4, backup=3), COLOURS)
    assert leds.pixels == COLOURS
    assert wire.pixels == [(0, 0, 0), *COLOURS]


@pytest.mark.parametrize("dead", range(3))
def test_backup_bridges_a_dead_chip(either_board, dead):
    leds = model(either_board, data=2, backup=3)
    leds.kill(dead)
    show(Strip(2, 4, backup=3), COLOURS)
    assert leds.pixels == [(0, 0, 0) if n == dead else COLOURS[n] for n in range(4)]


def test_backup_stands_in_for_a_cut_data_wire(either_board):
    leds = model(either_board, data=20, backup=3)
    show(Strip(2, 4, backup=3), COLOURS)
    assert leds.pixels == COLOURS


def test_eight_strips_live_side_by_side_and_a_ninth_is_refused(either_board):
    before = either_board.claimed()
    models = [model(either_board, 1, data=pin) for pin in range(8)]
    strips = [Strip(pin, 1) for pin in range(8)]
    with pytest.raises(RuntimeError, match="deinit"):
        Strip(8, 1)
    strips.pop(0).deinit()  # the others share its program
    for pin, strip in enumerate(strips, 1):
        show(strip, pin)
    assert [leds.pixels[0][2] for leds in models] == list(range(8))
    for strip in strips:
        strip.deinit()
    assert either_board.claimed() == before


def test_it_takes_the_state_machine_and_channel_named(board):
    leds = model(board)
    show(Strip(2, 4, state_machine=6, dma_channel=7), COLOURS)
    assert board.claimed().state_machines == (6,)
    assert board.claimed().dma_channels == (7,)
    assert leds.pixels == COLOURS
    with pytest.raises(ValueError, match="state_machine=6 is missing, in use"):
        Strip(3, 4, state_machine=6)
    with pytest.raises(ValueError, match="dma_channel=7 is not free: use one of"):
        Strip(3, 4, dma_channel=7)


def test_no_free_channel_is_a_clear_error(board):
    import rp2

    taken = [rp2.DMA() for _ in range(12)]
    with pytest.raises(RuntimeError, match="DMA"):
        Strip(2, 4)
    assert len(board.claimed().dma_channels) == len(taken)


def test_a_stopped_state_machine_ends_the_wait_with_an_error(board):
    import rp2

    strip = Strip(2, 4, state_machine=1)
    rp2.StateMachine(1).active(0)
    with pytest.raises(RuntimeError, match=r"still not out after 10\d ms"):
        strip.show()
    with pytest.raises(RuntimeError):
        strip.deinit()
    assert board.claimed().dma_channels == ()


@pytest.mark.parametrize("lanes", [2, 5, 8])
def test_lanes_are_the_rows_of_one_display(either_board, lanes):
    models = [model(either_board, 3, data=8 + lane) for lane in range(lanes)]
    strip = Strip(range(8, 8 + lanes), 3)
    assert (strip.width, strip.height) == (3, lanes)
    for x, y in itertools.product(range(3), range(lanes)):
        strip[x, y] = (x, 37 * y % 256, 255 - y)
    show(strip)
    for y, leds in enumerate(models):
        assert leds.pixels == [(x, 37 * y % 256, 255 - y) for x in range(3)]
    assert len(either_board.claimed().state_machines) == 1


def test_gamma_brightness_and_white_balance_multiply(board):
    leds = model(board, 1)
    show(Strip(2, 1, gamma=2, brightness=0.5, white_balance=(1, 0.5, 0.25)), (128, 255, 255))
    assert leds.pixels == [(32, 64, 32)]


def test_dithering_averages_to_the_fraction(board):
    leds = model(board, 1)
    strip = Strip(2, 1, brightness=0.125, dither=True)
    for _ in range(8):
        show(strip, (3, 0, 255))
    assert [sum(frame.pixels[0][n] for frame in leds.frames[1:]) for n in range(3)] == [3, 0, 255]
    assert {frame.pixels[0][2] for frame in leds.frames[1:]} == {31, 32}


@settings(max_examples=60)
@given(
    st.lists(colours, min_size=4, max_size=4),
    st.floats(0, 250),
    st.floats(0, 1),
    st.sampled_from([1, 2.2]),
    st.booleans(),
)
def test_no_frame_is_over_the_limit(pixels, limit, brightness, gamma, dither):
    with VirtualBoard() as board:
        leds = model(board)
        options = dict(brightness=brightness, gamma=gamma, dither=dither)
        strip = Strip(2, 4, max_milliamps=limit, **options)
        show(strip, pixels)
        drawn = sum(leds.frames[-1].data) * 19.5 / 255
        assert drawn <= limit + 1e-9
        assert strip.milliamps == pytest.approx(drawn)
        assert strip[:] == pixels


def test_the_limit_dims_no_more_than_it_must(board):
    strip = Strip(2, 40, max_milliamps=500)
    show(strip, 0xFFFFFF)
    assert 490 < strip.milliamps <= 500
    show(strip, 0x100000)
    assert strip.milliamps == pytest.approx(40 * 16 * 19.5 / 255)
