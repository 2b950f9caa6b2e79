"""Makes the file systems that firmware finds in its flash."""

import errno
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from types import ModuleType

from littlefs import LittleFS, LittleFSError, UserContext

_DEVICE_PACKAGES = ("ledchain", "ledchain_pio", "ledchain_boards")
_BLOCK = 4096


class _TooMuch(ValueError):
    def __init__(self, size: int, files: Mapping[str, bytes]) -> None:
        super().__init__(
            f"{len(files)} files of {sum(map(len, files.values())):,} bytes do not fit this board's"
            f" {size:,}, which it hands out in whole blocks: use fewer or smaller files"
        )


def library_files() -> dict[str, bytes]:
    """The source and fonts of the three device packages, by their paths on a board.

    A board whose flash is too small for them all gets the precompiled library in their place.
    """
    files = {}
    for package in _DEVICE_PACKAGES:
        spec = find_spec(package)
        assert spec and spec.origin
        root = Path(spec.origin).parent
        for path in sorted([*root.rglob("*.py"), *root.rglob("*.ledfont"), *root.rglob("*.html")]):
            files[f"lib/{package}/{path.relative_to(root).as_posix()}"] = path.read_bytes()
    return files


def littlefs(size: int, files: Mapping[str, bytes]) -> bytearray:
    """MicroPython's file system of `size` bytes, holding `files`."""
    return _fitted(_littlefs, size, files, "micropython")


def fat(size: int, files: Mapping[str, bytes]) -> bytearray:
    """A CIRCUITPY drive of `size` bytes, holding `files`."""
    return _fitted(_fat, size, files, "circuitpython")


def _fitted(
    file_system: Callable[[int, Mapping[str, bytes]], bytearray],
    size: int,
    files: Mapping[str, bytes],
    runtime: str,
) -> bytearray:
    try:
        return file_system(size, files)
    except _TooMuch:
        source = library_files()
        if not source.items() <= files.items():  # a library that was changed is never swapped
            raise
    own = {path: content for path, content in files.items() if path not in source}
    return file_system(size, _precompiled(runtime) | own)


def _precompiled(runtime: str) -> dict[str, bytes]:
    packages = Path(__file__).parents[2]
    in_a_wheel = packages / "ledchain_cli" / "prebuilt"
    folder = (in_a_wheel if in_a_wheel.is_dir() else packages.parent / "prebuilt") / runtime
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {f"lib/{path.relative_to(folder).as_posix()}": path.read_bytes() for path in paths}


def _littlefs(size: int, files: Mapping[str, bytes]) -> bytearray:
    context = UserContext(buffsize=size)
    disk = LittleFS(context=context, block_size=_BLOCK, block_count=size // _BLOCK, prog_size=256)
    try:
        for name, content in files.items():
            disk.makedirs(str(PurePosixPath("/", name).parent), exist_ok=True)
            with disk.open(name, "wb") as file:
                file.write(content)
    except LittleFSError as error:
        if error.code != LittleFSError.Error.LFS_ERR_NOSPC:
            raise
        raise _TooMuch(size, files) from None
    return context.buffer


def _fat(size: int, files: Mapping[str, bytes]) -> bytearray:
    with warnings.catch_warnings(), tempfile.TemporaryDirectory() as folder:
        warnings.simplefilter("ignore")  # pyfatfs warns about its own dependencies
        _import_pyfilesystem()
        from pyfatfs import PyFATException
        from pyfatfs.PyFat import PyFat
        from pyfatfs.PyFatFS import PyFatFS

        image = Path(folder, "circuitpy")
        image.write_bytes(bytes(size))
        formatter = PyFat()
        formatter.mkfs(str(image), PyFat.FAT_TYPE_FAT12, size=size, label="CIRCUITPY")
        formatter.close()
        try:
            with PyFatFS(str(image)) as disk:
                for name, content in files.items():
                    disk.makedirs(str(PurePosixPath("/", name).parent), recreate=True)
                    disk.writebytes(name, content)
        except PyFATException as error:
            if error.errno != errno.ENOSPC:
                raise
            raise _TooMuch(size, files) from None
        drive = image.read_bytes()
    if any(drive[size:]):  # pyfatfs may write past the end
        raise _TooMuch(size, files)
    return bytearray(drive[:size])


def _import_pyfilesystem() -> None:
    """pyfatfs builds on `fs`, which imports `pkg_resources`, which setuptools has dropped.

    It uses two functions, and only to find plugins. Lend it those for the length of its import.
    """
    stand_in = ModuleType("pkg_resources")
    vars(stand_in).update(declare_namespace=lambda name: None, iter_entry_points=_entry_points)
    sys.modules.setdefault("pkg_resources", stand_in)
    try:
        import_module("fs")
    finally:
        if sys.modules["pkg_resources"] is stand_in:
            del sys.modules["pkg_resources"]


def _entry_points(group: str, name: str | None = None) -> Iterator[metadata.EntryPoint]:
    return (each for each in metadata.entry_points(group=group) if name in (None, each.name))
