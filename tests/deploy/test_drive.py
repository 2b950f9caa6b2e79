"""`ledchain deploy` onto a folder that stands for a CIRCUITPY drive."""

import errno
import io
import os
import shutil
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest

from ledchain_cli._deploy import discovery
from ledchain_cli._deploy.install import MANIFEST
from ledchain_cli.main import main
from ledchain_mocks import firmware

SCRIPT = b"print('lit')\n"
USERS = {
    "boot_out.txt": b"Adafruit CircuitPython 10.1.4",
    "lib/other.mpy": b"other",
    "lib/ledchain_boards/my_board.py": b"mine",
}
SMALL = {"lib/ledchain/__init__.py": b"new", "lib/ledchain/draw/text.py": b"text"}


def contents(root):
    files = (path for path in root.rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}


def put(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)


@pytest.fixture(autouse=True)
def ports(monkeypatch, tmp_path):
    """The serial ports that deploy sees. Drives are sought only in `tmp_path`."""
    ports = []
    monkeypatch.setattr(discovery.list_ports, "comports", lambda: ports)
    monkeypatch.setattr(discovery, "_MOUNTS", [str(tmp_path / "*")])
    monkeypatch.setattr("sys.stdin", io.StringIO())
    monkeypatch.setattr(os, "fsync", lambda _descriptor: None)
    monkeypatch.chdir(tmp_path)
    Path("show.py").write_bytes(SCRIPT)
    return ports


@pytest.fixture
def drive(tmp_path):
    put(tmp_path / "CIRCUITPY", USERS)
    return tmp_path / "CIRCUITPY"


@pytest.fixture
def library(monkeypatch):
    library = dict(SMALL)
    monkeypatch.setattr(firmware, "library_files", lambda: dict(library))
    return library


@pytest.fixture
def refusal(capsys, tmp_path):
    """The message of a deploy that must fail and change nothing."""

    def refusal(*arguments):
        before = contents(tmp_path)
        assert main(["deploy", *map(str, arguments)]) == 1
        assert contents(tmp_path) == before
        return capsys.readouterr().err

    return refusal


def port(device, vid=0x2E8A, pid=5, manufacturer=None, serial=None):
    return SimpleNamespace(
        device=device, vid=vid, pid=pid, manufacturer=manufacturer, serial_number=serial
    )


def answer(monkeypatch, text):
    terminal = io.StringIO(text)
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stdin", terminal)


def test_installs_the_library_and_script_and_nothing_else(drive, capsys):
    assert main(["deploy", "show.py"]) == 0
    portable = {
        path: data
        for path, data in firmware.library_files().items()
        if not any(word in path for word in ("viper", "micropython", "_linux"))
    }
    installed = contents(drive)
    assert installed.pop(MANIFEST).decode().split() == sorted(portable)
    assert installed == USERS | portable | {"code.py": SCRIPT}
    assert f"[{len(portable) + 1}/{len(portable) + 1}] write code.py" in capsys.readouterr().out


def test_a_second_deploy_writes_nothing(drive, library, monkeypatch, capsys):
    assert main(["deploy", "show.py"]) == 0
    monkeypatch.setattr(Path, "replace", lambda *_: pytest.fail("a file was written"))
    assert main(["deploy", "show.py"]) == 0
    assert "0 written, 0 removed, 3 unchanged" in capsys.readouterr().out


def test_removes_its_own_stale_files(drive, library):
    assert main(["deploy"]) == 0
    put(drive, {"lib/ledchain/__init__.mpy": b"old", "lib/ledchain/notes.py": b"mine"})
    library["lib/ledchain/draw.py"] = library.pop("lib/ledchain/draw/text.py")
    assert main(["deploy"]) == 0
    assert contents(drive).keys() == {*USERS, *library, MANIFEST, "lib/ledchain/notes.py"}
    assert not (drive / "lib/ledchain/draw").exists()


def test_a_damaged_manifest_costs_no_other_file(drive, library):
    manifest = b"code.py\nlib/other.mpy\nlib/ledchain/../other.mpy\n\xff\n\n"
    put(drive, {MANIFEST: manifest, "code.py": b"mine"})
    assert main(["deploy"]) == 0
    assert contents(drive).keys() == {*USERS, *library, MANIFEST, "code.py"}


@pytest.mark.parametrize("existing", ["code.py", "main.py"])
def test_asks_before_displacing_the_users_program(drive, library, refusal, monkeypatch, existing):
    put(drive, {existing: b"mine"})
    assert "--yes" in refusal("show.py")
    for text in ("n\n", "\n", ""):
        answer(monkeypatch, text)
        assert "nothing was changed" in refusal("show.py")
    answer(monkeypatch, "y\n")
    assert main(["deploy", "show.py"]) == 0
    assert (drive / "code.py").read_bytes() == SCRIPT


