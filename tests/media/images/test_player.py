import io
import re
import shutil

import numpy as np
import pytest

from ledchain import images
from ledchain.layouts import Canvas
from ledchain_cli._convert.packing import CLEAR, Frame, pack_image
from ledchain_mocks import VirtualBoard

WRAP = 1 << 29


def playing(times, plays_in_file=0, **options):
    """What is drawn at each of `times`, of frames 1, 2 and 3, which last 10, 30 and 20 ms."""
    frames = [Frame(np.array([[n, CLEAR]]), ms) for n, ms in enumerate((10, 30, 20), 1)]
    canvas, clock = Canvas(2), [0]
    canvas.fill(9)
    canvas._driver.ticks_ms = lambda: (clock[0] - 25) % WRAP
    image = images.Image(io.BytesIO(pack_image(frames, plays_in_file)))
    player = images.Player(canvas, image, **options)
    seen = {}
    for now in times:
        clock[0] = now
        if player.step():
            seen[now] = canvas[0][2]
    return seen, player.done, canvas[1][2]


def test_frames_keep_their_delays_across_the_clock_s_wrap():
    assert playing(range(101)) == ({0: 1, 10: 2, 40: 3, 60: 1, 70: 2, 100: 3}, False, 0)


def test_late_calls_skip_frames_and_do_not_drift():
    assert playing([0, 45, 59, 60, 665, 670])[0] == {0: 1, 45: 3, 60: 1, 670: 2}


def test_it_is_done_when_the_last_frame_has_had_its_time():
    assert playing(range(120), 2)[:2] == ({0: 1, 10: 2, 40: 3, 60: 1, 70: 2, 100: 3}, False)
    assert playing(range(300), 2)[:2] == ({0: 1, 10: 2, 40: 3, 60: 1, 70: 2, 100: 3}, True)


def test_a_long_gap_still_ends_on_the_last_frame():
    assert playing([0, 10**8], plays=1)[:2] == ({0: 1, 10**8: 3}, True)


@pytest.mark.parametrize(("background", "level"), [(None, 9), (5, 5)])
def test_transparent_pixels_take_the_background(background, level):
    assert playing([0], background=background)[2] == level


def test_the_manual_s_programs_that_need_files_run(golden, tmp_path, monkeypatch):
    shutil.copy(golden / "v1.ledimg", tmp_path / "flame.ledimg")
    shutil.copy(golden / "v1.ledfont", tmp_path / "big.ledfont")
    shutil.copy(golden / "v1.ledfont", tmp_path / "sign.ledfont")
    monkeypatch.chdir(tmp_path)
    pages = [
        (golden.parents[3] / "docs" / name).read_text("utf-8") for name in ("images.md", "text.md")
    ]
    programs = [
        code for code in re.findall(r"```py\n(.*?)```", "".join(pages), re.S) if ".led" in code
    ]
    assert len(programs) == 3
    for program in programs:
        with VirtualBoard():
            names = {}
            exec(program.replace("hold(60)", "hold(0)"), names)
            assert any(names["sign" if "sign" in names else "matrix"]._canvas)
