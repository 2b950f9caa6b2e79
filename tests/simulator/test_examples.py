"""Every example, and every Python block in the manual, runs."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import firmware_images
from ledchain_mocks.testing import LedBoard

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "examples").glob("*.py"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
UF2 = "RPI_PICO.uf2"  # what the manual calls a downloaded MicroPython
BOARDS = [("pico", "micropython"), ("feather_rp2040", "circuitpython"), ("raspberry_pi", "blinka")]


@pytest.mark.parametrize(("name", "runtime"), BOARDS)
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_example(example, name, runtime, capsys, monkeypatch):
    monkeypatch.setenv("SPI_BUFSIZE", "65536")  # as a Pi needs for a long strip
    with LedBoard(name, runtime) as board:
        try:
            displays = board.run(example, frames=3, seconds=5)
        except AttributeError as error:
            if runtime == "blinka" and "has no pins for" in str(error):
                pytest.skip(str(error))
            raise
    assert displays or capsys.readouterr().out


def blocks(page):
    """Each block by its line number."""
    text = page.read_text(encoding="utf-8")
    found = re.finditer(r"^```python\n(.*?)^```", text, re.M | re.S)
    return {text.count("\n", 0, match.start()) + 1: match[1] for match in found}


def board_for(source):
    if "Blinka" in source:
        return BOARDS[2]
    if re.search(r"^(import|from) (board|busio|digitalio|adafruit_\w+)\b", source, re.M):
        return ("pico", "circuitpython") if "board.GP" in source else BOARDS[1]
    return BOARDS[0]


def every_block():
    for page in PAGES:
        for line, source in blocks(page).items():
            marks = [pytest.mark.firmware] * (UF2 in source)
            yield pytest.param(page, line, id=f"{page.name}:{line}", marks=marks)


@pytest.mark.parametrize(("page", "line"), list(every_block()))
def test_block(page, line, tmp_path, monkeypatch):
    """A block may use the examples' data, and those of its page that begin `# name.py`."""
    ignored = shutil.ignore_patterns("*.py", "__pycache__")
    shutil.copytree(ROOT / "examples", tmp_path, ignore=ignored, dirs_exist_ok=True)
    for other in blocks(page).values():
        if named := re.match(r"# (\w+\.py)\n", other):
            (tmp_path / named[1]).write_text(other, encoding="utf-8")
    source, path = blocks(page)[line], tmp_path / "block.py"
    path.write_text(source, encoding="utf-8")
    if UF2 in source:
        if (image := firmware_images.NEWEST[0]) in firmware_images.missing():
            pytest.skip(firmware_images.how_to_get(image))
        shutil.copy(firmware_images.path(image), tmp_path / UF2)
    is_test = re.search(r"^def test_", source, re.M)
    if is_test or "ledchain_mocks" in source:  # these run on the desktop, and make their own board
        command = [sys.executable, *(["-m", "pytest", "-q"] if is_test else []), path]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert result.returncode == 0, result.stdout + result.stderr
    else:
        with open(os.devnull) as console, LedBoard(*board_for(source)) as board:
            monkeypatch.setattr(sys, "stdin", console)  # pytest's own cannot be polled
            board.run(path, frames=12, seconds=5)
