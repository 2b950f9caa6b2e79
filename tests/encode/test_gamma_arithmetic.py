"""CircuitPython's gamma never falls, is exact at both ends, and stays close to the table."""

import importlib
import sys

import numpy as np
import pytest

import firmware_images
from compiled import source_for
from ledchain._base.late import late
from ledchain_mocks._circuitpython.ulab import ulab_package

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


@pytest.fixture
def ulab_levels(monkeypatch):
    """The ulab kernel, on the simulator's stand-in for ulab."""
    before = set(sys.modules)
    for module in ulab_package():
        monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(
        vars(late), "gamma", importlib.import_module("ledchain._kernels.ulab.gamma")
    )
    yield importlib.import_module("ledchain._kernels.ulab.levels")
    for name in set(sys.modules) - before:
        if name.startswith("ledchain._kernels.ulab"):
            del sys.modules[name]


def test_any_gamma_and_brightness_with_numpy_for_ulab(ulab_levels):
    levels = bytearray(256)
    lookup = ulab_levels.Lookup(bytearray(range(256)), levels, [(0, 256, 0, 1, 0, 1, 1, 0, 0)])
    for gamma in [*np.geomspace(0.1, 10, 120).tolist(), 0.9999, 1.0001, 2, 2.0001, 2.3, 2.43, 3]:
        for scale in (1, 0.997, 0.9597, 0.91, 0.4, 0.03, 0):
            lookup.run(None, ulab_levels.plan(gamma, [int(4096 * scale + 0.5)], 128, 255))
            check(levels, gamma, scale)


@pytest.mark.firmware
@pytest.mark.parametrize("image", firmware_images.CIRCUITPYTHON)
def test_on_firmware(boot, image):
    pico = boot(image, source_for("circuitpython"))
    pico.run(RAMP)
    for case in (
        (2.2, 1, 255, 1),
        (2.2, 0.77, 255, 4),
        (1.8, 0.2, 255, 2),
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
    kernels = late.level_kernels

    def run(lookup, tables, plan, run=kernels.Lookup.run):
        if plan:
            raise MemoryError
        run(lookup, tables, plan)

    wanted = _HERE["ramp"](2.2, 0.5, 255, 1)
    monkeypatch.setattr(kernels, "plan", lambda *_: ["arithmetic"])
    monkeypatch.setattr(kernels.Lookup, "run", run)
    assert _HERE["ramp"](2.2, 0.5, 255, 1) == wanted
