"""Installs, options and ports, with no board."""

import zlib
from types import SimpleNamespace

import pytest

from ledchain import __version__
from ledchain_cli._build.prebuilt import shipped
from ledchain_cli._doctor import link
from ledchain_cli._doctor.install import Survey, judge
from ledchain_cli._doctor.report import Report
from ledchain_cli.errors import CommandError
from ledchain_cli.main import main

INIT, CORE = "/lib/ledchain/__init__.py", "/lib/ledchain/_built/_core.mpy"
BUILT, FOREIGN = (
    {f"/{path}": zlib.crc32(content) for path, content in shipped(runtime).items()}
    for runtime in ("micropython", "circuitpython")
)
TEXT = "/lib/ledchain/_built/text.mpy"


def without(*paths):
    return {path: crc for path, crc in BUILT.items() if path not in paths}


MINIMAL = {"files": without(TEXT), "deployed": [path[1:] for path in without(TEXT)]}
SOUND = Survey(__version__, INIT, "", BUILT)
INSTALLS = {
    "every file is as shipped": ({"files": BUILT | {"/lib/ledchain/_display.py": 0}}, "built"),
    "source, in /lib/ledchain": ({"files": {INIT: 1, "/lib/ledchain/chips.py": 0}}, "source"),
    "frozen in the firmware": ({"file": "ledchain/__init__.py", "files": {}}, "frozen"),
    "hides the copy in /lib/ledchain": ({"file": ".frozen/ledchain/__init__.py"}, None),
    "source, in /ledchain: mixed": (
        {"file": "ledchain/__init__.py", "files": BUILT | {"/ledchain/__init__.py": 1}},
        None,
    ),
    "0.2.0, source, in /lib/ledchain: older": ({"version": "0.2.0", "files": {INIT: 1}}, None),
    "newer than": ({"version": "0.10.0"}, None),
    "stale or damaged: ledchain/_built/_core.mpy.": ({"files": BUILT | {CORE: 1}}, None),
    "missing: ledchain/_built/_core.mpy.": ({"files": without(CORE)}, None),
    "deployed with --minimal; every file is as shipped": (MINIMAL, "built"),
    "missing: ledchain/_built/_core.mpy, ": (MINIMAL | {"files": without(CORE, TEXT)}, None),
    "--minimal: stale or damaged": (MINIMAL | {"files": without(TEXT) | {CORE: 1}}, None),
    "not of this build: ledchain/_built/_core.py.": (
        {"files": BUILT | {CORE.replace(".mpy", ".py"): 1}},
        None,
    ),
    "hide(s) a precompiled": ({"files": {INIT: 1, INIT.replace(".py", ".mpy"): 0}}, None),
    "cannot be imported (ImportError: damaged); stale": (
        {"version": "", "file": "", "error": "ImportError: damaged", "files": FOREIGN},
        None,
    ),
}


@pytest.mark.parametrize("words", INSTALLS)
def test_each_install_is_told_plainly(capsys, words):
    changes, form = INSTALLS[words]
    report = Report()
    assert judge(SOUND._replace(**changes), "micropython", report) == form
    assert report.failed == (form is None)
    assert words in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--chip WS2812B", "a strip needs --data"),
        ("--pin 2,3", "--data has 2 pin(s)"),
        ("--pin 2 --chip APA102", "needs --clock"),
        ("--pin 2 --chip WS2811 --clock 3", "--clock does not apply"),
        ("--pin 2 --loopback 3", "--loopback does not apply"),
        ("--data 3 --clock 2 --latch 4", "a chain needs --chip"),
        ("--chip CS8818 --data 3 --clock 2 --latch 4 --loopback 4", "GPIO 4 is given twice"),
        ("--chip HUB75 --data 0-5", "needs --address and --clock"),
        ("--chip LD1018 --data 3 --address 6-9", "walk_panel"),
        ("--chip nonesuch --pin 2", "unknown chip"),
        ("--wiring hub75 --pin 2", "leave it out"),
        ("--pin GP2", "cannot open"),
    ],
)
def test_bad_options_are_refused_before_a_board_is_touched(tmp_path, capsys, options, words):
    assert main(["doctor", "--port", str(tmp_path / "port"), *options.split()]) == 1
    assert words in capsys.readouterr().err


def test_a_circuitpython_drive_leads_to_its_console(tmp_path, monkeypatch):
    ports = [
        SimpleNamespace(device=device, vid=1, serial_number=number, description="")
        for device, number in (("COM3", "11"), ("COM4", "e6ab"), ("COM5", "e6ab"))
    ]
    monkeypatch.setattr(link.list_ports, "comports", lambda: ports)
    monkeypatch.setattr(link, "find_board", lambda: tmp_path)
    (tmp_path / "boot_out.txt").write_text("Adafruit CircuitPython\nUID:E6AB\n")
    assert link.find_port() == "COM4"
    (tmp_path / "boot_out.txt").write_text("")
    with pytest.raises(CommandError, match="--port COM5"):
        link.find_port()
