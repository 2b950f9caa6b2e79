import re
import sys

import pytest

from cli.capture.analyser import COLOURS, chain_frames, needs_sigrok, sigrok, strip_frames
from ledchain import chips
from ledchain_cli._chip_names import chip_names, find_chip
from ledchain_cli._report import timing_table
from ledchain_mocks.models import StripModel
from models.bench import DATA, Bench

STRIP = "--chip ws2818 --data D0"
CHAIN = "--chip CS8818 --data D0 --clock D1 --latch D2 --enable D3"
SLOW_ONES = {"one": (703, 547), "zero": (312, 938)}


def test_good_strip_passes(check):
    status, text = check(strip_frames().vcd())
    assert status == 0
    assert "sampled at 24 MHz: times are good to 41.67 ns" in text
    assert "Frames: 2. Pixels in the last: 3 (ff0000 008000 010203)." in text
    assert re.search(r"T0H +220 to 480 +333.3 to 375 +118 +105 +ok", text)
    assert text.endswith("PASSED: every time measured is within its limits.\n")


def test_first_violation_is_named_with_its_time(check):
    status, text = check(strip_frames(**SLOW_ONES).vcd(100))
    assert status == 1
    assert "WS2818: T1H is 710 ns and must be at least 750 ns (at time 5,710 ns)" in text
    assert re.search(r"T1L .* -60 +VIOLATED", text)


def test_short_reset_is_a_violation(check):
    status, text = check(strip_frames(reset=80_000).vcd())
    assert (status, "RES is 80," in text) == (1, True)


def test_sampling_never_turns_a_legal_pulse_into_a_violation(check):
    status, text = check(strip_frames(zero=(221, 751), one=(751, 479)).vcd())
    assert status == 0
    assert re.search(r"T1L .* -20 +in doubt", text)
    assert "Within one sample of a limit: T0H, T0L, T1H, T1L" in text


@pytest.mark.parametrize("megahertz", [1, 4, 6])
def test_too_coarse_for_a_strip_names_a_rate_that_does(check, megahertz):
    status, text = check(strip_frames().vcd(megahertz))
    assert (status, "VIOLATED" in text) == (3, False)
    assert "Capture again at 8 MHz or more" in text
    assert check(strip_frames().vcd(8))[0] == 0


def test_given_sample_rate_beats_the_files(check):
    text = strip_frames().vcd(comment=False)
    assert "inferred" in check(text)[1]
    for rate in ("2MHz", "2m", "2000kHz", "2e6", "2000000"):
        status, printed = check(text, f"{STRIP} --sample-rate {rate}")
        assert (status, "at 2 MHz" in printed, "inferred" in printed) == (3, True, False)


@pytest.mark.parametrize("start_ns", [5600, 6000, 20_300])
@pytest.mark.parametrize("end_ns", [50_200, 50_900, 400_100, None])
def test_capture_may_begin_and_end_anywhere(check, start_ns, end_ns):
    status, text = check(strip_frames().vcd(start_ns=start_ns, end_ns=end_ns))
    expected = {None: "2. Pixels in the last: 3", 400_100: "1. It may have begun before"}
    assert (status, "no frame was latched" in text) == (
        (0, False) if end_ns in expected else (1, True)
    )
    assert "VIOLATED" not in text
    assert f"Frames: {expected.get(end_ns, '0. The capture ends')}" in text


def test_backup_order_and_count(check):
    capture = strip_frames(bytes(3) + COLOURS * 3).vcd()
    status, text = check(capture, "--chip WS2818 --backup D0 --order grb --count 12")
    assert status == 0
    assert "Pixels in the last: 9, for a strip of 12 (00ff00 800000 020103 " in text


def test_good_chain_passes_from_any_starting_point(check):
    bench = chain_frames()
    assert "Clock pulses: 32. Latches: 2. Checked as one chip" in check(bench.vcd(), CHAIN)[1]
    for ns, _, _ in bench.edges[1:45]:
        assert check(bench.vcd(100, start_ns=ns - 10), CHAIN)[0] == 0


def test_cascade_is_slower_than_one_chip(check):
    capture = chain_frames(half=26).vcd(500)
    assert check(capture, CHAIN)[0] == 0
    status, text = check(capture, f"{CHAIN} --count 2")
    assert (status, "cascade period is 52 ns and must be at least 60 ns" in text) == (1, True)


