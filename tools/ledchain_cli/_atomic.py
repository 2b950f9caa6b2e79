"""Writes a file so that it is never seen half-written."""

import os
from contextlib import suppress
from pathlib import Path


def write_atomically(target: Path, content: bytes, partial: Path) -> None:
    """Write `partial`, which is on the same drive, and rename it to `target`."""
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        with suppress(OSError):  # must not hide the first error
            partial.unlink()
