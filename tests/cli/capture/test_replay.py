import tracemalloc

import pytest

from cli.capture.analyser import strip_frames
from ledchain_mocks.vcd import Replay, VcdError

HEADER = "$timescale 1 ns $end\n$var wire 1 ! D0 $end\n$enddefinitions $end\n"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "capture.vcd"


def edges(path, text, signal="D0", encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    seen = []
    with Replay(path) as replay:
        replay.connect(signal, 0)
        replay.wires.watch(0, lambda *edge: seen.append(edge))
        replay.run()
    return seen


@pytest.mark.parametrize(
    ("timescale", "ns"),
    [("1 s", 1e9), ("10ms", 1e7), ("1 us", 1e3), ("100 ps", 0.1), ("\n\t10 fs\n", 1e-5)],
)
def test_timescales(path, timescale, ns):
    text = HEADER.replace("1 ns", timescale) + "#0 1!\n#3 0!"
    assert edges(path, text) == [(pytest.approx(3 * ns), 0)]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", " "])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends(path, encoding, newline):
    text = f"$comment café $end\n{HEADER}#0 0!\n#5 1!\n".replace("\n", newline)
    assert edges(path, text, encoding=encoding) == [(5, 1)]


SIMULATED = """$timescale 1ns $end
$scope module top $end $var wire 1 ! din $end $var reg 8 # bus [7:0] $end $var real 64 $ volts $end
$scope module inner $end $var wire 1 " din $end $var wire 1 % my data $end $upscope $end
$upscope $end $enddefinitions $end
$dumpvars x! 1" b0 # r0.5 $ 0% $end
#10 1! b101 # $comment #3 0! $end
#20 z! r1.5 $ b0 "
#30 1%
"""


@pytest.mark.parametrize(
    ("signal", "expected"),
    [("top.din", [(10, 1), (20, 0)]), ("top.inner.din", [(20, 0)]), ("My Data", [(30, 1)])],
)
def test_scopes_vectors_and_unknown_levels(path, signal, expected):
    assert edges(path, SIMULATED, signal) == expected


@pytest.mark.parametrize(
    ("signal", "message"),
    [
        ("din", "use one of 'top.din', 'top.inner.din'"),
        ("bus[7:0]", "8 bits wide"),
        ("D7", "has no signal 'D7'. It has 'din', "),
    ],
)
def test_unusable_signals(path, signal, message):
    with pytest.raises(VcdError, match=message):
        edges(path, SIMULATED, signal)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("time,D0\n0,1\n", "is not a VCD file"),
        ("PK\3\4", "sigrok-cli -i"),
        (HEADER[:30], r"line 2: \$var has no \$end"),
        (HEADER[:43], r"no \$enddefinitions"),
        (HEADER[:43] + "#0 1!", r"line 3: '#0' comes before \$enddefinitions"),
        (HEADER[21:], r"no \$timescale"),
        (HEADER.replace("1 ns", "1 fortnight"), "line 1: .*'1 fortnight'"),
        (HEADER.replace(" D0", ""), r"line 2: \$var needs"),
        (HEADER + "#0 0!\n#5 1!\n#1x 0!", "line 6: '#1x' is not a timestamp"),
        (HEADER + "#0 0!\n#5 1!\n#" + "9" * 400, "line 6: '#9+' is not a timestamp"),
        (HEADER + "#0 0!\n#500 1!\n#6", "line 6: time goes backwards at #6"),
        (HEADER + "#0 0!\n#5 1?\n", r"line 5: '1\?' is neither"),
        (HEADER + "#0 0!\n#5 b1", "line 5: 'b1' is neither"),
    ],
    ids=range(14),
)
def test_damaged_files(path, text, message):
    with pytest.raises(VcdError, match=message):
        edges(path, text)


def long_capture(count):
    return HEADER + "".join(f"#{n * 1001} {n & 1}!\n" for n in range(count))


def test_words_and_line_numbers_carry_across_blocks(path):
    text = long_capture(50_000)
    assert edges(path, text) == [(n * 1001, n & 1) for n in range(1, 50_000)]
    with pytest.raises(VcdError, match="line 50004: 'oops'"):
        edges(path, text + "oops\n")


def test_memory_does_not_grow_with_the_file(path):
    peaks = []
    for count in (50_000, 100_000):
        path.write_text(long_capture(count))
        tracemalloc.start()
        with Replay(path, sample_rate=1e9) as replay:
            replay.connect("D0", 0)
            replay.run()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < peaks[0] * 1.1


@pytest.mark.parametrize("timescale", [("1 ns", 1), ("100 ps", 0.1), ("1 ps", 0.001)])
@pytest.mark.parametrize("megahertz", [4, 12, 16, 24, 100])
def test_sample_rate_is_inferred_from_the_timestamps(path, megahertz, timescale):
    path.write_text(strip_frames().vcd(megahertz, timescale, comment=False))
    with Replay(path) as replay:
        assert replay.rate_inferred
        assert replay.sample_rate == pytest.approx(megahertz * 1e6, rel=0.002)


def test_resolution_adds_a_tick_where_timestamps_are_rounded(path):
    path.write_text(HEADER)
    with Replay(path, 25e6) as exact, Replay(path, 16e6) as rounded:
        assert (exact.resolution_ns, rounded.resolution_ns) == (40, 63.5)
