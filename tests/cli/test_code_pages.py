"""Every command prints its results, help and errors in any encoding."""

import io
import os
import subprocess
import sys

import pytest
from PIL import Image

from cli.capture.analyser import strip_frames
from ledchain_cli.main import main

SCRIPT = """from ledchain import Strip
with Strip(2, 4) as strip:
    strip.fill(255)
    strip.show()
print("灯 Ω")
"""
COMMANDS = {
    **{f"{name} --help": 0 for name in ("", "check", "convert", "deploy", "design", "run")},
    "design cs8826an --current 20mA": 0,
    "design ld1018 --ambient 200": 1,
    "design ws2818": 0,
    "check 灯.vcd --chip ws2818 --data D0": 0,
    "check 灯.vcd --chip 灯": 1,
    "convert 灯.png": 0,
    "convert 无.png": 1,
    "deploy 灯.py --path 灯": 0,
    "deploy 无.py --path 灯": 1,
    "run 灯.py": 0,
    "run 无.py": 1,
    "灯": 2,
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "fsync", lambda _descriptor: None)
    (tmp_path / "灯").mkdir()
    (tmp_path / "灯.py").write_text(SCRIPT, "utf-8")
    (tmp_path / "灯.vcd").write_text("$comment 灯 $end\n" + strip_frames().vcd(), "utf-8")
    Image.new("RGB", (2, 2), "red").save("灯.png")


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
@pytest.mark.parametrize(("command", "status"), COMMANDS.items(), ids=ascii)
def test_no_command_crashes(monkeypatch, encoding, command, status):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    try:
        assert main(command.split()) == status
    except SystemExit as stop:
        assert stop.code == status
    assert stream.buffer.getvalue()


def test_units_are_spelled_out_and_no_file_takes_the_locales_encoding():
    commands = [command.split() for command in COMMANDS if "--help" not in command]
    program = f"from ledchain_cli.main import main\nfor argv in {commands[:-1]!a}: main(argv)"
    ran = subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", "-c", program],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        encoding="cp1252",
        check=True,
    )
    ours = "\n".join(line for line in ran.stderr.splitlines() if "rp2040py" not in line)
    assert " ohm gives " in ran.stdout
    assert "25 °C" in ran.stdout
    assert "\\u706f ohm" in ran.stdout
    assert "EncodingWarning" not in ours
