"""Writes a file so that it is never seen half-written."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


def write_atomically(target: Path, content: bytes, partial: Path) -> None:
    with replacing(target, partial) as file:
        file.write(content)


@contextmanager
def replacing(target: Path, partial: Path) -> Iterator[BinaryIO]:
    """Write `partial`, which is on the same drive, and rename it to `target`."""
    try:
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        with suppress(OSError):  # must not hide the first error
            partial.unlink()
