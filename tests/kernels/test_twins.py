"""Every kernel against its portable twin, as each compiler and firmware builds it."""

import ast
import functools
import importlib
import re

import pytest

import firmware_images
import mpy_cross_releases
from compiled import ROOT, compiled_source, run_micropython

CASES = (ROOT / "tests/kernels/device/cases.py").read_text()
FOLDER = ROOT / "drivers/ledchain/_kernels"
NAMES = sorted(path.stem for path in FOLDER.glob("portable/[!_]*.py"))
FLAVOURS = {
    "micropython": ["thumb", "viper"],
    "desktop": ["viper"],
    "circuitpython": ["ulab"],
}  # the fastest first
NEWEST = firmware_images.MICROPYTHON[-1]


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
    cases, module = {}, Recorder(importlib.import_module("ledchain._kernels.portable." + name))
    exec(CASES, cases)
    return cases["outcome"](name, module), module.asked


def expected(runtime, name):
    flavours = [*FLAVOURS[runtime], "portable"]
    flavour = next(each for each in flavours if (FOLDER / each / f"{name}.py").exists())
    return flavour, portable(name)[0]


def check_kernels(pico):
    pico.run(CASES)
    for name in NAMES:
        assert pico.evaluate(f"picked({name!r})") == expected(pico.runtime, name), name
    if pico.runtime == "micropython":
        for path in FOLDER.glob("thumb/*.py"):  # other processors' compilers share viper's faults
            assert pico.evaluate(f"of_viper({path.stem!r})") == portable(path.stem)[0], path.stem
        assert pico.evaluate("pick('canvas').KNOWN_WORDS and pick('mixing')._KNOWN_FLOATS")
        for kernels in ("pick('bits')", "__import__('ledchain')._kernels.viper.bits"):
            assert shifted(pico, kernels, b"\xa5\x0e\0") == "101001010000111000000000"


def shifted(pico, kernels, data):
    """The bits that `shift` clocks out. It has no twin, so the wires stand in for one."""
    levels, bits = [0], []
    pico.run("from machine import Pin\nPin(2, Pin.OUT, value=0), Pin(3, Pin.OUT, value=0)")
    pico.wires.watch(2, lambda _time, level: levels.append(level))
    pico.wires.watch(3, lambda _time, level: level and bits.append(int(levels[-1])))
    pico.run(f"{kernels}.shift({data!r}, array('I', (0xD0000014, 0xD0000018, 4, 8, 2)))")
    return "".join(map(str, bits))


@pytest.mark.parametrize("name", NAMES)
def test_the_cases_call_every_tuned_kernel_and_the_portable_ones_keep_in_bounds(name):
    (_, checksums), called = portable(name)
    assert checksums
    assert None not in checksums
    tuned = {
        node.name
        for path in FOLDER.glob(f"*/{name}.py")
        if path.parent.name != "portable"
        for node in ast.parse(path.read_text()).body
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)) and node.name[0] != "_"
    }
    assert tuned
    assert tuned - called <= {"block", "high_bytes", "shift"}  # helpers, and see `shifted`


def test_every_module_of_a_flavour_is_a_kernel_that_the_type_checker_holds_to_its_protocol():
    held = (FOLDER / "flavours.pyi").read_text()
    for path in FOLDER.glob("*/[!_]*.py"):
        assert path.stem in NAMES
        assert re.search(rf"(?m)^{path.stem}: .*\b{path.parent.name}_{path.stem}\b", held), path


def test_viper_matches_portable_on_the_desktop_interpreter():
    printed = run_micropython(CASES + f"print([picked(name) for name in {NAMES}])")
    assert ast.literal_eval(printed) == [expected("desktop", name) for name in NAMES]


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.ALL)
def test_tuned_matches_portable_as_each_firmware_compiles_it(boot, image):
    check_kernels(boot(image))


@pytest.mark.firmware
@pytest.mark.parametrize("version", mpy_cross_releases.VERSIONS)
def test_tuned_matches_portable_as_each_mpy_cross_compiles_it(boot, version):
    compiler = mpy_cross_releases.path(version)
    if not compiler:
        pytest.skip(f"mpy-cross {version} is missing: run `python tools/dev/mpy_cross_releases.py`")
    check_kernels(boot(NEWEST, compiled_source(compiler)))


def test_viper_matches_portable_on_random_packed_pixels():
    printed = run_micropython("""
import random
from ledchain._kernels.portable import masks, packed
from ledchain._kernels.viper import masks as masks_viper, packed as packed_viper
random.seed(1)
def noise(count):
    return bytearray(random.getrandbits(8) for _ in range(count))
differing = changed = 0
for trial in range(600):
    bits = random.choice((1, 2, 4, 8, 16, 24))
    columns, rows = (random.randint(1, 20), random.randint(1, 3)) if trial % 20 else (56, 7)
    across = columns + random.choice((0, 3))
    start = bits * random.randint(0, 9)
    stride = (columns * bits + 7) // 8 + random.choice((0, 2))
    source = noise(start // 8 + 1 + stride * rows)
    before, palette = noise(4 * (5 + across * rows)), noise(1024)
    first = {16: source[start // 8 : start // 8 + 2], 24: source[start // 8 : start // 8 + 3]}
    key = int.from_bytes(first.get(bits, b"\\0"), "little" if bits == 16 else "big")
    calls = [("paint", (bits, palette, -1)), ("paint", (bits, palette, key))]
    for name, rest in calls + [("stamp", (0x123456, palette[3]))] * (bits == 1):
        canvases = bytearray(before), bytearray(before)
        twins = (masks, masks_viper) if name == "stamp" else (packed, packed_viper)
        for module, canvas in zip(twins, canvases):
            getattr(module, name)(canvas, 2, across, columns, rows, source, start, stride, *rest)
        differing += canvases[0] != canvases[1]
        changed += canvases[0] != before
print((differing, changed))
""")
    differing, changed = ast.literal_eval(printed)
    assert differing == 0
    assert changed > 1200
