"""What drawing costs the real interpreters in heap."""

from pathlib import Path

from compiled import run_micropython

STEADY = (Path(__file__).parent / "device" / "steady.py").read_text()


def test_a_frame_allocates_nothing(newest_micropython):
    code = STEADY + "from ledchain import Strip\nsteady(Strip(2, 12, max_milliamps=20))"
    allocated = dict(line.split() for line in newest_micropython.run(code).splitlines())
    assert len(allocated) == 20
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
        "ledchain._drawing.wheel",
        "ledchain._kernels.viper.frames",
    ]
