import random

import numpy as np
import pytest

from ledchain.layouts import Canvas

# Some are longer, or wider, than the pieces in which the slower kernels work.
SIZES = [(1, 1), (2, 1), (1, 5), (7, 5), (140, 1), (130, 2), (3, 50)]
BLURRED = """
from binascii import crc32
from ledchain.layouts import Canvas

def blurred(width, height, amount):
    canvas = Canvas(width, height, channels=4)
    canvas.load(bytes([min(255, n * n * 37 % 331) for n in range(4 * width * height)]))
    canvas.blur(amount)
    return crc32(canvas._canvas)
"""


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize(("amount", "side"), [(0, 0), (0.1, 8), (0.5, 42), (1, 85)])
def test_blur_mixes_along_rows_and_then_columns(size, amount, side):
    canvas = Canvas(*size, channels=4)
    data = random.Random(0).randbytes(4 * len(canvas))
    canvas.load(data)
    canvas.blur(amount)
    levels = np.frombuffer(data, np.uint8).reshape(size[1], size[0], 4).astype(int)
    for _ in range(2):
        wide = np.pad(levels, ((0, 0), (1, 1), (0, 0)), "edge")
        mixed = (wide[:, :-2] + wide[:, 2:]) * side + levels * (256 - 2 * side) >> 8
        levels = mixed.swapaxes(0, 1)
    assert canvas[:] == list(map(tuple, levels.reshape(-1, 4).tolist()))


def test_a_plain_colour_stays_and_is_shown_once():
    canvas, shown = Canvas(4, 3), []
    canvas.fill(0xFF8001)
    canvas._post = lambda: shown.append(set(canvas[:]))
    canvas.auto_write = True
    canvas.blur(1)
    assert shown == [{(255, 128, 1)}]


@pytest.mark.parametrize("amount", [-0.1, 1.5, float("nan"), "much"])
def test_a_bad_amount_is_refused(amount):
    with pytest.raises((TypeError, ValueError), match="amount="):
        Canvas(3).blur(amount)


def test_firmware_gives_the_same_bytes(pico):
    calls, here = f"[blurred(*size, amount) for size in {SIZES} for amount in (0.3, 1)]", {}
    exec(BLURRED, here)
    pico.run(BLURRED)
    assert pico.evaluate(calls) == eval(calls, here)
    if pico.runtime == "micropython":
        pico.run("import gc\nd = Canvas(9, 9)\nused = gc.mem_alloc")
        assert pico.evaluate("(lambda: -used() + (d.blur(0.4) or used()))()") == 0
