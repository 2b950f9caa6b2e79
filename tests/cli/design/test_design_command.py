import json
import sys
from argparse import ArgumentTypeError

import pytest

from ledchain import Panel, Strip, chips
from ledchain_cli._chip_names import find_part
from ledchain_cli._design import values
from ledchain_cli.main import main
from ledchain_mocks import VirtualBoard
from ledchain_mocks.models import PanelModel


@pytest.fixture
def design(capsys):
    def design(line):
        status = main(["design", *line.split()])
        return status, "".join(capsys.readouterr())

    return design


@pytest.fixture
def figures(design):
    return lambda line: json.loads(design(line + " --json")[1])


@pytest.mark.parametrize(
    ("read", "texts", "value"),
    [
        (
            values.ohms,
            ["1k2", "1.2k", "1,2K", "1200", "1200R", "1.2 kΩ", "1200 Ohms", "1.2e3"],
            1200,
        ),
        (values.ohms, ["4R7", "4,7"], 4.7),
        (values.milliamps, ["20", "20mA", "20 MA", "20m", "0.02A", "0,020 A"], 20),
        (values.volts, ["3,3V", "3v3", "3.3", "3300mV", " 3.3 V "], 3.3),
        (values.celsius, ["-10", "-10C", "-10 °C"], -10),
        (values.hertz, ["2k", "2kHz", "2000 Hz"], 2000),
        (values.share, ["25%", "0.25", ".25", "1/4"], 0.25),
        (values.size, ["32x16", "32 X 16", "32×16"], (32, 16)),
    ],
)
def test_values_as_people_type_them(read, texts, value):
    assert [read(text) for text in texts] == [value] * len(texts)


@pytest.mark.parametrize(
    ("read", "texts"),
    [
        (values.ohms, ["", "k", "1,200", "1 2", "20mA", "1k2k", "nan", "inf", "3v3"]),
        (values.volts, ["1k2", "5A"]),
        (values.share, ["0", "50", "101%", "1/0", "3/2"]),
        (values.whole, ["0", "-1", "1.5"]),
        (values.size, ["32", "32x", "1x2x3"]),
    ],
)
def test_values_that_make_no_sense(read, texts):
    for text in texts:
        with pytest.raises(ArgumentTypeError):
            read(text)


def test_part_names():
    assert find_part("cs8826an") == (chips.CS8826, "AN")
    assert find_part("LD1018-ss") == (chips.LD1018, "SS")
    assert find_part("cs8818") == (chips.CS8818, None)
    assert find_part("sk6812-rgbw") == (chips.SK6812_RGBW, None)


def test_ld1018_worked_example(design, figures):
    found = figures("ld1018-sp --current 20mA --vf 3V --logic 5")
    assert found["safe"] and not found["findings"] and not found["estimates"]
    assert (found["rext_ohms"], found["e24_ohms"], found["e96_ohms"]) == (1186, 1200, 1210)
    assert (found["series_ohms"], found["ground_milliamps"]) == (50, 320)
    assert found["watts"] == pytest.approx(0.640 + 0.027)
    assert found["peak_amps"] == pytest.approx(0.3254)
    status, text = design("ld1018-sp --current 20mA --vf 3V --logic 5")
    assert status == 0 and "up to 50 Ω" in text and "20 mA at 1 kΩ" in text


def test_every_cs8826_current_is_marked_as_an_estimate(design, figures):
    for line in design("cs8826an --size 32x16")[1].splitlines():
        if any(unit in line for unit in (" mA", " W", " Ω", " A ")):
            assert line.endswith("(estimate)")
    assert {"rext_ohms", "watts", "safe_milliamps"} <= set(figures("cs8826")["estimates"])
    assert "estimate" not in design("cs8818")[1]


@pytest.mark.parametrize(
    ("line", "warnings", "unsafe"),
    [
        ("cs8826am --current 60 --vf 4 --logic 5", [], ["ground pin"]),
        ("cs8826am --current 54 --vf 4 --logic 5", ["ground pin"], []),
        ("cs8826an --current 30 --logic 5", [], ["heat"]),
        ("cs8826am --current 30 --logic 5", [], []),
        ("cs8826an --current 30 --logic 5 --series 47", [], []),
        ("cs8826an --current 30 --logic 5 --duty 50%", [], []),
        ("cs8826an --logic 5 --ambient 60C", [], ["heat"]),
        ("cs8818 --current 25 --vf 4.2 --logic 5", ["headroom"], []),
        ("cs8818 --current 24 --vf 4.3 --logic 5", [], []),
        ("cs8818 --series 1k --logic 5", ["headroom"], []),
        ("cs8818", ["logic"], []),
        ("cs8818 --vdd 3,3V", [], []),
        ("cs8818 --vdd 3v3 --logic 5", [], ["logic"]),
        ("ld1018 --rext 9k1 --logic 5", ["current"], []),
        ("ld1018 --size 32x16 --duty 1/16 --logic 5", ["duty"], []),
        ("ld1018 --size 32x16 --refresh 50Hz --logic 5", ["refresh"], []),
        ("ws2818 --count 8 --logic 5", [], []),
        ("ws2818 --count 9", ["logic", "supply"], []),
        ("ws2818 --count 20000 --logic 5", ["supply", "memory"], []),
        ("ws2818 --count 20000 --logic 5 --board pico2", ["supply"], []),
        ("ws2818 --count 40000 --logic 5", ["supply"], ["memory"]),
    ],
)
def test_findings_and_exit_status(design, line, warnings, unsafe):
    status, text = design(line + " --json")
    findings = json.loads(text)["findings"]
    assert [found["topic"] for found in findings if not found["unsafe"]] == warnings
    assert [found["topic"] for found in findings if found["unsafe"]] == unsafe
    assert status == bool(unsafe)


