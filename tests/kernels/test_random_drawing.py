"""Random drawing with the tuned kernels against the portable ones, on the real interpreters."""

import io
from contextlib import redirect_stdout
from pathlib import Path

from compiled import run_micropython

SCRIBBLE = (Path(__file__).parent / "device" / "scribble.py").read_text()
TUNED = """
import sys
names = [name.split(".", 2)[-1] for name in sys.modules if name.startswith("ledchain._kernels.")]
print(" ".join(name for name in names if name.startswith(("viper.", "ulab."))))
"""
ULAB = {f"ulab.{name}" for name in ("fields", "frames", "gather", "mixing", "moves")}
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


def test_micropython_without_viper_draws_the_same_bytes():
    portable = "import ledchain._kernels as kernels\nkernels._TUNED = ()\n"
    code = SCRIBBLE + "scribble(15, 10, 10)\n"
    assert run_micropython(portable + code + TUNED).splitlines() == [*on_cpython(code), ""]


def test_firmware_draws_the_same_bytes_and_stays_inside_the_canvas(newest_pico):
    """Here words have 32 bits, and CircuitPython has its own kernels."""
    on_viper = newest_pico.runtime == "micropython"
    code = SCRIBBLE + f"scribble(9, 4, {4 if on_viper else 1})\n"
    if not on_viper:
        newest_pico.soft_reset()  # every drawing module at once needs most of the heap
        code += "scribble(65, 8, 1)\n"  # more than a kernel takes at once
    *checksums, tuned = newest_pico.run(code + TUNED).splitlines()
    assert checksums == on_cpython(code)
    assert set(tuned.split()) >= (VIPER if on_viper else ULAB)
