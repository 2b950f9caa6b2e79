"""Flash in use on a Pico W after an install, of its 848 kB"""

import sys
from collections.abc import Iterator

from bench import Row

import firmware_images
from compiled import ROOT
from ledchain_mocks.firmware import Emulator

# statvfs counts a folder's two blocks twice.
_COUNT = """
import os
def count(path):
    folders = files = 0
    for entry in os.ilistdir(path):
        inside = count(path + entry[0] + "/") if entry[1] == 0x4000 else (-1, 1)
        folders, files = folders + inside[0] + 1, files + inside[1]
    return folders, files
folders, files = count("/")
block, _, total, free = os.statvfs("/")[:4]
print((total - free - 2 * folders) * block // 1024, files)
"""


def measure() -> Iterator[Row]:
    """The real tools install prebuilt/, and the firmware counts its blocks."""
    what = "`mip install package.json`"
    used, files = _install("mpremote", "connect", "PORT", "mip", "install", f"{ROOT}/package.json")
    yield Row(what, f"{used} kB", "500 kB or less", used <= 500)
    yield Row(f"{what}, files", str(files), "60 or fewer", files <= 60)
    what = "`ledchain deploy rainbow --minimal`"
    used, files = _install("ledchain_cli", "deploy", "rainbow", "--minimal", "--port", "PORT")
    yield Row(what, f"{used} kB", "260 kB or less", used <= 260)
    yield Row(f"{what}, files", str(files))


def _install(*tool: str) -> tuple[int, int]:
    """The kB in use afterwards, and the number of files."""
    if (image := firmware_images.PICO_W[-1]) in firmware_images.missing():
        raise SystemExit(f"{image}.uf2 is missing: run `make firmware`")
    pico = Emulator(firmware_images.path(image))
    result = pico.command(
        lambda port: [sys.executable, "-m", *(port if word == "PORT" else word for word in tool)]
    )
    if result.returncode:
        raise SystemExit(result.stdout)
    used, files = map(int, pico.run(_COUNT).split())
    return used, files