def test_an_interruption_at_any_step_is_mended(tmp_path, library, monkeypatch):
    old = {"lib/ledchain/gone.py": b"", MANIFEST: b"lib/ledchain/gone.py\n", "code.py": b"mine"}
    results = []
    for steps in count():
        drive = tmp_path / str(steps)
        put(drive, USERS | old)
        arguments = ["deploy", "show.py", "--yes", "--path", str(drive)]
        calls = count()

        def interrupt(_descriptor, calls=calls, steps=steps):
            if next(calls) == steps:
                raise KeyboardInterrupt

        monkeypatch.setattr(os, "fsync", interrupt)
        status = main(arguments)
        assert (drive / "code.py").read_bytes() in (b"mine", SCRIPT)
        if status == 0:
            break
        assert main(arguments) == 0
        results.append(contents(drive))
    assert len(results) > 8
    assert all(result == contents(drive) for result in results)


def test_a_full_drive_is_refused_before_anything_is_written(drive, library, refusal, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _root: SimpleNamespace(free=1024))
    assert "too full" in refusal()


@pytest.mark.parametrize(
    ("number", "words"),
    [(errno.ENOSPC, "is full"), (errno.EROFS, "is read-only"), (errno.EIO, "deploy again")],
)
def test_a_failing_write_is_explained(drive, library, refusal, monkeypatch, number, words):
    def fail(_descriptor):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, "fsync", fail)
    assert words in refusal("show.py")


def test_no_board(ports, refusal):
    ports += [port("uart", vid=None), port("printer", vid=0x1A86)]
    message = refusal()
    assert "found no board" in message
    assert "printer" in message
    assert "uart" not in message


def test_two_boards(drive, ports, refusal):
    ports += [port("pico"), port("feather", 0x239A, 0x80F2, "MicroPython")]
    message = refusal()
    assert "found 3 boards" in message
    assert all(choice in message for choice in ("--port pico", "--port feather", f"--path {drive}"))


def test_a_drives_own_serial_port_is_not_a_second_board(drive, ports):
    ports.append(port("console", 0x239A, 0x80F4, "Raspberry Pi"))
    assert discovery.find_board() == drive


def test_one_micropython_board_is_chosen(ports):
    ports += [port("printer", vid=0x1A86), port("pico")]
    assert discovery.find_board() == "pico"


@pytest.mark.parametrize("pid", [0x80F2, 0x814F, 0x80F8, 0x80FE])
def test_windows_finds_adafruits_boards_by_their_ids(ports, pid):
    ports += [port("COM3", 0x239A, 0x80F4, "Microsoft"), port("COM4", 0x239A, pid, "Microsoft")]
    assert discovery.find_board() == "COM4"


def test_windows_tells_a_circuitpython_feather_by_its_drive(drive, ports, refusal):
    ports.append(port("COM3", 0x239A, 0x80F2, "Microsoft", "DF60A1"))
    assert discovery.find_board() == drive
    put(drive, {"boot_out.txt": b"Adafruit CircuitPython 10.1.4\r\nUID:DF60A1\r\n"})
    assert discovery.find_board() == drive
    ports.append(port("COM4", 0x239A, 0x80F2, "Microsoft", "E66138"))
    message = refusal()
    assert "--port COM4" in message
    assert "COM3" not in message


def test_a_feather_that_names_another_maker_is_not_micropython(ports, refusal):
    ports.append(port("console", 0x239A, 0x80F2, "Adafruit"))
    assert "found no board" in refusal()


@pytest.mark.parametrize("call", ["panels.p10(**pins)", "Panel(chip, 8, 8, invert_enable=True)"])
def test_blanking_does_not_guess_high_for_a_panel_that_lights_on_high(drive, refusal, call):
    Path("show.py").write_text(call)
    assert "give 5:0" in refusal("show.py", "--blank-pin", 5)
    assert "is for MicroPython" in refusal("show.py", "--blank-pin", "5:0")


def test_bad_arguments(drive, refusal, tmp_path):
    put(tmp_path, {"broken.py": b"def f(:\n", "RPI-RP2/INFO_UF2.TXT": b""})
    assert "cannot read absent.py" in refusal("absent.py")
    assert "broken.py is not valid Python" in refusal("broken.py")
    assert "is not a folder" in refusal("--path", "absent")
    assert "is empty" in refusal("--path", "")
    assert "bootloader" in refusal("--path", "RPI-RP2")
    assert "cannot open" in refusal("--port", tmp_path / "absent")
    assert "is for MicroPython" in refusal("--blank-pin", 5)
    put(drive, {"code.txt": b""})
    assert "code.txt" in refusal("show.py", "--yes")