@pytest.mark.parametrize("resistor", ["", "--series 10", "--shared 1"])
def test_safe_current_is_the_edge_of_safe(figures, resistor):
    line = f"cs8826an {resistor} --current "
    safe = figures(line + "50")["safe_milliamps"]
    assert figures(f"{line}{safe - 0.01}")["safe"] and not figures(f"{line}{safe + 0.01}")["safe"]


def test_shared_resistor_is_judged_part_lit(figures):
    # Eight outputs lit: 160 mA at 1.5 V. All sixteen would leave the chip nothing to shed.
    assert figures("cs8826 --shared 9.375")["watts"] == pytest.approx(0.24 + 0.0147)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cs8826 --current 61mA", "outside the CS8826's output range: use 5 to 60 mA"),
        ("cs8826 --current 0", "use 5 to 60 mA"),
        ("cs8818 --rext 100", "outside the CS8818's 5 to 70 mA: use 255 to 3600 Ω"),
        ("cs8818 --rext 4k", "use 255 to 3600 Ω"),
        ("cs8818 --vdd 12V", "supply range: use 3 to 5.5 V"),
        ("ws2818 --vdd 5.5", "use 3 to 5.3 V"),
        ("ld1018 --vled 6", "use 0 to 5.5 V"),
        ("ld1018 --vled 3 --vf 3.2", "use 4.2 V or more"),
        ("ld1018 --vf -1", "use 0 or more"),
        ("ld1018 --ambient 100", "use -40 to 85 °C"),
        ("cs8826ct", "one of CS8826AF, CS8826AN"),
        ("ws2818 --rext 1k", "--rext does not apply to the WS2818"),
        ("ws2818 --lanes 17", "use 1 to 16"),
        ("ws2818 --count 70000", "count=70000"),
        ("ld1018 --rows 4", "--rows does not apply to a chain"),
        ("ld1018 --size 32x16 --count 2", "--count does not apply to a panel"),
        ("ld1018 --size 32x16 --rows 5", "use 16"),
        ("ld1018 --size 32x16 --lanes 2", "use 1 (one colour)"),
        ("ld1018 --size 32x16 --depth 13", "depth=13"),
        ("ld1018 --size 32x16 --refresh 90k", "more than the chips allow"),
    ],
)
def test_refusals_name_the_limit(design, line, message):
    status, text = design(line)
    assert status == 1 and text.startswith("ledchain: ") and message in text


def test_panel_refreshes_at_the_rate_reported(figures):
    found = figures("ld1018 --size 16x4 --depth 4")
    with VirtualBoard() as board:
        pins = {"clock": 3, "latch": 4, "enable": 5, "address": [6, 7]}
        model = PanelModel(board.wires, chips.LD1018, 1, data=[2], rows=4, **pins)
        with Panel(chips.LD1018, 16, 4, data=2, depth=4, **pins) as panel:
            panel.show()
            board.advance(0.0012)
            scan = model.scans[-1]
    assert found["refresh_rate_hz"] == pytest.approx(1e9 / (scan.end_ns - scan.start_ns), rel=1e-4)


def test_strip_runs_at_the_rate_reported(figures):
    found = figures("ws2818 --count 100")
    with VirtualBoard() as board, Strip(2, 100) as strip:
        strip.wait()
        rises = []
        board.wires.watch(2, lambda time_ns, _: rises.append(time_ns))
        strip.show()
        board.advance(10e-6)
        end = rises[0] + 1e9 / found["frame_rate_hz"]
        board.advance((end - board.now) / 1e9 - 15e-6)
        assert strip.busy
        board.advance(20e-6)
        assert not strip.busy
    assert figures("ws2818 --count 1024")["frame_rate_hz"] == pytest.approx(32.2, abs=0.05)
    assert (found["peak_amps"], found["supply_amps"]) == (5.85, 7.3125)


def test_colour_panel(figures):
    found = figures("cs8826 --size 64x32 --lanes 6")
    assert (found["chips"], found["rows"], found["row_amps"]) == (24, 16, 3.84)
    assert found["peak_amps"] == pytest.approx(7.68 + 24 * 0.00294)


def test_buffers_are_most_of_what_a_board_spends(figures, newest_micropython):
    newest_micropython.run(
        "import gc\n"
        "from ledchain import Strip\n"
        "for _ in range(2): Strip(range(8, 16), 1).deinit()\n"
        "spent = []\n"
        "for first in 0, 8, 16:\n"
        "    gc.collect(); before = gc.mem_free()\n"
        "    Strip(range(first, first + 8), 160)\n"
        "    gc.collect(); spent.append(before - gc.mem_free())"
    )
    reported = figures("ws2818 --count 160 --lanes 8")["buffer_bytes"]
    # The middle one of three, as a stale pointer may keep a dead strip until any of them.
    assert newest_micropython.evaluate("sorted(spent)[1]") == pytest.approx(reported, rel=0.15)


def test_plot(design, tmp_path):
    pytest.importorskip("matplotlib")
    assert design(f"cs8826an --plot {tmp_path}/a.svg")[0] == 0
    drawn = (tmp_path / "a.svg").read_text()
    assert "CS8826 current at 5 V (estimate)" in drawn and "package BP" in drawn
    assert "ends in .png" in design(f"cs8818 --plot {tmp_path}/a.txt")[1]
    assert "cannot write" in design(f"cs8818 --plot {tmp_path}/none/a.svg")[1]


def test_plot_without_matplotlib(design, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    status, text = design(f"cs8818 --plot {tmp_path}/a.png")
    assert status == 1 and "pip install 'ledchain[plot]'" in text
