"""`ledchain deploy` to release firmware, through the real mpremote.

The emulator takes about a second for each kB, so two modules mostly stand in for the library.
"""

import pickle
import sys

import pytest

import firmware_images
from compiled import built, source_for
from installs import PICO_W_KB, flash_kb, mip_writes
from lamp.rig import fetch
from ledchain import chips
from ledchain_mocks.models import StripModel

pytestmark = pytest.mark.firmware

OLDEST, NEWEST = firmware_images.MICROPYTHON
LIBRARY = {"lib/ledchain/__init__.py": b"", "lib/ledchain/sum.py": b"f = lambda x: x + 1\n"}
COMMAND = """
import pickle, sys, ledchain_cli.main
from ledchain_cli._build import prebuilt
from ledchain_cli._deploy import library
with open(sys.argv[1], "rb") as file:
    files, source = pickle.load(file)
prebuilt.shipped = lambda runtime: files
library._source = lambda runtime: source
sys.exit(ledchain_cli.main.main(["deploy", *sys.argv[2:]]))
"""
LIGHT_GPIO_9 = b"import machine\nmachine.Pin(9, machine.Pin.OUT, value=1)\n"


@pytest.fixture
def deploy(tmp_path):
    def deploy(pico, *arguments, until=None, files=None, source=LIBRARY):
        """`files` are the precompiled ones."""
        (tmp_path / "files").write_bytes(pickle.dumps((files or built(), source)))
        command = [sys.executable, "-c", COMMAND, *map(str, (tmp_path / "files", *arguments))]
        return pico.command(lambda port: [*command, "--port", port], until=until)

    return deploy


def read(pico, path):
    return pico.evaluate(f"open({path!r}, 'rb').read()")


def installed(pico):
    return sorted(pico.evaluate("__import__('os').listdir('lib/ledchain')"))


def test_firmware_of_another_bytecode_gets_source_and_boot_py_blanks(boot, deploy):
    pico = boot(OLDEST, {"lib/ledchain/sum.mpy": b"old", "boot.py": b"mine = 1\n"})
    later = {"lib/ledchain/_built/_base.mpy": b"M\x07\x00\x1f"}
    result = deploy(pico, "--yes", "--blank-pin", 5, "--blank-pin", "6:0", files=later)
    assert result.returncode == 0, result.stdout
    assert "Copying source, as this firmware loads .mpy version 6" in result.stdout
    assert installed(pico) == ["__init__.py", "deployed.txt", "sum.py"]
    pico.run("from ledchain.sum import f")
    assert pico.evaluate("f(41)") == 42

    pico.run("machine.Pin(5).off(); machine.Pin(6).on()")
    assert (pico.wires.level(5), pico.wires.level(6)) == (0, 1)
    pico.soft_reset()
    assert (pico.wires.level(5), pico.wires.level(6)) == (1, 0)
    assert pico.evaluate("mine") == 1


def test_a_deploy_killed_inside_main_py_is_mended_and_the_script_starts(boot, deploy, tmp_path):
    script = tmp_path / "show.py"
    script.write_bytes(LIGHT_GPIO_9 + b"#" * 3100 + b"last line\n")
    manifest = {"lib/ledchain/deployed.txt": "\n".join(LIBRARY).encode()}
    pico = boot(NEWEST, LIBRARY | manifest | {"main.py": b"mine = 1\n"})

    def half_written():
        return pico._mcu.flash[0xA0000:].tobytes().find(b"#" * 1024) >= 0

    deploy(pico, script, "--source", "--yes", until=half_written)
    assert half_written()
    refused = deploy(pico, script, "--source")
    assert "Replace main.py" in refused.stdout
    assert read(pico, "main.py") == b"mine = 1\n"

    script.write_bytes(LIGHT_GPIO_9)
    result = deploy(pico, script, "--source", "--yes")
    assert "1 written, 0 removed, 2 unchanged" in result.stdout
    assert pico.wires.level(9) == 1
    assert installed(pico) == ["__init__.py", "deployed.txt", "sum.py"]


def test_a_pin_that_the_board_lacks_never_reaches_boot_py(boot, deploy):
    pico = boot(NEWEST, {})
    result = deploy(pico, "--blank-pin", 77)
    assert "--blank-pin 77: ValueError" in result.stdout
    assert pico.evaluate("__import__('os').listdir()") == []


def test_a_minimal_deploy_replaces_the_released_layout_on_a_full_pico_w(boot, deploy):
    old = dict(mip_writes("0.2.0"))
    log = bytes(1000 * (PICO_W_KB - flash_kb(old) - 8))
    pico = boot(firmware_images.PICO_W[-1], old | {"log": log})
    result = deploy(pico, "rainbow", "--minimal", source=source_for("micropython"))
    assert result.returncode == 0, result.stdout
    assert "machine code" not in result.stdout
    assert installed(pico) == ["__init__.py", "_built", "deployed.txt"]
    assert sorted(pico.evaluate("__import__('os').listdir('lib')")) == [
        "ledchain",
        "ledchain_boards",
    ]

    strip = StripModel(pico.wires, chips.WS2818, 60, data=2)
    pico.start("import main")
    pico.run_until(lambda: strip.frame_count > 2 or pico.finished, 5)
    assert len(set(strip.pixels)) > 30, pico.finish()


def test_the_lamp_takes_wifi_txt_along_and_serves(boot, deploy, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wifi.txt").write_text("home\npassword\n")
    pico = boot(firmware_images.PICO_W[-1], built())  # so that only the example is to be written
    result = deploy(pico, "wifi_lamp")
    assert "own files: wifi.txt" in result.stdout and result.returncode == 0, result.stdout
    pico.start("import main")
    pico.run_until(lambda: pico.radio.sent, 10)  # its name, by mDNS
    assert fetch(pico, "/json/info")[1]["name"] == "Desk"


@pytest.mark.parametrize("image", firmware_images.PICO_W)
def test_room_that_statvfs_hides_is_used(boot, deploy, image):
    """It counts each folder twice, and so gives this board less than none."""
    files = {f"lib/folder{number}/a": b"" for number in range(20)}
    files["log"] = bytes(1000 * (PICO_W_KB - flash_kb(files) - 48))
    result = deploy(boot(image, files), "--source")
    assert result.returncode == 0, result.stdout