def test_too_coarse_for_a_fast_chain_but_a_certain_violation_still_counts(check):
    status, text = check(chain_frames(half=50).vcd(24), CHAIN)
    assert (status, "Capture again at 67 MHz or more" in text) == (3, True)
    assert check(chain_frames(half=50).vcd(67), CHAIN)[0] == 0
    status, text = check(chain_frames(half=50, flash=90).vcd(24), CHAIN)
    assert (status, "CS8818: enable pulse is" in text) == (1, True)


@needs_sigrok
@pytest.mark.parametrize(
    ("bench", "megahertz", "options", "status"),
    [
        (strip_frames(), 24, STRIP, 0),
        (strip_frames(), 1, STRIP, 3),
        (strip_frames(**SLOW_ONES), 25, STRIP, 1),
        (chain_frames(), 200, CHAIN, 0),
    ],
)
def test_files_that_sigrok_writes(check, tmp_path, bench, megahertz, options, status):
    samples = tmp_path / "samples.bin"
    samples.write_bytes(bench.samples(megahertz))
    source = f"binary:numchannels=4:samplerate={megahertz}000000"
    capture = sigrok("-I", source, "-i", samples, "-C", "0=D0,1=D1,2=D2,3=D3", "-O", "vcd")
    found, text = check(capture, options)
    assert (found, f"at {megahertz} MHz:" in text, "inferred" in text) == (status, True, False)


def test_progress_shows_only_on_a_terminal(check, monkeypatch):
    capture = strip_frames().vcd()
    assert "Checking" not in check(capture)[1]
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "\rChecking: 100%" in check(capture)[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--chip WS9999 --data D0", "unknown chip 'WS9999': use one of CS8816, "),
        ("--chip WS2818 --data D9", "has no signal 'D9'. It has 'D0', 'D1', 'D2', 'D3'"),
        ("--chip WS2818", "needs --data SIGNAL"),
        ("--chip LD1018 --data D0", "needs --clock SIGNAL and --latch SIGNAL"),
        (f"{STRIP} --clock D1", "--clock does not apply to the WS2818"),
        (f"{CHAIN} --order RGB", "--order does not apply to the CS8818"),
        (f"{STRIP} --order RGX", "order='RGX'"),
        (f"{STRIP} --backup D0", "'D0' is given twice"),
    ],
)
def test_bad_options(check, options, message):
    status, text = check(chain_frames().vcd(), options)
    assert (status, message in text) == (1, True)


@pytest.mark.parametrize("option", ["--count 0", "--sample-rate 0", "--sample-rate fast"])
def test_bad_numbers(check, capsys, option):
    with pytest.raises(SystemExit):
        check("", f"{STRIP} {option}")
    assert f"{option.split()[1]!r}: use a" in capsys.readouterr().err


def test_missing_damaged_and_silent_files_do_not_pass(check):
    for capture, message in [
        (None, "cannot read"),
        (strip_frames().vcd() + "\0\0\0", "cut short or damaged"),
        (strip_frames(b"").vcd(), "no whole pulse on 'D0'"),
    ]:
        status, text = check(capture)
        assert (status, message in text) == (1, True)


def test_every_chip_is_found_in_any_case():
    assert {"CS8816", "CS8818", "CS8826", "LD1018", "WS2818"} <= set(chip_names())
    for name in chip_names():
        assert find_chip(name.lower()) is getattr(chips, name)


def test_timing_table():
    bench = Bench()
    model = StripModel(bench.wires, chips.WS2818, 1, data=DATA, strict=False)
    bench.send([0b10], zero=(220, 900.25), one=(900, 500))
    assert timing_table(model).splitlines() == [
        "Parameter  Limit (ns)       Measured (ns)  Count  Margin (ns)",
        "T0H        220 to 480       220                7            0  ok",
        "T0L        750 to 2,000     900.2              6        150.2  ok",
        "T1H        750 to 2,000     900                1          150  ok",
        "T1L        220 to 480       500                1          -20  VIOLATED",
        "RES        300,000 or more  -                  0            -  not seen",
    ]
