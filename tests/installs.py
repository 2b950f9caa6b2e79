"""What an install puts on a board, the flash that it takes, and whether it is enough."""

import functools
import io
import json
import subprocess
import sys
import tarfile
from contextlib import suppress
from itertools import count
from pathlib import PurePosixPath

from littlefs import LittleFS

from compiled import ROOT, built
from ledchain_cli._build.prebuilt import for_mip
from ledchain_cli._deploy.released import RELEASED
from ledchain_mocks import VirtualBoard

BLOCK_KB = 4
PICO_W_KB = 848
RELEASES = {"0.1.0": "4f03716", "0.2.0": "b0964d4"}
_HOMES = {"ledchain": "drivers", "ledchain_pio": "pio", "ledchain_boards": "boards"}


@functools.cache
def repository(version=None):
    """The files that mip reads, by their paths in the repository. None is today's source, built."""
    if version is None:
        files = {path.removeprefix("lib/"): content for path, content in built().items()}
        return {f"prebuilt/micropython/{path}": files[path] for path in files} | for_mip(files)
    wanted = [*_HOMES.values(), "package*.json", *["tools/mip"] * (version != "0.1.0")]
    try:
        command = ["git", "archive", RELEASES[version], *wanted]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return _stand_in(version)
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        return {each.name: tar.extractfile(each).read() for each in tar if each.isfile()}


def _stand_in(version):
    """Where there is no history: a release's names, which take about as much flash."""
    paths = [path.removeprefix("lib/") for path in RELEASED]
    urls = [(path, f"{_HOMES[path.split('/')[0]]}/{path}") for path in paths]
    code = f"__version__ = {version!r}".encode()
    files = {url: code.ljust(0 if number % 2 else 3000) for number, (_, url) in enumerate(urls)}
    return files | {"package.json": json.dumps({"urls": urls}).encode()}


def mip_writes(version=None, package="package.json"):
    """Each path on the board with its content, in mip's order."""
    files = repository(version)
    return [(f"lib/{path}", files[url]) for path, url in json.loads(files[package])["urls"]]


def released_source(version):
    """All that a release's `deploy` could choose from, by path on the board."""
    return {
        f"lib/{path.partition('/')[2]}": content
        for path, content in repository(version).items()
        if path.startswith(tuple(_HOMES.values())) and path.endswith((".py", ".ledfont"))
    }


def put(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)


def pico_w_disk(files):
    disk = LittleFS(
        block_size=BLOCK_KB * 1024,
        block_count=PICO_W_KB // BLOCK_KB,
        read_size=32,
        prog_size=256,
        cache_size=1024,  # as MicroPython has it, which decides what is kept in a folder's blocks
    )
    for path, content in files.items():
        write(disk, path, content)
    return disk


def write(disk, path, content):
    disk.makedirs(str(PurePosixPath("/", path).parent), exist_ok=True)
    with disk.open(path, "wb", buffering=0) as file:
        file.write(content)
    disk.setattr(path, 1, bytes(8))  # MicroPython's time stamp


def flash_kb(files):
    """How much of a Pico W's file system `files` take."""
    return pico_w_disk(files).used_block_count * BLOCK_KB


class _Enough(BaseException):
    pass


def loaded_by(source, runtime="micropython", folder=ROOT / "examples"):
    """The modules and the names of `late` that `source` loads on the mocks, by its third frame."""

    def unload():
        names = [name for name in sys.modules if name.partition(".")[0] in _HOMES]
        return {name: sys.modules.pop(name) for name in names}

    def stop_at_the_third_frame(frame, _event, _argument):
        name = frame.f_code.co_name
        # The mocks run PIO word by word, which is too slow to hold a scanned picture.
        if name == "hold" or (name in ("show", "show_async") and next(shows) == 2):
            raise _Enough

    shows, tracer, before = count(), sys.gettrace(), unload()
    try:
        with suppress(_Enough), VirtualBoard("pico", runtime):
            sys.settrace(stop_at_the_third_frame)
            exec(source, {"__name__": "__main__", "__file__": str(folder / "main.py")})
    finally:
        sys.settrace(tracer)
        loaded = unload()
        sys.modules.update(before)
    late = {name for name, module in vars(loaded["ledchain"]._late).items() if module}
    return {name for name in loaded if getattr(loaded[name], "__file__", None)}, late
