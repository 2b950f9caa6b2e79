"""`ledchain deploy` to release firmware, through the real mpremote.

The emulator takes about a second for each kB, so two modules mostly stand in for the library.
"""

import sys

import pytest

import firmware_images
from compiled import ROOT
from installs import OLD_INSTALL, PICO_W_KB, flash_kb
from ledchain import chips
from ledchain_mocks.models import StripModel

pytestmark = pytest.mark.firmware

OLDEST, NEWEST = firmware_images.MICROPYTHON
LIBRARY = {
    "lib/ledchain/__init__.py": b"",
    "lib/ledchain/sum_viper.py": b"@micropython.viper\ndef f(x: int) -> int:\n return x + 1\n",
}
COMMAND = f"""
import sys, ledchain_cli.main, ledchain_mocks.firmware
ledchain_mocks.firmware.library_files = lambda: {LIBRARY!r}
sys.exit(ledchain_cli.main.main(["deploy", *sys.argv[1:]]))
"""
LIGHT_GPIO_9 = b"import machine\nmachine.Pin(9, machine.Pin.OUT, value=1)\n"


def deploy(pico, *arguments, until=None):
    command = [sys.executable, "-c", COMMAND, *map(str, arguments), "--port"]
    return pico.command(lambda port: [*command, port], until=until)


def read(pico, path):
    return pico.evaluate(f"open({path!r}, 'rb').read()")


def installed(pico):
    return sorted(pico.evaluate("__import__('os').listdir('lib/ledchain')"))


def test_precompiled_modules_replace_source_and_boot_py_blanks(boot):
    pico = boot(OLDEST, {"lib/ledchain/sum_viper.py": b"f = None", "boot.py": b"mine = 1\n"})
    result = deploy(pico, "--yes", "--blank-pin", 5, "--blank-pin", "6:0")
    assert result.returncode == 0, result.stdout
    assert installed(pico) == ["__init__.mpy", "deployed.txt", "sum_viper.mpy"]
    pico.run("from ledchain.sum_viper import f")
    assert pico.evaluate("f(41)") == 42

    pico.run("machine.Pin(5).off(); machine.Pin(6).on()")
    assert (pico.wires.level(5), pico.wires.level(6)) == (0, 1)
    pico.soft_reset()
    assert (pico.wires.level(5), pico.wires.level(6)) == (1, 0)
    assert pico.evaluate("mine") == 1


def test_a_deploy_killed_inside_main_py_is_mended_and_the_script_starts(boot, tmp_path):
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
    assert installed(pico) == ["__init__.py", "deployed.txt", "sum_viper.py"]


def test_a_pin_that_the_board_lacks_never_reaches_boot_py(boot):
    pico = boot(NEWEST, {})
    result = deploy(pico, "--blank-pin", 77)
    assert "--blank-pin 77: ValueError" in result.stdout
    assert pico.evaluate("__import__('os').listdir()") == []


def test_a_minimal_deploy_replaces_the_released_layout_on_a_full_pico_w(boot):
    log = bytes(1000 * (PICO_W_KB - flash_kb(OLD_INSTALL) - 8))
    pico = boot(firmware_images.PICO_W[-1], OLD_INSTALL | {"log": log})
    command = [sys.executable, "-m", "ledchain_cli", "deploy", str(ROOT / "examples/rainbow.py")]
    result = pico.command(lambda port: [*command, "--minimal", "--port", port])
    assert result.returncode == 0, result.stdout
    assert not [name for name in installed(pico) if name.endswith(".py") or name == "_scan"]

    strip = StripModel(pico.wires, chips.WS2818, 60, data=2)
    pico.start("import main")
    pico.run_until(lambda: strip.frame_count > 2 or pico.finished, 5)
    assert len(set(strip.pixels)) > 30, pico.finish()


@pytest.mark.parametrize("image", firmware_images.PICO_W)
def test_room_that_statvfs_hides_is_used(boot, image):
    """It counts each folder twice, and so gives this board less than none."""
    files = {f"lib/folder{number}/a": b"" for number in range(20)}
    files["log"] = bytes(1000 * (PICO_W_KB - flash_kb(files) - 48))
    result = deploy(boot(image, files), "--source")
    assert result.returncode == 0, result.stdout
