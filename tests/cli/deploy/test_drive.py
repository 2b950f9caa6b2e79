"""`ledchain deploy` onto a folder that stands for a CIRCUITPY drive."""

import errno
import io
import os
import shutil
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest

from compiled import ROOT, built, source_for
from installs import put, released_source
from ledchain_cli._build import prebuilt
from ledchain_cli._deploy import discovery
from ledchain_cli._deploy.drive import Drive
from ledchain_cli._deploy.install import MANIFEST
from ledchain_cli.main import main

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


@pytest.fixture(autouse=True)
def ports(monkeypatch, tmp_path):
    """The serial ports that deploy sees. Drives are sought only in `tmp_path`."""
    ports = []
    monkeypatch.setattr(discovery.list_ports, "comports", lambda: ports)
    monkeypatch.setattr(discovery, "_MOUNTS", [str(tmp_path / "*")])
    monkeypatch.setattr("sys.stdin", io.StringIO())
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
    monkeypatch.setattr(prebuilt, "shipped", lambda _runtime: dict(library))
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


@pytest.mark.parametrize(("options", "form"), [([], built), (["--source"], source_for)])
def test_installs_the_library_and_script_and_nothing_else(drive, capsys, options, form):
    assert main(["deploy", "show.py", *options]) == 0
    files, installed = form("circuitpython"), contents(drive)
    assert installed.pop(MANIFEST).decode().split() == sorted(files)
    assert installed == USERS | files | {"code.py": SCRIPT}
    assert f"[{len(files) + 1}/{len(files) + 1}] write code.py" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("boot_out", "reason"),
    [
        (b"Adafruit CircuitPython 9.2.8 on 2025-05-28; Pico", None),
        (b"Adafruit CircuitPython 8.2.10 on 2024-02-14; Pico", "this is version 8"),
        (b"Adafruit CircuitPython 11.0.0-alpha.1", "this is version 11"),
        (b"\xff", "boot_out.txt gives no version"),
    ],
)
def test_another_circuitpython_gets_source_and_is_told_why(drive, capsys, boot_out, reason):
    put(drive, {"boot_out.txt": boot_out})
    assert main(["deploy"]) == 0
    assert contents(drive).items() >= (source_for if reason else built)("circuitpython").items()
    said = [line for line in capsys.readouterr().out.splitlines() if "Copying source" in line]
    assert [line.rpartition(", and ")[2] for line in said] == [f"{reason}."] * bool(reason)


def test_takes_an_example_by_name_unless_a_file_has_that_name(drive, library):
    assert main(["deploy", "animation"]) == 0
    assert (drive / "code.py").read_bytes() == (ROOT / "examples/animation.py").read_bytes()
    assert (drive / "ripple.ledimg").exists()
    Path("rainbow.py").write_bytes(SCRIPT)
    assert main(["deploy", "rainbow.py", "--yes"]) == 0
    assert (drive / "code.py").read_bytes() == SCRIPT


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


@pytest.mark.parametrize("route", ["mip", "deploy"])
def test_removes_the_released_layout(drive, library, route):
    old = released_source("0.1.0") | released_source("0.2.0")
    if route == "deploy":
        old = {path.replace(".py", ".mpy"): content for path, content in old.items()}
        old["lib/ledchain/_a/b/only_recorded.mpy"] = b""
        old[MANIFEST] = "".join(f"{path}\n" for path in old).encode()
    put(drive, old)
    assert main(["deploy"]) == 0
    assert contents(drive).keys() == {*USERS, *library, MANIFEST}
    assert sorted(os.listdir(drive / "lib/ledchain")) == ["__init__.py", "deployed.txt", "draw"]


def test_the_room_that_an_old_layout_frees_counts(drive, library, monkeypatch):
    put(drive, released_source("0.2.0"))
    monkeypatch.setattr(shutil, "disk_usage", lambda _root: SimpleNamespace(free=0))
    assert main(["deploy"]) == 0


def test_a_drive_with_no_room_for_the_first_file_is_still_mended(drive, library, monkeypatch):
    put(drive, released_source("0.2.0"))
    whole, write = sum(map(len, contents(drive).values())), Drive.write

    def write_if_there_is_room(self, path, content):
        if sum(map(len, contents(drive).values())) + len(content) > whole:
            raise OSError(errno.ENOSPC, "full")
        write(self, path, content)

    monkeypatch.setattr(Drive, "write", write_if_there_is_room)
    assert main(["deploy"]) == 0
    assert contents(drive).keys() == {*USERS, *library, MANIFEST}


