"""The wheel carries what deploy installs."""

import os
import subprocess
import sys
import zipfile
from importlib.util import find_spec

from compiled import ROOT

DEPLOY = """
import sys, ledchain_cli.main
sys.modules["mpy_cross"] = None
print(ledchain_cli.__file__)
sys.exit(ledchain_cli.main.main(["deploy", "rainbow", "--path", "."]))
"""


def contents(root):
    return {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def test_a_wheel_deploys_an_example_with_no_compiler(tmp_path):
    build = [sys.executable, "-m", "pip", "wheel", "--no-deps", "-q", "-w", tmp_path, ROOT]
    build += ["--no-build-isolation"] * bool(find_spec("hatchling"))  # or pip fetches it
    subprocess.run(build, check=True, timeout=300)
    (wheel,) = tmp_path.glob("*.whl")
    site, drive = tmp_path / "site", tmp_path / "CIRCUITPY"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    assert contents(site / "ledchain_cli/prebuilt") == contents(ROOT / "prebuilt")

    drive.mkdir()
    (drive / "boot_out.txt").write_text("Adafruit CircuitPython 10.1.4")
    printed = subprocess.check_output(
        [sys.executable, "-c", DEPLOY],
        cwd=drive,
        env=os.environ | {"PYTHONPATH": str(site)},
        text=True,
    )
    assert printed.startswith(str(site))
    (drive / "lib/ledchain/deployed.txt").unlink()
    assert contents(drive / "lib") == contents(ROOT / "prebuilt/circuitpython")
    assert (drive / "code.py").read_bytes() == (ROOT / "examples/rainbow.py").read_bytes()
