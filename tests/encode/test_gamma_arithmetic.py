"""CircuitPython's gamma never falls, is exact at both ends, and stays close to the table."""

import runpy
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import firmware_images
from compiled import ROOT
from ledchain._encode import kernels

RAMP = """
from ledchain._encode import Encoder
def ramp(gamma, scale, top, rows):
    levels, count = bytearray(256), 256 // rows
    run = (0, count, 0, 1, 0, 1, rows, count, count)
    encoder = Encoder(bytearray(range(256)), [levels], [run], top)
    encoder.configure(gamma, [scale])
    encoder.encode()
    return bool(encoder._plan), bytes(levels)
"""
_HERE = {}
exec(RAMP, _HERE)


def check(levels, gamma, scale, top=255):
    table = np.array(list(_HERE["ramp"](gamma, scale, top, 1)[1]))
    levels = np.array(list(levels), int)
    assert np.diff(levels).min() >= 0, (gamma, scale)
    assert (levels[0], levels[255]) == (0, table[255]), (gamma, scale)
    assert np.abs(levels - table).max() <= (2 if top > 100 else 1), (gamma, scale)


def test_any_gamma_and_brightness_with_numpy_for_ulab(monkeypatch):
    monkeypatch.setitem(sys.modules, "ulab", SimpleNamespace(numpy=np))
    module = runpy.run_path(str(ROOT / "drivers/ledchain/_kernels/ulab/_gamma.py"))
    for gamma in [*np.geomspace(0.1, 10, 120), 0.9999, 1.0001]:
        for scale in (1, 0.997, 0.91, 0.4, 0.03, 0):
            curve = module["Curve"](module["corners"](gamma), gamma > 1, int(255 * scale + 0.5))
            levels = curve.apply(np.arange(256, dtype=np.uint8), lambda wide: wide >> 8)
            check(levels, gamma, scale)


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.CIRCUITPYTHON)
def test_on_firmware(boot, image):
    pico = boot(image)
    pico.run(RAMP)
    for case in (
        (2.2, 1, 255, 1),
        (2.2, 0.77, 255, 4),
        (10, 1, 255, 1),
        (0.45, 0.3, 255, 2),
        (0.45, 1, 127, 1),
        (2.8, 1, 15, 2),
        (1, 1, 31, 1),
    ):
        by_arithmetic, levels = pico.evaluate(f"ramp{case}")
        assert by_arithmetic
        check(levels, *case[:3])


def test_a_heap_too_crowded_for_arithmetic_gets_the_tables(monkeypatch):
    def run(lookup, tables, plan, run=kernels.Lookup.run):
        if plan:
            raise MemoryError
        run(lookup, tables, plan)

    wanted = _HERE["ramp"](2.2, 0.5, 255, 1)
    monkeypatch.setattr(kernels, "plan", lambda *_: ["arithmetic"])
    monkeypatch.setattr(kernels.Lookup, "run", run)
    assert _HERE["ramp"](2.2, 0.5, 255, 1) == wanted
