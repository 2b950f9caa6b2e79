"""Random drawing with the tuned kernels against the portable ones, on the real interpreters."""

import io
from contextlib import redirect_stdout
from pathlib import Path

from compiled import NO_PINS, run_built, run_micropython

SCRIBBLE = (Path(__file__).parent / "device" / "scribble.py").read_text()
TUNED = """
import sys
names = [name.split(".", 2)[-1] for name in sys.modules if name.startswith("ledchain._kernels.")]
print(" ".join(name for name in names if name.startswith("viper.")))
"""
BUNDLES = """
rows = "field frame gather mixing move shape".split()
print(*{getattr(late, row + "_kernels").__name__ for row in rows})
"""
VIPER = {f"viper.{name}" for name in ("fields", "frames", "gather", "mixing", "moves", "shapes")}


def on_cpython(code):
    with redirect_stdout(io.StringIO()) as printed:
        exec(code, {})
    return printed.getvalue().splitlines()


def test_viper_draws_the_same_bytes_and_stays_inside_the_canvas():
    sizes = [(1, 1, 30), (13, 1, 60), (1, 9, 60), (12, 10, 200), (37, 29, 3)]
    code = SCRIBBLE + "".join(f"scribble{size}\n" for size in sizes)
    *checksums, tuned = run_micropython(code + TUNED).splitlines()
    assert checksums == on_cpython(code)
    assert set(tuned.split()) >= VIPER


def test_the_built_fallback_draws_the_same_bytes(tmp_path):
    code = SCRIBBLE + "scribble(15, 10, 10)\n"
    printed = run_built(NO_PINS + code + BUNDLES, tmp_path)
    assert printed.splitlines() == [*on_cpython(code), "ledchain._portable"]


def test_firmware_draws_the_same_bytes_and_stays_inside_the_canvas(newest_pico):
    """Here words have 32 bits, and CircuitPython has its own kernels."""
    code = SCRIBBLE + "scribble(9, 4, 4)\n"
    if newest_pico.runtime == "circuitpython":
        code += "scribble(65, 8, 1)\n"  # more than a kernel takes at once
    *checksums, bundles = newest_pico.run(code + BUNDLES, timeout=60).splitlines()
    assert checksums == on_cpython(code)
    assert all(bundle.startswith("ledchain._fast_") for bundle in bundles.split())
