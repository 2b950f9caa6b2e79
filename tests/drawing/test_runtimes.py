"""The tuned kernels against the portable ones, on the real interpreters."""

import io
from contextlib import redirect_stdout
from pathlib import Path

from compiled import run_micropython

SCRIBBLE = (Path(__file__).parent / "device" / "scribble.py").read_text()
STEADY = (Path(__file__).parent / "device" / "steady.py").read_text()
TUNED = """
import sys
names = [name.split(".")[-1] for name in sys.modules if name.startswith("ledchain._kernels.")]
print(" ".join(name for name in names if name.endswith(("_viper", "_ulab"))))
"""
VIPER = {
    f"{name}_viper"
    for name in ("copy", "fields", "gather", "mixing", "moves", "palette", "rgb", "shapes")
}
ULAB = {f"{name}_ulab" for name in ("fields", "gather", "mixing", "moves", "rgb")}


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
    portable = "from ledchain import _runtime as r\n"
    portable += "r.kernels = lambda name: r.load('ledchain._kernels.' + name)\n"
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


def test_a_frame_allocates_nothing(newest_micropython):
    code = STEADY + "from ledchain import Strip\nsteady(Strip(2, 12, max_milliamps=20))"
    allocated = dict(line.split() for line in newest_micropython.run(code).splitlines())
    assert len(allocated) == 17
    assert allocated == dict.fromkeys(allocated, "0")


def test_a_rainbow_loads_no_other_drawing_code():
    loaded = run_micropython(
        "from ledchain import Display\n"
        "display = Display(8, 1)\n"
        "before = set(sys.modules)\n"
        "assert not hasattr(display, 'sparkle')\n"
        "display.rainbow(3)\n"
        "print(*sorted(set(sys.modules) - before))"
    )
    assert [name for name in loaded.split() if name.startswith("ledchain")] == [
        "ledchain._drawing",
        "ledchain._drawing.wheel",
        "ledchain._kernels.viper.copy",
    ]
