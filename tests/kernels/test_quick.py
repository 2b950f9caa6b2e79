"""The quick methods of `_kernels/viper/`, against the general ones."""

import functools
import io
from contextlib import redirect_stdout
from pathlib import Path

import pytest

import firmware_images
from compiled import ROOT, compiled_source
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
    files = dict(compiled_source()) | {"quick.py": QUICK.encode()}
    for path in (ROOT / "drivers/ledchain/_kernels/viper").glob("_quick_*.py"):
        name = f"lib/ledchain/_kernels/viper/{path.stem}"
        del files[name + ".mpy"]
        files[name + ".py"] = path.read_bytes()
    check(boot(image, files), thorough=False)


@pytest.mark.firmware
def test_every_form_of_argument(boot):
    files = dict(compiled_source()) | {"quick.py": QUICK.encode()}
    check(boot(firmware_images.NEWEST[0], files), thorough=True)


def test_every_hue(newest_micropython):
    hues = "[colours.hsv(hue, 255 - hue % 3 * 99, 255 - hue % 2 * hue) for hue in range(256)]"
    newest_micropython.run("from ledchain import colours")
    assert newest_micropython.evaluate(hues) == eval(hues, {"colours": colours})


def test_floats_give_the_same_hue_on_the_quick_path(newest_micropython):
    newest_micropython.run("""
from ledchain import colours
hues = [n * 0.7313 for n in range(700)] + [0.0, 1e-9, 255.999, 256.0, 70000.3, 3e9, 1e30]
calls = [(hue, 255 - hue % 3 * 80, hue * 0.4) for hue in hues] + [(hue, 255, 200) for hue in hues]
quick = [colours._quick_hsv(*(call + (1,))) for call in calls]
wrong = [c for c, q in zip(calls, quick) if q not in (-1, colours._any_hsv(*c))]
""")
    assert newest_micropython.evaluate("wrong") == []
    assert newest_micropython.evaluate("quick.count(-1) / len(quick)") < 0.02


def test_a_plain_strip_loads_none_of_them(newest_micropython):
    newest_micropython.run(
        "import sys\nfrom ledchain import Strip\nstrip = Strip(2, 4, auto_write=True)\n"
        "strip[0], strip[1], strip[2] = 1, [1, 2, 3], (300, 0, 0)\nstrip.fill(1)\nstrip.clear()"
    )
    assert newest_micropython.evaluate("[name for name in sys.modules if 'quick' in name]") == []
