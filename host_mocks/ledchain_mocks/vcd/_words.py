"""Splits a VCD file into words, a block at a time.

pyvcd's reader is not used: it is too slow for a long capture, and refuses what sigrok writes.
"""

import codecs
import io
import os
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from operator import length_hint

from ledchain_mocks.vcd._source import VcdError

_BLOCK_BYTES = 1 << 18
_MOST_SECTION = 1 << 20  # characters


def encoding_of(start: bytes) -> str:
    """Windows PowerShell writes redirected output as UTF-16."""
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[1:8:2] == bytes(4) or start[:8:2] == bytes(4):  # with no byte-order mark
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig"


class Words:
    """The words of an open file. `on_block(bytes_read)` is called as reading goes on."""

    def __init__(self, file: io.BufferedReader, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)
        self.on_block: Callable[[int], None] | None = None
        self._file = file
        self._text = ""
        self._lines_before = 0
        self._block: list[str] = []
        self._unread: Iterator[str] = iter(self._block)
        self._words = chain.from_iterable(self._blocks())

    def __iter__(self) -> Iterator[str]:
        return self._words

    def ahead(self) -> list[str]:
        """The words that are in memory and not yet read."""
        return self._block[len(self._block) - length_hint(self._unread) :]

    def until_end(self, keyword: str) -> list[str]:
        """The rest of the section that `keyword` opened."""
        section, length = [], 0
        for word in self._words:
            if word == "$end":
                return section
            section.append(word)
            if (length := length + len(word) + 1) > _MOST_SECTION:
                break
        raise self.error(f"{keyword[:20]} has no $end: the file is cut short or damaged")

    def error(self, problem: str) -> VcdError:
        """An error that names the line of the word last read."""
        read = len(self._block) - length_hint(self._unread)
        ends = [word.end() for word in islice(re.finditer(r"\S+", self._text), read)]
        line = self._lines_before + self._text.count("\n", 0, ends[-1] if ends else 0) + 1
        return VcdError(f"{self.path}, line {line}: {problem}")

    def _blocks(self) -> Iterator[Iterator[str]]:
        data = self._file.read(_BLOCK_BYTES)
        decoder = io.IncrementalNewlineDecoder(
            codecs.getincrementaldecoder(encoding_of(data))("replace"), True
        )
        bytes_read, unfinished = 0, ""
        while data:
            bytes_read += len(data)
            following = self._file.read(_BLOCK_BYTES)
            self._lines_before += self._text.count("\n")
            self._text = unfinished + decoder.decode(data, not following)
            self._block = self._text.split()
            unfinished = ""
            if following and self._block and not self._text[-1].isspace():
                unfinished = self._block.pop()[:_BLOCK_BYTES]
            self._unread = iter(self._block)
            yield self._unread
            if self.on_block:
                self.on_block(bytes_read)
            data = following
