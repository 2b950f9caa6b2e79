"""PulseView's sessions and Saleae's CSV, and damaged files of every kind."""

import io
import re
import tracemalloc
import zipfile

import pytest

from cli.capture.analyser import chain_frames, needs_sigrok, sigrok, strip_frames, zipped
from damage import damaged
from ledchain_mocks.vcd import Replay, VcdError

CHAIN = "--chip CS8818 --data D0 --clock D1 --latch D2 --enable D3"
METADATA = "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\nprobe1=D0\n"
VCD_END = "$timescale 1 ns $end $var wire 1 ! D0 $end $enddefinitions $end #0 0!"


def findings(result):
    status, text = result
    return status, text[re.search("Frames|Clock pulses", text).start() :]


def test_every_format_gives_the_same_report(check):
    for bench, options in (strip_frames(), "--chip WS2818 --data D0"), (chain_frames(), CHAIN):
        expected = findings(check(bench.vcd(), options))
        assert expected[0] == 0
        assert findings(check(bench.session(part_samples=77), options)) == expected
        assert findings(check(bench.csv(), f"{options} --sample-rate 24MHz")) == expected


@needs_sigrok
def test_a_session_that_sigrok_saved(check, tmp_path):
    bench, samples, session = strip_frames(), tmp_path / "samples.bin", tmp_path / "a.sr"
    samples.write_bytes(bench.samples(24))
    source = "binary:numchannels=1:samplerate=24000000"
    sigrok("-I", source, "-i", samples, "-o", session)
    found = check(session.read_bytes(), "--chip WS2818 --data 0")
    assert findings(found) == findings(check(bench.vcd()))


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace("Time [s]", "Time[s]").replace(",", ", "),
        lambda text: "My capture\n\n" + re.sub(r"[^,\n]+", r'"\g<0>"', text) + ",\n",
        lambda text: re.sub(r"(?m)^0(\.\d+)", r"2024-02-29T23:59:07\1+00:00", text),
        lambda text: strip_frames().csv(start_s=-0.0002),
    ],
)
def test_a_csv_however_it_was_saved(check, save):
    text = strip_frames().csv()
    assert "sampled at 24 MHz" in check(text)[1]
    assert findings(check(save(text))) == findings(check(text))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Time [s],D0\n", "nothing below the heading"),
        ("Time [s],D0\n0,0\n1,3.3\n", "line 3: '3.3' is not 0 or 1"),
        ("Time [s],D0\n0,0\n1\n", "line 3: the heading has 2 columns"),
        ("Time [s],D0\n1,0\n0,1\n", "line 3: time goes backwards"),
        ("Time [s],D0\n" + "0" * 20_000, "line 2: it has more than 10,000"),
        (zipped({"meta.json": "{}"}), "Export Data"),
        (zipped({"metadata": METADATA}), "no samples"),
        (zipped({"metadata": METADATA, "logic-1-2": "a"}), "samples are missing"),
        (zipped({"metadata": METADATA.replace("1 MHz", ""), "logic-1": "a"}), "--sample-rate"),
        ("$scope module a $end " * 50_000 + VCD_END, "more than 100 deep"),
        ("$var wire 1 ! a $end " * 100_001 + VCD_END, "more than 100,000 signals"),
        (f"$scope module {'a' * 2000} $end {VCD_END}", "1,000 characters"),
    ],
    ids=range(12),
)
def test_refusals(check, content, words):
    status, text = check(content)
    assert (status, words in text) == (1, True)


def play(path):
    with Replay(path) as replay:
        replay.connect("D0", 0)
        replay.run()
        assert replay.resolution_ns > 0


@pytest.mark.parametrize(
    "make",
    [
        lambda size: zipped({"metadata": METADATA, "logic-1": (b"\1" + bytes(99)) * size}),
        lambda size: b"Time [s],D0\n" + b"".join(b"%d,%d\n" % (n, n & 1) for n in range(size)),
    ],
)
def test_memory_does_not_grow_with_the_file(tmp_path, make):
    peaks = []
    for size in (6000, 24_000):
        (tmp_path / "capture").write_bytes(make(size))
        tracemalloc.start()
        play(tmp_path / "capture")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < peaks[0] * 1.1


def damaged_metadata(session, count):
    archive = zipfile.ZipFile(io.BytesIO(session))
    parts = {name: archive.read(name) for name in archive.namelist()}
    return (zipped(parts | {"metadata": each}) for each in damaged(parts["metadata"], count))


@pytest.mark.parametrize(
    "copies",
    [
        lambda bench: damaged(bench.vcd().encode(), 400),
        lambda bench: damaged(bench.vcd(comment=False).encode(), 400),
        lambda bench: damaged(bench.csv().encode(), 400),
        lambda bench: damaged(bench.session(), 400),
        lambda bench: damaged_metadata(bench.session(), 400),
    ],
)
def test_damage_gets_only_a_clear_error(tmp_path, copies):
    path, refused = tmp_path / "capture", 0
    for content in copies(chain_frames()):
        path.write_bytes(content)
        try:
            play(path)
        except VcdError as error:
            refused += 1
            assert str(path) in str(error) or "signal" in str(error)
    assert refused > 100
