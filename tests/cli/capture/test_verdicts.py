"""What a pass needs, and what a sample rate can and cannot tell."""

import re

import pytest

from cli.capture.analyser import Probed, chain_frames, strip_frames
from models.bench import CLOCK, DATA, LATCH, PINS

CHAIN = "--chip CS8818 --data D0 --clock D1 --latch D2 --enable D3"


def stuck(bench, channel, level):
    bench.edges = [(0, channel, level)] + [edge for edge in bench.edges if edge[1] != channel]
    return bench


@pytest.mark.parametrize("level", [0, 1])
@pytest.mark.parametrize(("channel", "option"), [(0, "data"), (1, "clock"), (2, "latch")])
def test_a_dead_line_is_named_and_does_not_pass(check, channel, option, level):
    status, text = check(stuck(chain_frames(), channel, level).vcd(), CHAIN)
    assert (status, "PASSED" in text) == (1, False)
    assert f"'D{channel}' (--{option}) never moves" in text


@pytest.mark.parametrize(("level", "expected"), [(0, 0), (1, 1)])
def test_enable_may_be_tied_on_but_not_off(check, level, expected):
    status, text = check(stuck(chain_frames(), 3, level).vcd(), CHAIN)
    assert (status, "'D3' (--enable) never moves" in text) == (expected, True)


def test_a_latch_before_the_chain_is_full_is_no_frame(check):
    status, text = check(chain_frames().vcd(), f"{CHAIN} --count 5")
    assert (status, "must move after 40 clock pulses" in text) == (1, True)


def test_a_dead_data_line_is_not_hidden_by_the_backup(check):
    bench = strip_frames()
    bench.channels = 2
    status, text = check(bench.vcd(), "--chip WS2818 --data D1 --backup D0")
    assert (status, "no whole pulse on 'D1'" in text) == (1, True)


@pytest.mark.parametrize("chip", ["CS8818", "LD1018", "HC595"])
@pytest.mark.parametrize("together", [DATA, LATCH])
def test_the_order_of_edges_in_one_sample_changes_nothing(check, chip, together):
    bench = Probed(*PINS.values())
    bench.wait(1000)
    bench.load([0, 1] * 8, half=500)
    bench.set(together, 1)
    bench.pulse(CLOCK, 500, 500)
    bench.set(together, 0, 500)
    capture, options = bench.vcd(50), CHAIN.replace("CS8818", chip)
    swapped = re.sub(r"(?m)^(#\d+) (\S+) (\S+)$", r"\1 \3 \2", capture)
    assert swapped != capture
    result = check(capture, options)
    assert "Latches:" in result[1]
    assert check(swapped, options) == result


def test_edges_in_one_sample_are_no_violation_if_either_order_could_be_legal(check):
    bench = Probed(*PINS.values())
    bench.wait(1000)
    bench.shift([0, 1] * 8, half=500)
    bench.wait(500)
    bench.set(CLOCK, 1)
    bench.latch()
    options = CHAIN.replace("CS8818", "LD1018")  # whose latch needs 40 ns before, and 10 after
    assert check(bench.vcd(50), options)[0] == 3
    assert check(bench.vcd(200), options)[0] == 1


@pytest.mark.parametrize("timescale", [("100 ps", 0.1), ("1 ns", 1)])
def test_a_whole_sample_to_spare_is_not_in_doubt(check, timescale):
    options = "--chip WS2812B --data D0"
    spare = strip_frames(zero=(313, 938), one=(813, 438)).vcd(24, timescale)
    status, text = check(spare, options)
    assert re.search(r"T0H +250 to 500 +291.7 to 333.3 .* 41.7 +ok", text)
    assert (status, "in doubt" in text) == (0, False)
    close = strip_frames(zero=(271, 938), one=(813, 438)).vcd(24, timescale)
    assert re.search(r"T0H .* in doubt", check(close, options)[1])


@pytest.mark.parametrize("megahertz", [0.5, 0.8, 1, 1.6, 2, 2.5, 3, 4, 5, 6])
def test_a_coarse_capture_shows_the_right_colours_or_none(check, megahertz):
    status, text = check(strip_frames().vcd(megahertz))
    assert status in (1, 3) and "VIOLATED" not in text
    if megahertz >= 4 or "Pixels" in text:
        assert "Pixels in the last: 3 (ff0000 008000 010203)" in text
