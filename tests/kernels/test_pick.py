"""`pick` settles for a slower kernel only where the firmware refuses a faster one."""

import shutil

import pytest

from compiled import ROOT, run_micropython

ATTEMPT = """
from ledchain._kernels import pick
try:
    print(pick("wire").__name__)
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
        f"ImportError ledchain._kernels.{missing} is missing: install it, as docs/deploy.md says"
    )


def test_callbacks_that_interrupt_the_import_get_a_whole_kernel(run_with):
    twin = "import sys\nwhile sys.argv:\n    sys.argv.pop()()\nwhole = True"
    code = """
from ledchain._kernels import pick
def callback():
    waiting = sys.argv[:]
    sys.argv.clear()
    print(hasattr(pick("wire"), "whole"))
    sys.argv.extend(waiting)
sys.argv.clear()
sys.argv.extend((callback, callback))
print(pick("wire").whole)
"""
    assert run_with({"viper/wire.py": twin}, code).split() == ["True"] * 3


def test_another_thread_waits_for_a_whole_kernel(run_with):
    twin = "import _thread, sys, time\n_thread.start_new_thread(sys.argv.pop(), ())\n"
    code = """
import time
from ledchain._kernels import pick
seen = []
sys.argv.append(lambda: seen.append(hasattr(pick("wire"), "whole")))
pick("wire")
while not seen:
    time.sleep_ms(1)
print(seen)
"""
    assert run_with({"viper/wire.py": twin + "time.sleep_ms(100)\nwhole = True"}, code) == "[True]"
