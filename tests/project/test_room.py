"""A 64×32 panel leaves CircuitPython room to draw, and a crowded heap does no harm."""

import numpy as np
import pytest

import firmware_images
from compiled import ROOT, built
from ledchain import chips
from ledchain.layouts import Canvas
from ledchain_boards import named
from ledchain_mocks.models import PanelModel, StripModel

pytestmark = pytest.mark.firmware
OLDEST, NEWEST = firmware_images.CIRCUITPYTHON
EXAMPLE = (ROOT / "examples" / "hub75.py").read_text("utf-8")
MARQUEE = """
from ledchain import effects, panels, text
from ledchain_boards import wiring

def make():
    return panels.hub75(64, 32, gamma=2.2, **wiring.hub75)

def main():
    with make() as panel:
        panel.rainbow()
        panel.rect(4, 9, 56, 13, 0, filled=True)
        marquee = text.Marquee(panel, "ledchain", y=12, speed=53, background=None)
        pacer = effects.Pacer(panel, 30)
        marquee.step()
        pacer.wait()
        panel.show()
        panel.hold(1)

main()
"""


@pytest.mark.parametrize(
    ("image", "program"), [(NEWEST, EXAMPLE), (OLDEST, MARQUEE)], ids=["example", "marquee"]
)
def test_a_title_on_a_rainbow_is_shown(boot, image, program):
    pico = boot(image, built("circuitpython") | {"code.py": program.encode()})
    model = PanelModel(pico.wires, chips.HUB75, 4, rows=16, **named("pico").hub75)
    seen = []

    def is_lit():
        seen[:] = seen or [scan.light for scan in list(model.scans)[1:]]
        return seen

    printed = pico.run_code_py(timeout=60, until=is_lit)
    assert "KeyboardInterrupt" in printed, printed
    title = Canvas(64, 32)
    title.rainbow()
    title.rect(4, 9, 56, 13, 0, filled=True)
    title.text("ledchain", 11, 12)
    red = np.array(title[:]).reshape(32, 64, 3)[:, ::-1, 0]
    light = np.vstack([seen[0][:, 0], seen[0][:, 3]])
    assert np.abs(light / light.max() - (red / 255) ** 2.2).max() < 0.03


def test_a_strip_goes_dark_in_a_heap_with_only_crumbs_left(boot):
    pico = boot(NEWEST)
    strip = StripModel(pico.wires, chips.WS2818, 200, data=2)
    pico.run("""
import ledchain
strip = ledchain.Strip(2, 200, brightness=0.5)
strip.fill(0x808080)
strip.show()
strip.wait()

def close_in_a_crowd():
    blocks, count = [None] * 1000, 0
    try:
        while True:
            blocks[count] = bytearray(300)
            count += 1
    except MemoryError:
        strip.deinit()
""")
    assert set(strip.pixels) == {(64, 64, 64)}
    pico.run("close_in_a_crowd()")
    assert set(strip.pixels) == {(0, 0, 0)}


def test_a_heap_with_no_long_gap_gives_the_same_levels(boot):
    pico = boot(NEWEST)
    pico.run("""
import gc
from ledchain import _late as late
levels, mixing = late.level_kernels, late.mixing_kernels
roomy, crowded = [(bytearray(range(256)) * 4, bytearray(1024)) for _ in range(2)]
plan = levels.plan(2.2, [4096], 128, 255)

def work(canvas, lit):
    mixing.tint(canvas, 256, 100, 0x123456, 7)
    levels.Lookup(canvas, lit, [(0, 1024, 0, 1, 0, 1, 1, 0, 0)]).run(None, plan)

def crowd():
    blocks, count = [None] * 400, 0
    try:
        while True:
            blocks[count] = bytearray(900)
            count += 1
    except MemoryError:
        for at in range(0, count, 2):
            blocks[at] = None
    try:
        return bytearray(2048)
    except MemoryError:
        work(*crowded)

work(*roomy)
gc.collect()
gap = crowd()
""")
    assert pico.evaluate("[gap is None, crowded == roomy, any(roomy[1])]") == [True] * 3
