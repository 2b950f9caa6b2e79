"""The quick methods of `_drawing/viper/` and `_kernels/viper/`, against the general ones."""

import functools
import io
from contextlib import redirect_stdout
from pathlib import Path

import pytest

import firmware_images
from compiled import built, compiled_source, with_source_of
from ledchain import colours

QUICK = (Path(__file__).parent / "device" / "quick.py").read_text("utf-8")


@functools.cache
def general(thorough):
    with redirect_stdout(io.StringIO()) as printed:
        exec(f"{QUICK}\ncompare({thorough})", {})
    return printed.getvalue().splitlines()


def check(pico, thorough):
    pico.run("from quick import *", timeout=60)
    printed = pico.run(f"compare({thorough})", timeout=60).splitlines()
    for number, lines in enumerate(zip(printed, general(thorough), strict=True)):
        assert lines[0] == lines[1], number
    slow, *_, general_calls = pico.evaluate("quick_calls()")
    assert (slow, general_calls) == ([], [])


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.EVERY_MICROPYTHON)
def test_as_each_firmware_compiles_them(boot, image):
    files = with_source_of("_drawing/viper/*.py", "_kernels/viper/[hnw]*.py")
    check(boot(image, files | {"quick.py": QUICK.encode()}), thorough=False)


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.MICROPYTHON)
def test_as_built(boot, image):
    files = built() | {"quick.py": QUICK.encode()}
    check(boot(image, files), thorough=image in firmware_images.NEWEST)


def test_every_hue(newest_micropython):
    hues = "[colours.hsv(hue, 255 - hue % 3 * 99, 255 - hue % 2 * hue) for hue in range(256)]"
    newest_micropython.run("from ledchain import colours")
    assert newest_micropython.evaluate(hues) == eval(hues, {"colours": colours})


@pytest.mark.firmware
def test_floats_give_the_same_hue_on_the_quick_path(boot):
    pico = boot(firmware_images.NEWEST[0], compiled_source())
    pico.run("""
from ledchain import colours
hues = [n * 0.7313 for n in range(700)] + [0.0, 1e-9, 255.999, 256.0, 70000.3, 3e9, 1e30]
calls = [(hue, 255 - hue % 3 * 80, hue * 0.4) for hue in hues] + [(hue, 255, 200) for hue in hues]
quick = [colours._quick_hsv(*(call + (1,))) for call in calls]
wrong = [c for c, q in zip(calls, quick) if q not in (-1, colours._any_hsv(*c))]
""")
    assert pico.evaluate("wrong") == []
    assert pico.evaluate("quick.count(-1) / len(quick)") < 0.02


def test_a_plain_strip_loads_none_of_them(newest_micropython):
    newest_micropython.run(
        "import sys\nfrom ledchain import Strip\nstrip = Strip(2, 4, auto_write=True)\n"
        "strip[0], strip[1], strip[2] = 1, [1, 2, 3], (300, 0, 0)\nstrip.fill(1)\nstrip.clear()"
    )
    loaded = newest_micropython.evaluate("[name for name in sys.modules if '._fast' in name]")
    assert loaded == ["ledchain._fast_core"]


def test_a_method_that_is_bound_before_its_first_use_is_the_quick_one(newest_micropython):
    newest_micropython.run("""
import gc
from ledchain import layouts
display, general = layouts.Canvas(8, 8), []
px, line, rect, circle, text = [
    getattr(display, name) for name in ("pixel", "line", "rect", "circle", "text")
]
def draw():
    before = gc.mem_alloc()
    px(7, 7, (1, 2, 3))
    line(0, 0, 5, 3, 9)
    rect(0, 0, 4, 4, 9)
    circle(2, 2, 2, 9)
    text("i", 0, 0, 9)
    return gc.mem_alloc() - before
draw()
display._check = lambda: general.append(1)  # every general method begins with it
""")
    assert newest_micropython.evaluate("(draw(), general, display[7, 7])") == (0, [], (1, 2, 3))
