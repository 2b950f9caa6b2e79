import random
import re
import struct

import pytest

from ledchain import layouts, shows
from ledchain_cli.main import main


def played(path, pixels=20):
    canvas = layouts.Canvas(pixels)
    with shows.Show(canvas, path) as show:
        return [show.draw(n) or b"".join(map(bytes, canvas)) for n in range(len(show))]


@pytest.mark.parametrize(("major", "packing"), [(1, 0), (2, 0), (2, 1), (2, 2)])
def test_each_kind_of_fseq(convert, fseq, frames, major, packing, capsys):
    assert played(convert(fseq(frames, packing, major=major))) == frames
    assert re.search(
        "6 frames at 20 a second.*fits with MicroPython", capsys.readouterr().out, re.S
    )


def test_more_than_255_blocks(convert, fseq, frames):
    assert played(convert(fseq(frames * 50, 1, each=1))) == frames * 50


def test_any_frames_come_back(convert, fseq):
    chance, frames = random.Random(1), [bytes(1800)]
    for _ in range(60):
        frame = bytearray(frames[-1])
        for _ in range(chance.choice((0, 1, 5, 200))):
            at, run = chance.randrange(1800), chance.randbytes(chance.choice((1, 3, 40, 400)))
            frame[at:at] = run * chance.choice((1, 4, 100))
        frames.append(bytes(frame[:1800]))
    assert played(convert(fseq(frames, 2)), 600) == frames


def test_sparse_channels_keep_their_numbers(convert, fseq, frames):
    sparse = fseq(frames, 1, ranges=[(300, 30), (336, 30)])
    assert played(convert(sparse)) == frames
    expected = [frame[27:30] + bytes(6) + frame[30:33] for frame in frames]
    assert played(convert(sparse, "--channels", "328-339"), 4) == expected
    for outside in ("1-30", "361-369"):
        assert "holds channels 301-330, 337-366" in convert(sparse, "--channels", outside)


def test_a_show_too_large_for_a_pico_is_told(convert, fseq, capsys):
    convert(fseq([random.Random(n).randbytes(60_000) for n in range(25)]))
    assert "does not fit with MicroPython" in capsys.readouterr().out


@pytest.mark.parametrize("packing", [0, 1, 2])
def test_a_damaged_fseq_is_refused(convert, fseq, frames, packing):
    whole = fseq(frames, packing)
    for cut in (10, 33, len(whole) - 120):
        assert "cut short" in convert(whole[:cut])
    assert "cut short" in convert(whole[:14] + struct.pack("<I", 99) + whole[18:])
    assert "the limits are" in convert(whole[:10] + struct.pack("<II", 10**6, 10**6) + whole[18:])
    assert "version 3" in convert(whole[:7] + b"\3" + whole[8:])


def test_a_wrong_zlib_checksum_is_refused(convert, fseq, frames):
    content = bytearray(fseq(frames, 2))
    content[-109] ^= 1
    assert "damaged" in convert(bytes(content))


def test_csv_animations(convert):
    text = "FRAME_ID,R_0,G_0,B_0\n0,1,2,3\n1,254.6,0.0,7\n"
    for saved in (text, "\ufeffTree\r\n" + text.replace(",", ";").replace(".", ",") + ";;;\n"):
        assert played(convert(saved), 1) == [b"\1\2\3", b"\xff\0\7"]
    with shows.Show(layouts.Canvas(1), convert(text, "--fps", "25")) as show:
        assert show.fps == 25
    assert "line 4 has 5 columns" in convert(text + "2,1,1,0,5\n")
    assert "lacks B_0" in convert(text.replace("B_0", "W_0"))
    assert played(convert("B_0,G_0,note,R_0\n3,2,a,1\n"), 1) == [b"\1\2\3"]
    assert "line 4 has a level outside" in convert(text + "2,1,1,256\n")
    assert "no rows" in convert(text[:21])
    assert "--size does not apply to a show" in convert(text, "--size", "2x2")


def test_a_show_is_previewed_on_a_map(golden, tmp_path, capsys):
    show, picture = str(golden / "v1.ledshow"), tmp_path / "show.png"
    assert main(["run", show, "--map", str(golden / "v1.ledmap"), "--png", str(picture)]) == 0
    assert "of 4" in capsys.readouterr().out and picture.exists()
    assert main(["run", show, "--map", show]) == 1
    assert "is a show: use a map" in capsys.readouterr().err
