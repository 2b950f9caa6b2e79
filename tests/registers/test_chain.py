import pytest

from ledchain import Chain, chips
from ledchain_mocks.models import ChainModel

PINS = dict(data=3, clock=2, latch=4, enable=5)
CHIPS = [chips.CS8816, chips.CS8818, chips.CS8826, chips.LD1018]
HC595 = chips.ShiftRegister("74HC595", outputs=8, max_hz=4_000_000)
TWELVE = chips.ShiftRegister("twelve", outputs=12, max_hz=1_000_000)


def on_spi():
    from machine import SPI

    return dict(spi=SPI(0, sck=2, mosi=3, miso=None), latch=4, enable=5)


def lit(leds):
    return [index for index, output in enumerate(leds.outputs) if output]


def mean_light(board, leds, seconds=0.002):
    board.advance(0.0005)
    leds.reset_light()
    board.advance(seconds)
    return leds.light()


@pytest.mark.parametrize("latch_mode", ["level", "edge"])
@pytest.mark.parametrize("wiring", [lambda: PINS, on_spi], ids=["pins", "spi"])
@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("chip", [*CHIPS, HC595, TWELVE], ids=repr)
def test_pixel_n_is_output_n(board, chip, count, wiring, latch_mode):
    leds = ChainModel(board.wires, chip, count, latch_mode=latch_mode, **PINS)
    chain = Chain(chip, count, **wiring())
    assert len(chain) == chip.outputs * count
    wanted = [0, 2, 3, len(chain) - 1]
    for index in wanted:
        chain[index] = 1
    chain.show()
    assert lit(leds) == wanted


@pytest.mark.parametrize("wiring", [lambda: PINS, on_spi], ids=["pins", "spi"])
def test_a_slower_clock_can_be_asked_for(board, wiring):
    leds = ChainModel(board.wires, chips.CS8818, 1, **PINS)
    Chain(chips.CS8818, 1, baudrate=20_000, **wiring()).show()
    assert 50_000 <= leds.timing["clock period"].low < 75_000


def test_default_clocks_respect_the_cascade():
    assert [chip.fastest_hz(2) for chip in CHIPS] == [16_666_666] * 3 + [28_571_428]
    assert [chip.fastest_hz(1) // 10**6 for chip in CHIPS] == [20, 20, 25, 30]


@pytest.mark.parametrize("brightness", [0, 1e-6, 0.01, 0.5, 0.9999, 1])
def test_brightness_is_pwm_that_the_chip_can_follow(either_board, brightness):
    leds = ChainModel(either_board.wires, chips.CS8818, 1, **PINS)
    chain = Chain(chips.CS8818, 1, **PINS)
    chain[0] = 255
    chain.show()
    chain.brightness = brightness
    assert mean_light(either_board, leds)[0] == 1  # until the next show()
    chain.show()
    light = mean_light(either_board, leds)
    assert light[0] == pytest.approx(brightness, abs=0.001)
    assert bool(light[0]) == bool(brightness)
    assert not any(light[1:])


def test_with_no_enable_pin_only_full_and_dark_are_possible(board):
    leds = ChainModel(board.wires, chips.CS8818, 1, data=3, clock=2, latch=4)
    chain = Chain(chips.CS8818, 1, data=3, clock=2, latch=4, auto_write=True)
    chain.fill(255)
    with pytest.raises(ValueError, match="enable="):
        chain.brightness = 0.5
    assert (chain.brightness, len(lit(leds))) == (1, 8)
    chain.brightness = 0
    assert lit(leds) == []


def test_a_pin_with_no_free_pwm_is_a_clear_error_and_changes_nothing():
    from ledchain_mocks import VirtualBoard

    with VirtualBoard(runtime="circuitpython") as board:
        import microcontroller
        import pwmio

        rival = pwmio.PWMOut(microcontroller.pin.GPIO21, frequency=50)  # the slice of GPIO 5
        leds = ChainModel(board.wires, chips.CS8818, 1, **PINS)
        chain = Chain(chips.CS8818, 1, auto_write=True, **PINS)
        chain[1] = 1
        with pytest.raises(ValueError, match="enable=5 has no PWM"):
            chain.brightness = 0.5
        assert (chain.brightness, lit(leds), rival.frequency) == (1, [1], 50)


@pytest.mark.parametrize("depth", [1, 4])
@pytest.mark.parametrize("limit", [0, 0.05, 30, 100, 1000])
def test_the_mean_current_keeps_to_the_limit(board, depth, limit):
    leds = ChainModel(board.wires, chips.CS8818, 1, **PINS)
    chain = Chain(chips.CS8818, 1, depth=depth, max_milliamps=limit, output_milliamps=20, **PINS)
    chain.fill(255)
    chain.show()
    chain.wait()
    drawn = 20 * sum(mean_light(board, leds))
    assert drawn <= limit * 1.001
    assert drawn >= min(limit, 160) * 0.65 - 0.1
    assert chain.milliamps == pytest.approx(drawn, rel=0.01, abs=0.01)
