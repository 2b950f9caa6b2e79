"""`late` gives whole modules, and a slower one only where the firmware refuses a faster one."""

import shutil

import pytest

from compiled import ROOT, built, run_built, run_micropython

ATTEMPT = """
from ledchain import _late as late
try:
    print(late.wire_kernels.__name__)
except Exception as error:
    print(type(error).__name__, error)
"""


@pytest.fixture
def run_with(tmp_path):
    """Runs code on a copy of the library in which some kernels are rewritten, or if None, gone."""
    library = shutil.copytree(ROOT / "drivers/ledchain", tmp_path / "ledchain")

    def run_with(files, code=ATTEMPT):
        for name, source in files.items():
            path = library / "_kernels" / name
            path.unlink() if source is None else path.write_text(source)
        return run_micropython(f"sys.path.insert(0, {str(tmp_path)!r})\n{code}").strip()

    return run_with


@pytest.mark.parametrize(
    "twin",
    [
        "import ulab_or_the_like",
        "@micropython.absent\ndef f(): pass",
        "@micropython.viper\ndef f(x: int) -> int: return x + None",
        "raise ValueError('incompatible .mpy arch')",
    ],
)
def test_a_twin_that_the_firmware_refuses_gives_way(run_with, twin):
    assert run_with({"viper/wire.py": twin}) == "ledchain._kernels.portable.wire"


def test_a_full_heap_is_reported_and_the_next_try_gets_the_twin(run_with):
    twin = "import sys\nif sys.argv.pop():\n    bytearray(1 << 29)"
    printed = run_with({"viper/wire.py": twin}, "sys.argv.extend((0, 1))" + 2 * ATTEMPT)
    first, second = printed.splitlines()
    assert first.startswith("MemoryError")
    assert second == "ledchain._kernels.viper.wire"


@pytest.mark.parametrize(
    ("files", "missing"),
    [
        ({"viper/wire.py": None}, "viper.wire"),
        ({"viper/wire.py": "import ledchain._kernels.viper.other"}, "viper.other"),
        ({"viper/wire.py": "import absent", "portable/wire.py": None}, "portable.wire"),
    ],
)
def test_a_missing_file_is_named(run_with, files, missing):
    assert run_with(files) == (
        f"ImportError no module named 'ledchain._kernels.{missing}': install ledchain again"
    )


@pytest.mark.parametrize("bundle", ["_fast_wire", "_portable"])
def test_a_missing_built_file_is_named(tmp_path, bundle):
    files = dict(built())
    del files[f"lib/ledchain/_built/{bundle}.mpy"]
    assert run_built(ATTEMPT, tmp_path, files).strip() == (
        f"ImportError no module named 'ledchain.{bundle}': install ledchain again"
    )


def test_callbacks_that_interrupt_the_import_get_a_whole_kernel(run_with):
    twin = "import sys\nwhile sys.argv:\n    sys.argv.pop()()\nwhole = True"
    code = """
from ledchain import _late as late
def callback():
    waiting = sys.argv[:]
    sys.argv.clear()
    print(hasattr(late.wire_kernels, "whole"))
    sys.argv.extend(waiting)
sys.argv.clear()
sys.argv.extend((callback, callback))
print(late.wire_kernels.whole)
"""
    assert run_with({"viper/wire.py": twin}, code).split() == ["True"] * 3


def test_a_callback_with_no_stack_tries_once_and_the_program_loads_on(run_with):
    twin = "import sys\nfrom ledchain import _late\nsys.argv.pop()()\n_late.mask_kernels"
    code = """
from ledchain import _late as late
def overflow():
    overflow()
def ticks():
    for _ in range(2):
        try:
            late.wire_kernels
        except RuntimeError as error:
            print(error)
sys.argv.extend((overflow, ticks))
print(late.wire_kernels.__name__)
"""
    assert run_with({"viper/wire.py": twin}, code).splitlines() == [
        "maximum recursion depth exceeded",
        "no stack to load this call: use it once before, at the top",
        "ledchain._kernels.viper.wire",
    ]


def test_another_thread_waits_for_a_whole_kernel(run_with):
    twin = "import _thread, sys, time\n_thread.start_new_thread(sys.argv.pop(), ())\n"
    code = """
import time
from ledchain import _late as late
seen = []
sys.argv.append(lambda: seen.append(hasattr(late.wire_kernels, "whole")))
late.wire_kernels
while not seen:
    time.sleep_ms(1)
print(seen)
"""
    assert run_with({"viper/wire.py": twin + "time.sleep_ms(100)\nwhole = True"}, code) == "[True]"


EVERY_USE = """
from ledchain import Display, colours, layouts
def methods():
    return {(kind, name): getattr(kind, name) for kind in (Display, layouts.Canvas)
            for name in dir(kind) if callable(getattr(kind, name)) and name != "__class__"}
before, d = methods(), layouts.Canvas(8, 8)
d[0], d[1, 1], d[2:4] = 1, (1.5, 2, 3), [4, 5]
d[0], d[1:3], d.pixel(-1, 1, 1), d.line(0, 0, 3, 3, 1), d.rect(0, 0, 3, 3, 1), d.circle(3, 3, 2, 1)
d.text("A"), d.blit(d, 1), d.scroll(1), d.fade(0.5), d.blend(d), d.gradient(1, 2), d.rainbow()
d.load(bytes(192)), d.paint(bytes(64), colours.Palette([1, 2])), d.fill(colours.hsv(9)), d.clear()
after = methods()
changed = [key[1] for key in after if after[key] != before.get(key)]
changed += [name for name in d.__dict__ if (Display, name) in before]
"""


def test_no_method_changes_at_its_first_use(newest_pico):
    newest_pico.run(EVERY_USE)
    assert newest_pico.evaluate("(changed, len(before) > 60)") == ([], True)


def test_no_method_changes_at_its_first_use_from_source():
    assert run_micropython(EVERY_USE + "print(changed, len(before) > 60)").strip() == "[] True"
