import numpy as np
import pytest
from PIL import Image

from cli.capture.analyser import Probed, chain_frames, strip_frames
from ledchain_cli._viewer import images
from models.bench import CLOCK, ENABLE, LATCH

LANES, ADDRESS = (10, 11, 12), (13, 14)
PANEL = "--chip CS8818 --data D0,D1,D2 --clock D3 --latch D4 --enable D5 --address D6,D7"
LEVELS = np.random.default_rng(0).integers(0, 4, (4, 8, 3))  # [y, x, colour]


def scanned(pictures=3, after=1000, while_lit=False, plane_by_plane=False):
    """Two bit planes of a panel of 8 by 4."""
    bench = Probed(*LANES, CLOCK, LATCH, ENABLE, *ADDRESS)
    bench.set(ENABLE, 1, 1000)
    steps = [(row, plane) for row in range(4) for plane in range(2)]
    for row, plane in sorted(steps, key=lambda step: step[1] * plane_by_plane) * pictures:
        bench.load(*(LEVELS[row, ::-1].T >> plane & 1).tolist(), pins=LANES)
        bench.set(ENABLE, int(not while_lit), 500)
        for line, pin in enumerate(ADDRESS):
            bench.set(pin, row >> line & 1)
        bench.wait(after)
        bench.flash(4000 << plane, then=200)
    return bench


@pytest.fixture
def drawn(check, monkeypatch, tmp_path):
    """The report, and the levels from which the picture was drawn."""

    def drawn(capture, options):
        seen, render, path = [], images.render, tmp_path / "out.png"
        monkeypatch.setattr(images, "render", lambda *each: seen.extend(each[0]) or render(*each))
        status, text = check(capture, f"{options} --png {path}")
        with Image.open(path) as picture:
            assert np.asarray(picture).max() > 200
        return status, text, seen[0]

    return drawn


@pytest.mark.parametrize("plane_by_plane", [False, True])
def test_picture_and_refresh_rate(drawn, plane_by_plane):
    bench = scanned(5, plane_by_plane=plane_by_plane)
    status, text, levels = drawn(bench.session(50), PANEL)
    assert status == 0
    assert "Panel: 8x4, 1/4 scan." in text
    assert f"Refresh rate: {5e9 / (bench.now - 1000):,.1f} Hz." in text
    assert (
        "Ghosting: none. It is dark for 2,500 ns before the rows change, and for 1,000 ns" in text
    )
    assert np.array_equal(levels, LEVELS * 85)


def test_rows_that_change_while_lit_fail(check):
    status, text = check(scanned(while_lit=True).vcd(50), PANEL)
    assert status == 1
    assert "Ghosting: yes, as the rows change while the LEDs are on" in text


def test_a_row_that_lights_too_soon_is_a_warning(check):
    for after in (0, 100):
        status, text = check(scanned(after=after).vcd(50), PANEL)
        assert (status, f"Ghosting: likely. A row lights {after} ns after" in text) == (0, True)


@pytest.mark.parametrize(("channel", "expected"), [(2, 0), (3, 1), (4, 1), (5, 1), (7, 1)])
def test_a_still_line_is_named_and_only_one_colour_may_be(check, channel, expected):
    bench = scanned()
    bench.edges = [edge for edge in bench.edges if edge[1] != channel]
    status, text = check(bench.vcd(50), PANEL)
    assert status == expected
    assert f"'D{channel}' (--" in text


def test_less_than_a_pass_over_the_rows_does_not_pass(check):
    status, text = check(scanned(1).vcd(50), PANEL)
    assert (status, "no whole pass over the rows" in text) == (1, True)


def test_a_chip_s_start_up_writes_need_not_be_in_the_capture(drawn):
    levels = drawn(scanned().vcd(50), PANEL.replace("CS8818", "FM6126A"))[2]
    assert np.array_equal(levels, LEVELS * 85)


def test_inverted_lines(drawn):
    bench = scanned()
    edges = [(ns, channel, level ^ (channel in (0, 5))) for ns, channel, level in bench.edges]
    bench.edges = [(0, 0, 1), *edges]
    status, _, levels = drawn(bench.vcd(50), f"{PANEL} --invert D0,D5")
    assert (status, levels.tolist()) == (0, (LEVELS * 85).tolist())


def test_noise_at_the_end_spoils_no_picture_and_can_be_left_out(check, drawn):
    bench = scanned()
    bench.wait(5_000_000)
    for count in range(200):
        bench.set(ENABLE, count & 1)
        bench.set(ADDRESS[0], count >> 1 & 1)
        bench.set(ADDRESS[1], count >> 2 & 1, 20)
    capture = bench.vcd(50)
    status, text, levels = drawn(capture, PANEL)
    assert (status, levels.tolist()) == (1, (LEVELS * 85).tolist())
    cure = text[text.index("--until") :].split(".")[0]
    assert check(capture, f"{PANEL} {cure}")[0] == 0


def test_pictures_of_a_strip_and_a_chain(drawn):
    levels = drawn(strip_frames().vcd(), "--chip WS2818 --data D0")[2]
    assert levels.tolist() == [[[255, 0, 0], [0, 128, 0], [1, 2, 3]]]
    levels = drawn(chain_frames().vcd(), "--chip CS8818 --data D0 --clock D1 --latch D2")[2]
    assert levels.ravel().tolist() == [0, 255, 255, 0] * 2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (PANEL.replace("--enable D5", ""), "needs --enable"),
        (f"{PANEL} --rows D6", "give only one"),
        (f"{PANEL} --invert D9", "--invert D9"),
        (f"{PANEL} --count 100000", "262,144 LEDs"),
        ("--chip WS2818 --data D0,D1", "one strip at a time"),
        ("--chip WS2818 --data D0 --address D1", "does not apply"),
    ],
)
def test_bad_options(check, options, words):
    status, text = check(scanned(1).vcd(50), options)
    assert (status, words in text) == (1, True)
