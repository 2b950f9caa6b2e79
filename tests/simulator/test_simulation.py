"""The simulator's public face, and that the command needs no other."""

import ast
import inspect
from pathlib import Path

import pytest

import firmware_images
import ledchain_cli
from compiled import built
from ledchain import chips
from ledchain_mocks.simulator import ForeignLeds, Simulation, letters

LAMP = """
from machine import ADC, Pin
strip, button, knob = Strip(2, 3), Pin(15, Pin.IN, Pin.PULL_UP), ADC(26)
while True:
    strip.fill(0 if button.value() else (knob.read_u16() >> 8, 0, 0))
    strip.show()
    time.sleep(0.02)
"""


def private_imports(source):
    """The private modules and names of the mocks that `source` imports, anywhere in it."""
    paths = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            above = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            paths += [above + alias.name for alias in node.names]
    return [path for path in paths if path.startswith("ledchain_mocks.") and "._" in path]


def test_the_command_imports_nothing_private_from_the_mocks():
    files = Path(inspect.getfile(ledchain_cli)).parent.rglob("*.py")
    found = {str(file): private_imports(file.read_text("utf-8")) for file in files}
    assert found
    assert {file: paths for file, paths in found.items() if paths} == {}


@pytest.mark.parametrize(
    ("source", "is_private"),
    [
        ("import ledchain_mocks._soc", True),
        ("from ledchain_mocks import _specs", True),
        ("from ledchain_mocks.vcd._replay import Replay", True),
        ("def lazy():\n from ledchain_mocks.board import _RELEASES as releases", True),
        ("from ledchain_mocks.simulator import without_white", False),
    ],
)
def test_what_counts_as_private(source, is_private):
    assert bool(private_imports(source)) == is_private


def test_controls_are_found_and_worked(script):
    simulation, seen = Simulation(script(LAMP), seconds=1), []
    simulation.press(15, at=0.5, hold=1)
    simulation.turn(26, 0.25)
    simulation.on_advance.append(lambda: seen.append(simulation.controls()))
    outcome = simulation.run()
    assert ("button", (15,), 0) in seen[len(seen) // 4]
    assert seen[-1] == [("button", (15,), 1), ("knob", (26,), 0.25)]
    assert outcome.pictures[0].levels.tolist() == [[[64, 0, 0]] * 3]
    with pytest.raises(RuntimeError, match="make another"):
        simulation.run()


def test_a_failure_comes_back_with_the_last_picture(script):
    outcome = Simulation(script("Strip(2, 2, auto_write=True).fill(255)\n1 / 0"), exact=True).run()
    assert outcome.traceback.endswith("ZeroDivisionError: division by zero\n")
    assert letters(outcome.pictures[0].levels) == ["BB"]
    [(title, [model])] = outcome.models
    assert (title, model.violations) == ("WS2818 on GP2", [])


@pytest.mark.firmware
def test_on_firmware(script):
    if (image := firmware_images.NEWEST[0]) in firmware_images.missing():
        pytest.skip(firmware_images.how_to_get(image))
    simulation = Simulation(
        script(LAMP), frames=2, firmware=firmware_images.path(image), library=built()
    )
    simulation.hold([15], True)
    assert letters(simulation.run().pictures[0].levels) == ["RRR"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"frames": 0}, "frames=0"),
        ({"seconds": -1}, "seconds=-1"),
        ({"board": "abacus"}, "abacus"),
        ({"firmware": "a.uf2", "runtime": "blinka"}, "drop board, runtime"),
        ({"foreign": ForeignLeds(chips.CS8818, [2])}, "three or four"),
    ],
)
def test_bad_options(script, options, message):
    with pytest.raises(ValueError, match=message):
        Simulation(script(""), **options)
