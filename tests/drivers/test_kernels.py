"""Every kernel against its portable twin, as each compiler and firmware builds it."""

import ast
import functools
import importlib

import pytest

import firmware_images
import mpy_cross_releases
from compiled import ROOT, compiled_library, run_micropython

CASES = (ROOT / "tests/device/kernel_cases.py").read_text()
FOLDER = ROOT / "drivers/ledchain/_kernels"
NAMES = sorted(path.stem for path in FOLDER.glob("*.py") if "_" not in path.stem)
NEWEST = firmware_images.MICROPYTHON[-1]

SET_PIXEL = """
from collections import namedtuple
from ledchain import Display
def outcome(write, key, colour):
    display = Display(3, 2, 4)
    try:
        write(display, key, colour)
    except (TypeError, ValueError, IndexError) as error:
        return type(error), display._canvas
    return display._canvas
big = 1 << 32
keys = [0, 5, 6, -1, -6, -7, big, "a", None, 1.0, (2, 1), (3, 0), (0, 2), (-1, -1), (0, 1 << 29),
        (0, big), (1.0, 0), True, (True, False), (1,), (1, 1, 1)]
colours = [0, 0xFFFFFF, 1 << 24, -1, big, True, 2.5, None, "red", (1, 2, 3), (1, 2, 3, 255),
           [1, 2, 3], (True, False, True), float("nan"), (float("nan"), 1, 2),
           (256, 0, 0), (0, -1, 0), (0, 0, big), (0, 0, 0, 256), (1.5, 2, 3), (1, 2), (),
           (1, "a", 3), (1, 2, 3, 4, 5), namedtuple("Colour", "r g b")(1, 2, 3)]
cases = [(key, (9, 8, 7)) for key in keys] + [(key, 7) for key in keys]
cases += [(4, colour) for colour in colours]
def assign(display, key, colour):
    display[key] = colour
differing = [repr(case) for case in cases if outcome(assign, *case) != outcome(Display._set, *case)]
"""


# Each stands for a firmware whose objects are not as `canvas_viper` expects.
OTHER_WORDS = {
    "small integers": ("return word\n", "return word ^ 2\n"),
    "tuples": ("ptr32(address + 4 * offset)", "ptr32(address + 4 * offset + 4)"),
}


class Recorder:
    """Stands in for a module, and notes what is asked of it."""

    def __init__(self, module):
        self.module, self.asked = module, set()

    def __getattr__(self, name):
        self.asked.add(name)
        return getattr(self.module, name)


@functools.cache
def portable(name):
    """The portable module's outcome, and the kernels that its case calls."""
    cases, module = {}, Recorder(importlib.import_module("ledchain._kernels." + name))
    exec(CASES, cases)
    return cases["outcome"](name, module), module.asked


def expected(suffix, names=NAMES):
    return {
        name + suffix * (FOLDER / f"{name}{suffix}.py").exists(): portable(name)[0]
        for name in names
    }


def check_kernels(pico):
    suffix = "_viper" if pico.runtime == "micropython" else "_ulab"
    pico.run(CASES)
    for name in NAMES:
        assert pico.evaluate(f"outcomes([{name!r}])") == expected(suffix, [name])
    if pico.runtime == "micropython":
        pico.run("from ledchain._kernels import bits_viper, canvas_viper, mixing_viper")
        assert pico.evaluate("canvas_viper.KNOWN_WORDS and mixing_viper._KNOWN_FLOATS")
        assert shifted(pico, b"\xa5\x0f") == "1010010100001111"


def shifted(pico, data):
    """The bits that `shift` clocks out. Its twin needs pins, so the wires stand in for that."""
    levels, bits = [0], []
    pico.run("from machine import Pin\nPin(2, Pin.OUT, value=0), Pin(3, Pin.OUT, value=0)")
    pico.wires.watch(2, lambda _time, level: levels.append(level))
    pico.wires.watch(3, lambda _time, level: level and bits.append(int(levels[-1])))
    pico.run(f"bits_viper.shift({data!r}, array('I', (0xD0000014, 0xD0000018, 4, 8, 2)))")
    return "".join(map(str, bits))


@pytest.mark.parametrize("name", NAMES)
def test_the_cases_call_every_tuned_kernel_and_the_portable_ones_keep_in_bounds(name):
    (_, checksums), called = portable(name)
    assert checksums
    assert None not in checksums
    tuned = {
        node.name
        for path in FOLDER.glob(f"{name}_*.py")
        for node in ast.parse(path.read_text()).body
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)) and node.name[0] != "_"
    }
    assert tuned - called <= {"block", "word_in", "shift"}  # two helpers, and see `shifted`


def test_viper_matches_portable_on_the_desktop_interpreter():
    printed = run_micropython(CASES + f"print(outcomes({NAMES}))")
    assert ast.literal_eval(printed) == expected("_viper")


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.ALL)
def test_tuned_matches_portable_as_each_firmware_compiles_it(boot, image):
    check_kernels(boot(image))


@pytest.mark.firmware
@pytest.mark.parametrize("version", mpy_cross_releases.VERSIONS)
def test_viper_matches_portable_as_each_mpy_cross_compiles_it(boot, version):
    compiler = mpy_cross_releases.path(version)
    if not compiler:
        pytest.skip(f"mpy-cross {version} is missing: run `python tests/mpy_cross_releases.py`")
    check_kernels(boot(NEWEST, compiled_library(compiler)))


def test_the_quick_way_to_set_a_pixel_matches_the_general_one(every_pico):
    every_pico.run(SET_PIXEL)
    assert every_pico.evaluate("differing") == []


def test_the_quick_way_matches_the_general_one_on_cpython():
    results = {}
    exec(SET_PIXEL, results)
    assert results["differing"] == []


@pytest.mark.firmware
@pytest.mark.parametrize("change", OTHER_WORDS)
def test_pixels_go_the_general_way_where_objects_are_laid_out_otherwise(boot, change):
    source = (FOLDER / "canvas_viper.py").read_text()
    files = dict(compiled_library())
    [path] = [path for path in files if path.endswith("canvas_viper.mpy")]
    del files[path]
    files[path.removesuffix(".mpy") + ".py"] = source.replace(*OTHER_WORDS[change]).encode()
    pico = boot(NEWEST, files)
    pico.run(
        "from ledchain import Display\n"
        "class Counting(Display):\n"
        "    def _set(self, key, colour):\n"
        "        general.append(key)\n"
        "        Display._set(self, key, colour)\n"
        "general, display = [], Counting(2, 1)\n"
        "display[0], display[1, 0] = 0x102030, (2, 4, 6)\n"
        "display.fade(0.5)"
    )
    assert pico.evaluate("(general, display[:])") == ([0, (1, 0)], [(8, 16, 24), (1, 2, 3)])
