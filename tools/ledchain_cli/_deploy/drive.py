"""A CIRCUITPY drive that this computer has mounted."""

import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ledchain_cli._atomic import write_atomically
from ledchain_cli._deploy.install import PARTIAL, Stored
from ledchain_cli.errors import CommandError

_FAT_SECTOR = 512


class Drive:
    """The `Storage` of a CircuitPython board."""

    def __init__(self, root: Path) -> None:
        if not root.is_dir():
            raise CommandError(f"--path {root} is not a folder: give the mounted CIRCUITPY drive")
        if (root / "INFO_UF2.TXT").exists():
            raise CommandError(f"{root} is a board's bootloader: copy firmware onto it first")
        self.name = str(root)
        self._root = root

    def survey(self, paths: Iterable[str]) -> dict[str, Stored]:
        contents = {path: self.read(path) for path in paths}
        return {path: Stored.of(data) for path, data in contents.items() if data is not None}

    def sizes(self, folder: str) -> dict[str, int]:
        files = (path for path in (self._root / folder).rglob("*") if path.is_file())
        return {path.relative_to(self._root).as_posix(): path.stat().st_size for path in files}

    def exists(self, path: str) -> bool:
        return (self._root / path).exists()

    def read(self, path: str) -> bytes | None:
        try:
            return (self._root / path).read_bytes()
        except FileNotFoundError:
            return None

    def write(self, path: str, content: bytes) -> None:
        partial, final = self._root / PARTIAL, self._root / path
        partial.parent.mkdir(parents=True, exist_ok=True)
        final.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(final, content, partial)
        self._flush_folder(final.parent)

    def remove(self, path: str) -> None:
        file = self._root / path
        file.unlink()
        self._flush_folder(file.parent)
        with suppress(OSError):
            for folder in Path(path).parents[:-1]:
                (self._root / folder).rmdir()

    def space(self) -> tuple[int, int]:
        block = os.statvfs(self._root).f_frsize if hasattr(os, "statvfs") else _FAT_SECTOR
        return shutil.disk_usage(self._root).free, block

    @staticmethod
    def _flush_folder(folder: Path) -> None:
        """Boards get unplugged without ejecting. Windows can't open a folder, and needn't."""
        with suppress(OSError):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