def test_minimal_takes_away_the_rest_and_a_plain_deploy_brings_it_back(drive, refusal):
    assert "give it a SCRIPT" in refusal("--minimal")
    Path("show.py").write_text("from ledchain import Strip")
    assert main(["deploy", "show.py"]) == 0
    whole = contents(drive)
    (drive / MANIFEST).unlink()
    assert main(["deploy", "show.py", "--minimal"]) == 0
    assert (drive / "lib/ledchain/__init__.py").exists()
    assert "lib/ledchain/_built/panels.mpy" in whole.keys() - contents(drive).keys()
    assert main(["deploy", "show.py"]) == 0
    assert contents(drive) == whole


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ({"show.py": b"getattr(x, input())"}, "show.py has `getattr` on line 1"),
        ({"show.py": b"import a", "a.py": b"\neval(x)"}, "a.py has `eval` on line 2"),
        ({"show.py": b"import other"}, "the source of other is not beside"),
        ({"show.py": b"import a", "a.mpy": b"M"}, "the source of a.mpy is not beside"),
    ],
)
def test_minimal_says_why_it_installs_everything(drive, library, capsys, files, reason):
    put(Path(), files)
    assert main(["deploy", "show.py", "--minimal"]) == 0
    assert reason in capsys.readouterr().out
    assert contents(drive).keys() >= library.keys()


def test_minimal_keeps_what_the_boards_boot_py_uses(drive):
    put(drive, {"boot.py": b"from ledchain import text"})
    assert main(["deploy", "show.py", "--minimal"]) == 0
    assert (drive / "lib/ledchain/_built/text.mpy").exists()


def test_brings_the_scripts_own_files_and_names_those_that_it_lacks(drive, library, capsys):
    script = b"import scenes, other, absent, time\nshow('here.ledimg', 'there.ledimg', 'no.ledimg')"
    own = {"scenes.py": b"font = '/a/big.ledfont'", "a/big.ledfont": b"F", "here.ledimg": b"I"}
    put(Path(), own | {"show.py": script, "unused.py": b""})
    put(drive, {"there.ledimg": b""})
    assert main(["deploy", "show.py"]) == 0
    assert contents(drive).items() >= own.items()
    assert not (drive / "unused.py").exists()
    printed = capsys.readouterr().out
    assert "own files: a/big.ledfont, here.ledimg, scenes.py\n" in printed
    assert f"nor on {drive}: no.ledimg, the module absent\n" in printed
    assert "write code.py" in printed.splitlines()[-2]


def test_asks_before_replacing_one_of_the_scripts_files(drive, library, refusal):
    script = b"import scenes\nopen('score.txt', 'w')"
    put(Path(), {"show.py": script, "scenes.py": b"new = 1", "score.txt": b"0"})
    put(drive, {"scenes.py": b"old = 1", "score.txt": b"99"})
    assert "Replace scenes.py on" in refusal("show.py")
    assert main(["deploy", "show.py", "--yes"]) == 0
    assert contents(drive).items() >= {"scenes.py": b"new = 1", "score.txt": b"99"}.items()
    assert main(["deploy", "show.py"]) == 0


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


def test_source_that_almost_fits_goes_without_its_extras(drive, monkeypatch, capsys):
    free = sum(map(len, source_for("circuitpython").values()))
    monkeypatch.setattr(Drive, "space", lambda _: (free, 1))
    assert main(["deploy", "--source"]) == 0
    assert "Left out, where unused: lamp" in capsys.readouterr().out
    assert (drive / "lib/ledchain/panels.py").exists()
    assert not (drive / "lib/ledchain/lamp").exists()


def test_source_that_does_not_fit_is_refused_with_cures_that_work(drive, refusal, monkeypatch):
    Path("show.py").write_text("from ledchain import Strip")
    monkeypatch.setattr(shutil, "disk_usage", lambda _root: SimpleNamespace(free=490_000))
    message = refusal("show.py", "--source")
    assert "490 kB is free" in message
    assert "with --minimal, or leave out --source" in message
    assert main(["deploy", "show.py"]) == 0
    assert main(["deploy", "show.py", "--source", "--minimal"]) == 0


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
    assert "'absent.py' is no file and no example" in refusal("absent.py")
    assert "broken.py is not valid Python" in refusal("broken.py")
    assert "is not a folder" in refusal("--path", "absent")
    assert "is empty" in refusal("--path", "")
    assert "bootloader" in refusal("--path", "RPI-RP2")
    assert "cannot open" in refusal("--port", tmp_path / "absent")
    assert "is for MicroPython" in refusal("--blank-pin", 5)
    put(drive, {"code.txt": b""})
    assert "code.txt" in refusal("show.py", "--yes")
