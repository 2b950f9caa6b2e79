"""`--minimal` gives a program every module that it loads, and leaves out the rest."""

import functools

import pytest

import firmware_images
from compiled import ROOT
from installs import PICO_W_KB, flash_kb, loaded_by
from ledchain._base.late import FOREIGN
from ledchain_cli._deploy.imports import module_name
from ledchain_cli._deploy.library import Library
from ledchain_cli._deploy.minimal import TooDynamic, reached

RUNTIMES = ["micropython", "circuitpython"]
STRIP = "import ledchain as leds\nd = leds.Strip(2, 8)\n"
USES = [
    "d.pixel(0, 0, 1)",
    "d.line(0, 0, 1 << 40, 0, 1)",
    "d.circle(0, 0, 2, 1)",
    "d.circle(0, 1 << 20, 1 << 20, 1)",
    "from ledchain import chips; leds.Strip(3, 8, chip=chips.APA102, clock=4).show()",
    "leds.panels.hub75(32, 16, data=[3, 4, 5, 6, 8, 9], address=[10, 16, 18],"
    " clock=11, latch=12, enable=13).show()",
    "d.gradient(1, 2)",
    "d.fade(0.5)",
    "d.scroll(1)",
    "d.load(bytes(24))",
    "d.text('a')",
    "d[1:3] = d[2:4]",
    "d.max_milliamps = 10; d.show(); d.milliamps",
    "with d.paused(): pass",
    "getattr(d, 'rainbow')()",
    "leds.text.Marquee(d, 'a', font=leds.text.SMALL).step()",
    "leds.effects.Plasma(d).step()",
    "leds.effects.Effect(d, 'lava').step(); leds.effects.Effect(d, 'fire').step()",
    "leds.colours.HEAT",
    "leds.layouts.matrix(d, 4, 2, serpentine=True).show()",
    "leds.Strip([3, 4], 8).show()",
    "leds.deinit_all()",
    "try: d[0] = 'red'\nexcept (TypeError, ValueError): pass",
    "from ledchain.compat.mp_neopixel import NeoPixel; NeoPixel(3, 8).write()",
    "leds._late.pio = None; leds.Strip(7, 2, chip=leds.chips.APA102, clock=6).show()",
]
library = functools.cache(Library)


def picked(source, runtime="micropython", is_source=False):
    return reached(library(runtime, is_source), {"main.py": source.encode()})


def lacking(chosen_for, source, runtime="micropython"):
    """What `source` loads on the mocks, and is not picked for `chosen_for`, in either form."""
    modules, late = loaded_by(source, runtime)
    modules = {name for name in modules if not set(name.split(".")) & set(FOREIGN[runtime])}
    public = {name for name in modules if "._" not in name and "_pio" not in name}
    for is_source, needed in ((True, modules), (False, public)):
        whole = library(runtime, is_source)
        serving = whole.code().serving
        needed |= {each for name in late for each in serving(name)}
        left_out = whole.files.keys() - picked(chosen_for, runtime, is_source).keys()
        yield from needed & set(map(module_name, left_out))


@pytest.mark.parametrize("runtime", RUNTIMES)
@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.stem)
def test_an_example_needs_nothing_more(path, runtime):
    source = path.read_text("utf-8")
    assert not list(lacking(source, source, runtime))


@pytest.mark.parametrize("use", USES)
def test_what_loads_at_first_use_is_reached(use):
    assert not list(lacking(STRIP + use, STRIP + use))


@pytest.mark.parametrize("is_source", [False, True])
@pytest.mark.parametrize("runtime", RUNTIMES)
def test_only_text_brings_the_fonts(runtime, is_source):
    def fonts(use):
        files = picked(STRIP + use, runtime, is_source)
        return sorted(path.rpartition("/")[2] for path in files if path.endswith(".ledfont"))

    assert fonts("d.text('a')") == ["small.ledfont", "standard.ledfont"]
    assert fonts("from ledchain.text import SMALL") == fonts("d.text('a')")
    assert not fonts("leds.images.Image('a'); leds.effects.Fire(d); leds.layouts")


def test_what_a_program_never_names_is_left_out():
    missed = set(lacking(STRIP, STRIP + "d.text('a'); leds.effects.Fire(d)"))
    assert missed >= {"ledchain._text", "ledchain._drawing.lettering", "ledchain.effects._fire"}
    assert not [path for path in picked(STRIP, is_source=True) if "_registers" in path]
    assert not picked("import time\ntime.text")


def test_a_panels_source_fits_a_pico_w():
    files = picked((ROOT / "examples/hub75.py").read_text("utf-8"), is_source=True)
    assert flash_kb(files) <= PICO_W_KB - 32


@pytest.mark.parametrize(
    "script",
    ["getattr(d, name)", "f = getattr", "__import__(name)", "exec(text)", "from ledchain import *"],
)
def test_a_program_that_computes_names_is_too_dynamic(script):
    with pytest.raises(TooDynamic, match="line 1"):
        picked(script)


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.NEWEST)
def test_firmware_draws_text_with_what_was_picked(boot, image):
    """A board loads whole bundles, and the fast loops, as the mocks do not."""
    script = """
from ledchain import Strip, effects, layouts
d = layouts.matrix(Strip(2, 64), 8, 8)
effects.Fire(d).step()
d.fill(0)
d.text("H")
d.show()
print(sum(any(d[n]) for n in range(64)))
"""
    assert int(boot(image, picked(script, image.partition("-")[0])).run(script)) > 10
