"""Flash in use on a Pico W after an install, of its 848 kB"""

import sys
from collections.abc import Iterator

from bench import Row

import firmware_images
from compiled import ROOT
from installs import flash_kb, installed_by
from ledchain_mocks.firmware import Emulator

_MOST_KB = {"package-strips.json": 380, "package.json": 680}
# statvfs counts a folder's two blocks twice.
_COUNT = """
import os
def folders(path):
    return sum(1 + folders(path + e[0] + "/") for e in os.ilistdir(path) if e[1] == 0x4000)
block, _, total, free = os.statvfs("/")[:4]
print((total - free - 2 * folders("/")) * block // 1024)
"""


def measure() -> Iterator[Row]:
    """Where there is a target, the real tool installs and the firmware counts its blocks."""
    for package, most in _MOST_KB.items():
        tool = ["mpremote", "connect", "PORT", "mip", "install", str(ROOT / package)]
        yield _row(f"`mip install {package}`", tool, most)
    tool = ["ledchain_cli", "deploy", str(ROOT / "examples/rainbow.py"), "--port", "PORT"]
    yield _row("`ledchain deploy examples/rainbow.py --minimal`", [*tool, "--minimal"], 260)
    for path in sorted(ROOT.glob("package-*.json")):
        if path.name not in _MOST_KB:
            used = flash_kb(installed_by(path.name))
            yield Row(f"`{path.name}` alone, by littlefs on the desktop", f"{used} kB")


def _row(what: str, tool: list[str], most: int) -> Row:
    if (image := firmware_images.PICO_W[-1]) in firmware_images.missing():
        raise SystemExit(f"{image}.uf2 is missing: run `make firmware`")
    pico = Emulator(firmware_images.path(image))
    result = pico.command(
        lambda port: [sys.executable, "-m", *(port if word == "PORT" else word for word in tool)]
    )
    if result.returncode:
        raise SystemExit(result.stdout)
    used = int(pico.run(_COUNT))
    return Row(what, f"{used} kB", f"{most} kB or less", used <= most)
