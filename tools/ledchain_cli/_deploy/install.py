"""Brings a board's files up to date, in an order that survives interruption at any step."""

import errno
import hashlib
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath
from typing import NamedTuple, Protocol

from ledchain_cli._build.prebuilt import ENTRANCES, UNFINISHED
from ledchain_cli._deploy.released import RELEASED
from ledchain_cli.errors import CommandError

# Lists what deploy has put in lib/, so that a later version can tell its own files from the user's.
MANIFEST = "lib/ledchain/deployed.txt"
# Each file is written here and then renamed, so none is ever seen half-written.
PARTIAL = "lib/ledchain/deploy.part"
_PACKAGES = ("lib/ledchain", "lib/ledchain_pio", "lib/ledchain_boards")
_BUILT = "lib/ledchain/_built/"
_FOLDER_BLOCKS = 2  # in littlefs


class TooFull(CommandError):
    """Nothing has been changed. The message gives the figures, and no advice."""


class Stored(NamedTuple):
    size: int
    sha256: str

    @classmethod
    def of(cls, content: bytes) -> "Stored":
        return cls(len(content), hashlib.sha256(content).hexdigest())


class Storage(Protocol):
    """A board's file system. Paths are relative, with slashes. Failures are OSError."""

    name: str

    def survey(self, paths: Iterable[str]) -> dict[str, Stored]:
        """Those of `paths` that exist."""
        ...

    def sizes(self, folder: str) -> dict[str, int]:
        """The size of every file in `folder` and below it, if there is such a folder."""
        ...

    def exists(self, path: str) -> bool:
        """Whether there is such a file or folder."""
        ...

    def read(self, path: str) -> bytes | None:
        """The content, or None if there is no such file."""
        ...

    def write(self, path: str, content: bytes) -> None:
        """Write to PARTIAL and rename it, making folders as needed."""
        ...

    def remove(self, path: str) -> None:
        """Remove a file, and the folders that this leaves empty."""
        ...

    def space(self) -> tuple[int, int]:
        """Free bytes, and the block size."""
        ...


def install(
    storage: Storage,
    library: Mapping[str, bytes],
    program: Mapping[str, bytes],
    spare: Iterable[str] = (),
) -> None:
    """Remove the files that `library` supersedes, write what differs of it, then `program`.

    `spare` names files that are ledchain's too, and go unless `library` has them.
    """
    sizes = {path: size for folder in _PACKAGES for path, size in storage.sizes(folder).items()}
    record = storage.read(MANIFEST) or b""
    # mip records nothing, and another version's build may have had other files.
    built = (path for path in sizes if path.startswith(_BUILT) and path.endswith(".mpy"))
    known = (*library, *spare, *RELEASED, *built, *_recorded(record))
    ours = {twin for path in known for twin in _twins(path)}
    stale = sorted((sizes.keys() & ours) - library.keys())
    alike = [path for path, data in library.items() if sizes.get(path) == len(data)]
    stored = storage.survey([*alike, *program])
    sizes |= {path: found.size for path, found in stored.items()}
    modules, programs = _changed(library, stored), _changed(program, stored)
    manifest = {} if record == _manifest(library) else {MANIFEST: _manifest(library)}

    # While the library changes, importing it says to install again.
    entrances = [
        path
        for path in (f"lib/{each}" for each in ENTRANCES)
        if (modules or stale) and (path in library or not sizes.keys().isdisjoint(_twins(path)))
    ]
    modules |= {path: library[path] for path in entrances if path in library}
    _check_space(storage, manifest | modules | programs, [*stale, PARTIAL], sizes)
    # Removing comes first, as a board may have no room for two layouts. Once the old record's
    # files are gone, the new record can take its place.
    changes = dict.fromkeys(stale) | modules
    steps = [
        *((path, content) for path, content in changes.items() if path not in entrances),
        *((path, library.get(path)) for path in reversed(entrances)),
        *programs.items(),
    ]
    try:
        if PARTIAL in sizes:
            storage.remove(PARTIAL)
        for path in entrances:
            _mark_unfinished(storage, path, sizes.get(path, 0) > 0)
        for number, (path, content) in enumerate(steps, 1):
            verb = "remove" if content is None else "write"
            print(f"[{number}/{len(steps)}] {verb} {path}", flush=True)
            if content is None:
                storage.remove(path)
                continue
            if manifest:
                storage.write(*manifest.popitem())
            storage.write(path, content)
        if manifest:
            storage.write(*manifest.popitem())
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise CommandError(f"{storage.name} is full: make room, and deploy again") from None
        if error.errno in (errno.EROFS, errno.EACCES, errno.EPERM):
            raise CommandError(
                f"{storage.name} is read-only. Check that boot.py does not remount it and that "
                "you may write to it, then unplug the board and plug it in again."
            ) from None
        raise
    written = len(modules) + len(programs)
    unchanged = len(library) + len(program) - written
    print(f"{storage.name}: {written} written, {len(stale)} removed, {unchanged} unchanged")


def _mark_unfinished(storage: Storage, path: str, takes_room: bool) -> None:
    try:
        storage.write(path, UNFINISHED)
    except OSError as error:
        if error.errno != errno.ENOSPC or not takes_room:
            raise
        storage.remove(path)  # a drive that is quite full has no room for both
        storage.write(path, UNFINISHED)


def _recorded(record: bytes) -> set[str]:
    """The manifest's modules and fonts. A damaged one must not point deploy at any other file."""
    return {
        path.as_posix()
        for path in map(PurePosixPath, record.decode(errors="replace").splitlines())
        if "/".join(path.parts[:2]) in _PACKAGES
        and path.suffix in (".py", ".mpy", ".ledfont")
        and all(part.isidentifier() for part in path.with_suffix("").parts)
    }


def _manifest(paths: Iterable[str]) -> bytes:
    return "".join(f"{path}\n" for path in sorted(paths)).encode()


def _twins(path: str) -> list[str]:
    """A .py wins the import over a .mpy, and either would linger beside the other."""
    stem, _, suffix = path.rpartition(".")
    return [f"{stem}.py", f"{stem}.mpy"] if suffix in ("py", "mpy") else [path]


def _changed(files: Mapping[str, bytes], stored: Mapping[str, Stored]) -> dict[str, bytes]:
    return {path: data for path, data in files.items() if stored.get(path) != Stored.of(data)}


def _check_space(
    storage: Storage, changed: Mapping[str, bytes], removed: Iterable[str], sizes: Mapping[str, int]
) -> None:
    if not changed:
        return
    free, block = storage.space()

    def blocks(size: int) -> int:
        return -(-size // block)

    def held(path: str) -> int:
        """littlefs keeps a small file in its folder's blocks, so removing it frees none."""
        size = sizes.get(path, 0)
        return blocks(size) if size > block // 8 else 0

    after = {path: blocks(len(content)) for path, content in changed.items()}
    growth = sum(max(0, count - held(path)) for path, count in after.items())
    new_folders = _folders(changed) - _folders(sizes)
    # While a file is replaced, its old and new content both take room.
    overlap = max(count if path in sizes else 1 for path, count in after.items())
    freed = sum(map(held, removed))
    needed = (growth + _FOLDER_BLOCKS * len(new_folders) + overlap - freed) * block
    if needed > free:
        raise TooFull(
            f"{storage.name} is too full: this needs {-(-needed // 1000)} kB and "
            f"{free // 1000} kB is free."
        )


def _folders(paths: Iterable[str]) -> set[PurePosixPath]:
    return {folder for path in paths for folder in PurePosixPath(path).parents[:-1]}
