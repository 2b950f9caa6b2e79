"""Bad arguments get an immediate error that says what would work, and claim nothing."""

import pytest

from ledchain import Chain, Panel, Strip, chips, panels

CHAIN = dict(data=3, clock=2, latch=4, enable=5)
PANEL = CHAIN | dict(address=range(6, 10))
SIX = dict(data=range(6), clock=11, latch=12, enable=13)


def chain(count=2, chip=chips.CS8826, **changes):
    return lambda: Chain(chip, count, **CHAIN | changes)


def panel(width=32, height=16, **changes):
    return lambda: Panel(chips.LD1018, width, height, **PANEL | changes)


def strip(data=2, count=8, **options):
    return lambda: Strip(data, count, **options)


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (strip(count=0), ValueError, "count=0: use a whole number from 1"),
        (strip(count=10**9), ValueError, "count=1000000000: use a whole number from 1 to 65535"),
        (strip(count=2.5), TypeError, "count=2.5"),
        (strip(order="RGX"), ValueError, "order='RGX': use RGB, RBG"),
        (strip(order=3), ValueError, "order=3"),
        (strip(data=30), ValueError, "data=30 is no pin .* from 0 to 29"),
        (strip(data=-1), ValueError, "data=-1 is no pin"),
        (strip(data=None), ValueError, "data=None: use one to sixteen pins"),
        (strip(data=range(17)), ValueError, "one to sixteen pins"),
        (strip(data=[2, 4]), ValueError, "consecutive"),
        (strip(backup=2), ValueError, "backup=2 is already the data pin"),
        (strip(backup=3, chip=chips.WS2812B), ValueError, "chips that have BIN"),
        (strip(spi=object()), ValueError, "both spi and data"),
        (strip(data=None, spi=5), TypeError, "spi=5"),
        (strip(chip=chips.CS8826), TypeError, "chip=CS8826: use a one-wire chip"),
        (strip(brightness=1.5), ValueError, "brightness=1.5: use a number from 0 to 1"),
        (strip(brightness=float("nan")), ValueError, "brightness=nan"),
        (strip(gamma=0), ValueError, "gamma=0"),
        (strip(white_balance=(1, 1)), ValueError, "three or four factors"),
        (strip(max_milliamps=-1), ValueError, "max_milliamps=-1"),
        (strip(state_machine=12), ValueError, "state_machine=12"),
        (chain(0), ValueError, "count=0"),
        (chain(chip=chips.WS2818), TypeError, "use a shift register"),
        (chain(latch=3), ValueError, "latch=3 is already the data pin"),
        (chain(latch=None), TypeError, "latch=None"),
        (chain(clock=None), ValueError, "give both pins, or spi"),
        (chain(spi=object()), ValueError, "both spi and data"),
        (chain(data=[0, 1]), ValueError, "use one pin"),
        (chain(baudrate=20_000_000), ValueError, "too fast for 2 CS8826: use 16666666 or less"),
        (chain(enable=None, brightness=0.5), ValueError, "brightness=0.5 needs .* enable="),
        (chain(enable=None, depth=4), ValueError, "enable pin"),
        (chain(depth=13), ValueError, "depth=13: use a whole number from 1 to 12"),
        (chain(refresh_rate=500), ValueError, "depth=2 or more"),
        (panel(width=0), ValueError, "width=0"),
        (panel(height=20), ValueError, "16 scanned rows do not divide"),
        (panel(data=[0, 1]), ValueError, "one pin, three or six"),
        (panel(data=[10, 11, 18]), ValueError, "data=.* differ by 7 at most"),
        (panel(address=range(5, 9)), ValueError, "address=5 is already the enable pin"),
        (panel(row_pins=range(10, 14)), ValueError, "give only one"),
        (panel(address=None, row_outputs=[1, 2]), ValueError, "use a range"),
        (panel(column_map=[0] * 32), ValueError, "32 different numbers"),
        (panel(order="RGBW"), ValueError, "order='RGBW'"),
        (panel(refresh_rate=5), ValueError, "use 25 or more"),
        (panel(refresh_rate=3000), ValueError, r"use \d+ or less, or depth=7"),
        (panel(settle_us=-1), ValueError, "settle_us=-1"),
        (lambda: panels.hub75(64, 64, address=range(6, 10), **SIX), ValueError, "needs 5 pins"),
        (lambda: panels.ld1018_16x16(**CHAIN), ValueError, "give address"),
    ],
)
def test_refusal(either_board, make, error, message):
    before = either_board.claimed()
    with pytest.raises(error, match=message):
        make()
    assert either_board.claimed() == before
    Strip(range(2, 10), 1).deinit()  # nor are its pins still spoken for


def test_a_pin_of_another_display_is_refused_until_that_is_closed(either_board):
    first = Strip(4, 8)
    with pytest.raises(ValueError, match="latch=4 is in use by a Strip: deinit"):
        chain()()
    first.deinit()
    assert len(chain()()) == 32


def test_a_pin_of_the_bus_is_refused(board):
    from machine import SPI

    with pytest.raises(ValueError, match="latch=3 is a pin of spi"):
        Chain(chips.CS8826, 1, spi=SPI(0, sck=2, mosi=3), latch=3)


def test_a_count_beyond_memory_names_one_that_fits(newest_pico):
    message = newest_pico.run(
        "from ledchain import Strip\n"
        "try:\n    Strip(2, 60000)\nexcept MemoryError as error:\n    print(error)"
    )
    assert message.startswith("count=60000 does not fit in memory: try ")
    assert 1000 < int(message.split()[-3]) < 15000
    assert newest_pico.evaluate("len(Strip(2, 8))") == 8
