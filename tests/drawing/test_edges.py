"""No argument, however large, takes a kernel outside its buffer, or draws other than on CPython."""

import io
import itertools
from contextlib import redirect_stdout
from pathlib import Path

from ledchain.layouts import Canvas

EDGES = (Path(__file__).parent / "device" / "edges.py").read_text()


def test_slices_are_those_of_a_list():
    canvas, pixels = Canvas(4), [(0, 0, n) for n in range(4)]
    canvas[:] = pixels
    ends = [None, True, -(1 << 64), 1 << 30, *range(-6, 7)]
    for start, stop, step in itertools.product(ends, ends, [end for end in ends if end != 0]):
        assert canvas[start:stop:step] == pixels[start:stop:step]


def test_firmware_agrees_with_cpython_and_keeps_off_the_guard_bytes(newest_pico):
    rounds = 12 if newest_pico.runtime == "micropython" else 6
    code = EDGES + f"try_edges(1, 4, 1, {rounds})\ntry_edges(2, 7, 5, {rounds})\n"
    code += "canvas = layouts.Canvas(4)\ncanvas[9 : 0 : 1 << 30] = 0x123456\nprint(canvas[:])"
    with redirect_stdout(io.StringIO()) as printed:
        exec(code, {})
    expected = printed.getvalue().splitlines()
    assert 0.1 < sum("Error" in line for line in expected) / len(expected) < 0.5
    assert newest_pico.run(code, timeout=60).splitlines() == expected
