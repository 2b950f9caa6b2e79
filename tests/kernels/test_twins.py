"""Every kernel against its portable twin, as each compiler and firmware builds it."""

import ast
import functools
import importlib
import re

import pytest

import firmware_images
import mpy_cross_releases
from compiled import ROOT, compiled_source, run_built, run_micropython, with_source_of
from ledchain._base.late import MODULES

CASES = (
    (ROOT / "tools/ledchain_cli/_doctor/board/kernel_cases.py").read_text()
    + """
def picked(row):
    kernels = getattr(late, row)
    return kernels.__name__, outcome(row, kernels)

def of_viper(name, row):
    return outcome(row, __import__("ledchain._kernels.viper." + name, None, None, ("",)))
"""
)
FOLDER = ROOT / "drivers/ledchain/_kernels"
NAMES = sorted(path.stem for path in FOLDER.glob("portable/[!_]*.py"))
ROWS = {paths[-1].split(".")[-1]: row for row, paths in MODULES.items() if row.endswith("_kernels")}
HELPERS = {"ulab": {"gamma", "scaling", "shuffle"}, "viper": {"hsv", "neopixel", "words"}}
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
    return cases["outcome"](ROWS[name], module), module.asked


def fastest(runtime, name):
    flavours = [*FLAVOURS[runtime], "portable"]
    return next(each for each in flavours if (FOLDER / each / f"{name}.py").exists())


def expected(runtime, name):
    return f"ledchain._kernels.{fastest(runtime, name)}.{name}", portable(name)[0]


def picked(name):
    return f"picked({ROWS[name]!r})"


def check_source(pico):
    pico.run(CASES)
    for name in NAMES:
        assert pico.evaluate(picked(name)) == expected("micropython", name), name
    for path in FOLDER.glob("thumb/[!_]*.py"):  # other processors run these in viper
        call = f"of_viper({path.stem!r}, {ROWS[path.stem]!r})"
        assert pico.evaluate(call) == portable(path.stem)[0], path.stem
    pico.run("from ledchain._kernels.viper import bits as viper_bits, words")
    assert pico.evaluate("words.KNOWN_WORDS and words.FLOAT")
    for kernels in ("late.bit_kernels", "viper_bits"):
        check_shift(pico, kernels)


def check_shift(pico, kernels):
    """`shift` has no twin, so the wires stand in for one."""
    data = b"\xa5\x0e\0"
    levels, bits = [0], []
    pico.run("from machine import Pin\nPin(2, Pin.OUT, value=0), Pin(3, Pin.OUT, value=0)")
    pico.wires.watch(2, lambda _time, level: levels.append(level))
    pico.wires.watch(3, lambda _time, level: level and bits.append(int(levels[-1])))
    pico.run(f"{kernels}.shift({data!r}, array('I', (0xD0000014, 0xD0000018, 4, 8, 2)))")
    assert "".join(map(str, bits)) == "101001010000111000000000"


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
    assert tuned - called <= {"block", "high_bytes", "shift"}  # helpers, and see `check_shift`


def test_every_module_of_a_flavour_is_a_kernel_that_the_type_checker_holds_to_its_protocol():
    held = (FOLDER / "flavours.pyi").read_text()
    assert sorted(ROWS) == NAMES
    for path in FOLDER.glob("*/[!_]*.py"):
        if path.stem in HELPERS.get(path.parent.name, ()):
            continue
        assert path.stem in NAMES
        assert re.search(rf"(?m)^{path.stem}: .*\b{path.parent.name}_{path.stem}\b", held), path


PRINT_ALL = CASES + f"print([{', '.join(map(picked, NAMES))}])"


def test_viper_matches_portable_on_the_desktop_interpreter():
    printed = run_micropython(PRINT_ALL)
    assert ast.literal_eval(printed) == [expected("desktop", name) for name in NAMES]


def test_the_built_fallback_matches_portable(tmp_path):
    printed = run_built(PRINT_ALL, tmp_path)
    assert ast.literal_eval(printed) == [("ledchain._portable", portable(n)[0]) for n in NAMES]


def test_tuned_matches_portable_as_built(every_pico):
    every_pico.run(CASES)
    for name in NAMES:
        bundle, outcome = every_pico.evaluate(picked(name))
        assert outcome == portable(name)[0], name
        assert bundle.startswith("ledchain._fast_"), name
    if every_pico.runtime == "micropython":
        assert every_pico.evaluate("bool(late.level_kernels.dim_tables)")  # only thumb has it
        check_shift(every_pico, "late.bit_kernels")
    else:
        assert every_pico.evaluate("bool(late.level_kernels.plan)")  # only ulab has it


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.EVERY_MICROPYTHON)
def test_tuned_matches_portable_as_each_firmware_compiles_it(boot, image):
    check_source(boot(image, with_source_of("_kernels/viper/*.py", "_kernels/thumb/*.py")))


@pytest.mark.firmware
@pytest.mark.parametrize("version", mpy_cross_releases.VERSIONS)
def test_tuned_matches_portable_as_each_mpy_cross_compiles_it(boot, version):
    compiler = mpy_cross_releases.path(version)
    if not compiler:
        pytest.skip(f"mpy-cross {version} is missing: run `python tools/dev/mpy_cross_releases.py`")
    check_source(boot(NEWEST, compiled_source(compiler)))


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
