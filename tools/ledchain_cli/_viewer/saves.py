"""Notices when a script, or a module of its own, is saved."""

import re
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ledchain_mocks import real_sleep

_POLL_SECONDS = 0.1
# Not a parse, as a file with a mistake in it must be watched too.
_IMPORT = re.compile(r"\b(?:from|import)[ \t]+([\w., \t]+)")

_Stamp = tuple[int, int, int] | None


class Saves:
    """It goes by the files' names, so it follows an editor that puts a new file in their place."""

    def __init__(self, script: Path) -> None:
        self._script = script
        self._stamps: dict[Path, _Stamp] = {}
        self._next_look = 0.0
        self._changed = False
        self._follow(script)

    def happened(self) -> bool:
        """This is cheap enough to ask all the time."""
        if not self._changed and (now := time.perf_counter()) >= self._next_look:
            self._next_look = now + _POLL_SECONDS
            self._changed = self._look() != self._stamps
        return self._changed

    def wait(self) -> None:
        """Until there has been a save, and the editor has finished it."""
        while not self.happened():
            real_sleep(_POLL_SECONDS)
        before = None
        while (stamps := self._look()) != before or not stamps[self._script]:
            before = stamps
            real_sleep(_POLL_SECONDS)

    def _look(self) -> dict[Path, _Stamp]:
        return {path: _stamp(path) for path in self._stamps}

    def _follow(self, path: Path) -> None:
        if path not in self._stamps:
            self._stamps[path] = _stamp(path)
            with suppress(OSError):
                for module in self._imported(path.read_text("utf-8", "replace")):
                    self._follow(module)

    def _imported(self, source: str) -> Iterator[Path]:
        """With those that are missing, which the user may be about to write."""
        for name in set(re.findall(r"\w+", " ".join(_IMPORT.findall(source)))):
            for folder in self._script.parent, self._script.parent / "lib":
                yield folder / f"{name}.py"
                if not name.startswith("ledchain"):
                    yield from (folder / name).rglob("*.py")


def _stamp(path: Path) -> _Stamp:
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_mtime_ns, found.st_size, found.st_ino
