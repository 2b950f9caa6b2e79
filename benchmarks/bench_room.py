"""The room that programs have, beside version 0.1.0, which was the lightest"""

import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bench import CIRCUITPYTHON, MICROPYTHON, Board, Row
from mpy_cross import mpy_cross

import firmware_images
from compiled import ROOT, built
from ledchain_mocks.firmware import DeviceError

_RELEASE = "4f03716"
_HUB75 = "data=range(2, 8), clock=8, latch=9, enable=10, address=range(11, 16)"
# Each program, in which `n` is its size, and a size that no board has room for.
_PROGRAMS = {
    "A strip": ("from ledchain import Strip\nStrip(2, n).fill(1)", 32_000),
    "A rainbow on WS2812Bs": (
        "from ledchain import Strip, chips\nStrip(2, n, chip=chips.WS2812B).rainbow(1)",
        32_000,
    ),
    "A rainbow on eight lanes": (
        "from ledchain import Strip\nStrip(range(8, 16), n).rainbow(1)",
        4000,
    ),
    "Text on a HUB75 panel 32 high": (
        f"from ledchain import panels\nd = panels.hub75(4 * n, 32, gamma=2.2, {_HUB75})\n"
        "d.rainbow(0)\nd.rect(4, 9, 9, 9, 0)\nd.text('Hi', 1, 1, 255)",
        128,
    ),
}
_HALVINGS = 7


def measure() -> Iterator[Row]:
    """The release is precompiled for MicroPython, and is source on CircuitPython, as it came."""
    for label, image in (
        ("Pico", MICROPYTHON),
        ("Pico W", firmware_images.PICO_W[-1]),
        ("CircuitPython", CIRCUITPYTHON),
    ):
        runtime = image.partition("-")[0]
        then, now = Board(image, library=_released(runtime)), Board(image, library=built(runtime))
        for what, (program, too_large) in _PROGRAMS.items():
            old, new = _largest(then, program, too_large), _largest(now, program, too_large)
            measured = f"{new:,} (0.1.0: {old:,})"
            yield Row(f"{label}: {what}", measured, "95% of that", new >= 0.95 * old)


def _largest(board: Board, program: str, too_large: int) -> int:
    fits = 0
    for _ in range(_HALVINGS):
        size = (fits + too_large) // 2
        board.soft_reset()
        try:
            board.run(f"n = {size}\n{program}", timeout=60)
            fits = size
        except DeviceError as error:
            if error.kind != "MemoryError":
                raise
            too_large = size
    return fits


def _released(runtime: str) -> dict[str, bytes]:
    command = ["git", "archive", _RELEASE, "drivers", "pio", "boards"]
    archive = subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        members = [each for each in tar if each.name.endswith(".py")]
        files = {"lib/" + m.name.partition("/")[2]: tar.extractfile(m).read() for m in members}
    if runtime == "circuitpython":
        return dict(sorted(files.items()))  # pyfatfs confuses these folders in another order
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "module.py")
        for name in list(files):
            source.write_bytes(files.pop(name))
            subprocess.run([mpy_cross, "-march=armv6m", "-s", name[4:], source], check=True)
            files[name[:-2] + "mpy"] = source.with_suffix(".mpy").read_bytes()
    return files
