"""The computer's standard input, as a board's console."""

import codecs
import os
import select
import sys
import time
from contextlib import suppress
from typing import TextIO

from ledchain_mocks._links.polling import STEP_SECONDS, Pollable
from ledchain_mocks._stand_in import Patches, as_buffer

_CHUNK = 4096


class _Bytes(Pollable):
    """It reads no further than it is asked to, so `select` sees all that is left."""

    def __init__(self, descriptor: int) -> None:
        self.is_awaited = False
        self._descriptor = descriptor
        self._held = bytearray()
        self._ended = False

    def fileno(self) -> int:
        return self._descriptor

    def waiting(self) -> int:
        self._fetch(_CHUNK - len(self._held))
        return len(self._held)

    def read(self, count: int = -1) -> bytes:
        """The board's time passes while this waits."""
        size = sys.maxsize if count < 0 else count
        try:
            while len(self._held) < size and not self._ended:
                if not self._fetch(min(_CHUNK, size - len(self._held)), STEP_SECONDS):
                    self.is_awaited = True
                    time.sleep(STEP_SECONDS)
        finally:
            self.is_awaited = False
        data, self._held = bytes(self._held[:size]), self._held[size:]
        return data

    def readinto(self, buffer: bytearray, count: int | None = None) -> int:
        room = as_buffer(buffer, writable=True).cast("B")[:count]
        data = self.read(len(room))
        room[: len(data)] = data
        return len(data)

    def readline(self) -> bytes:
        line = bytearray()
        while not line.endswith(b"\n") and (byte := self.read(1)):
            line += byte
        return bytes(line)

    def _has_data(self) -> bool:
        return bool(self._held) or self._fetch(1)

    def _await_data(self, seconds: float) -> None:
        self._fetch(1, seconds)

    def _fetch(self, most: int, seconds: float = 0) -> bool:
        if self._ended or most <= 0 or not select.select([self._descriptor], [], [], seconds)[0]:
            return False
        data = os.read(self._descriptor, most)
        self._held += data
        self._ended = not data
        return bool(data)


class Stdin(Pollable):
    """In place of `sys.stdin`, whose buffer hides from `poll` what it has read ahead."""

    def __init__(self, file: TextIO) -> None:
        self._file = file
        self.buffer = _Bytes(file.fileno())
        self._decode = codecs.getincrementaldecoder("utf-8")("replace").decode

    def __getattr__(self, name: str) -> object:
        return getattr(self._file, name)

    def __iter__(self) -> object:
        return iter(self.readline, "")

    def read(self, count: int = -1) -> str:
        if count < 0:
            return self._decode(self.buffer.read())
        text = ""
        while len(text) < count and (data := self.buffer.read(count - len(text))):
            text += self._decode(data)
        return text

    def readline(self) -> str:
        return self._decode(self.buffer.readline())

    def _has_data(self) -> bool:
        return self.buffer._has_data()

    def _await_data(self, seconds: float) -> None:
        self.buffer._await_data(seconds)


def take_stdin(patches: Patches) -> None:
    """Unless it is no real file, or `select` cannot watch it, as on Windows."""
    if sys.stdin and sys.platform != "win32":
        with suppress(OSError, ValueError):
            patches.attributes(sys, stdin=Stdin(sys.stdin))


def bytes_waiting() -> int:
    return sys.stdin.buffer.waiting() if isinstance(sys.stdin, Stdin) else 0


def is_awaited() -> bool:
    """Whether the program has stopped for something to be typed."""
    return isinstance(sys.stdin, Stdin) and sys.stdin.buffer.is_awaited
