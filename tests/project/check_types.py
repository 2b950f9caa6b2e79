"""What pyright makes of a user's programs, with its default settings. `make lint` runs this."""

import json
import re
import subprocess
import sys

import pytest

from compiled import ROOT

OPENING = """\
from ledchain import Chain, Panel, Strip, chips, colours, effects, images, layouts, panels, text
from ledchain_boards import wiring
strip = Strip(2, 64)
matrix = layouts.matrix(strip, 8, 8)
"""
PINS = "data=2, clock=3, latch=4, enable=5"
# Each is a line with a slip in it, and the same line put right.
SLIPS = [
    ("strip.shwo()", "strip.show()"),
    ("strip.brigthness = 0.5", "strip.brightness = 0.5"),
    ("strip.brightness = '50%'", "strip.brightness = 1"),
    ("strip.width = 30", "print(strip.width + 30)"),
    ("from ledchain import Stirp", "from ledchain import Display"),
    ("Strip(2)", "Strip(range(8, 16), 60)"),
    ("Strip(2, 60.0)", "Strip(None, 60, spi=wiring.spi())"),
    ("Strip(2, 60, chip='WS2812B')", "Strip(2, 60, chip=chips.WS2812B)"),
    ("Strip(2, 60, chip=chips.WS2812X)", "Strip(2, 60, chip=chips.SK6812_RGBW)"),
    (f"Chain(chips.WS2818, 2, {PINS})", f"Chain(chips.CS8826, 2, {PINS})"),
    (f"Panel(chips.LD1018, 16, {PINS})", f"Panel(chips.LD1018, 16, 2, {PINS})"),
    (
        f"panels.p10(address=[6, 7], {PINS}, gama=2.2)",
        f"panels.p10(address=[6, 7], {PINS}, gamma=2.2)",
    ),
    ("panels.hub75(**wiring.hub75).shwo()", "panels.hub75(**wiring.hub75).show()"),
    ("strip.fill('red')", "strip.fill((255, 0, 0))"),
    ("strip[0] = 'red'", "strip[0] = 0xFF0000"),
    ("strip[0] + 1", "print(strip[0][0] + matrix[1, 2][0] + strip[:2][1][0])"),
    ("matrix.line(0, 0, 7, 7)", "matrix.line(0, 0, 7, 7, colours.hsv(40))"),
    ("matrix.rect(0, 0, 4, 4, 255, fill=True)", "matrix.rect(0, 0, 4, 4, 255, filled=True)"),
    ("matrix.text(21)", "matrix.text('21', font=text.SMALL)"),
    ("matrix.text('21', font=text.SMAL)", "text.Marquee(matrix, '21').step()"),
    ("layouts.matrix(8, 8, strip)", "layouts.tile([matrix, matrix], across=2)"),
    ("layouts.matrix(strip, 8, 8, zigzag=True)", "layouts.matrix(strip, 8, 8, serpentine=True)"),
    ("layouts.rotate(matrix, '90')", "layouts.rotate(matrix, 90)"),
    ("effects.Frie(strip)", "effects.Fire(strip).step()"),
    ("effects.Pacer(30)", "effects.Pacer(strip, 30).wait()"),
    ("images.Image('a.ledimg').draw()", "images.Image('a.ledimg').draw(matrix)"),
    ("Strip(wiring.stirp, 60)", "Strip(wiring.strip, 60)"),
]


def correct_programs():
    """The examples, the manual's Python blocks and the slips put right, by a name for the file."""
    programs = {
        f"example_{path.name}": path.read_text("utf-8") for path in ROOT.glob("examples/*.py")
    }
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        text = page.read_text("utf-8")
        for block in re.finditer(r"^```python\n(.*?)^```", text, re.M | re.S):
            named = re.match(r"# (\w+\.py)\n", block[1])
            line = text.count("\n", 0, block.start()) + 1
            programs[named[1] if named else f"{page.stem}_{line}.py"] = block[1]
    return programs | {"put_right.py": OPENING + "\n".join(right for _, right in SLIPS)}


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    """Each error's file, line from 0, and message. One run checks every program."""
    folder = tmp_path_factory.mktemp("programs")
    slips = {f"slip_{n}.py": OPENING + slip for n, (slip, _) in enumerate(SLIPS)}
    for name, source in (correct_programs() | slips).items():
        (folder / name).write_text(source, "utf-8")
    command = [sys.executable, "-m", "pyright", "--outputjson", "--pythonpath", sys.executable]
    ran = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=300)
    assert ran.stdout, ran.stderr
    return [
        (re.split(r"[/\\]", each["file"])[-1], each["range"]["start"]["line"], each["message"])
        for each in json.loads(ran.stdout)["generalDiagnostics"]
        if each["severity"] == "error"
    ]


@pytest.mark.parametrize("n", range(len(SLIPS)), ids=[slip for slip, _ in SLIPS])
def test_a_slip_is_caught(errors, n):
    assert {line for file, line, _ in errors if file == f"slip_{n}.py"} == {OPENING.count("\n")}


def test_correct_programs_pass(errors):
    wrong = [f"{file}:{line + 1}: {why}" for file, line, why in errors if file[:5] != "slip_"]
    assert not wrong, "\n".join(wrong)
