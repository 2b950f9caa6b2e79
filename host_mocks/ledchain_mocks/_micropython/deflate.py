"""`deflate`, which on the rp2 port only decompresses."""

import errno
import io
import zlib
from types import ModuleType
from typing import BinaryIO

from ledchain_mocks._stand_in import as_buffer, module, os_error

AUTO, RAW, ZLIB, GZIP = range(4)
_WINDOWS = {AUTO: 47, RAW: -15, ZLIB: 15, GZIP: 31}  # how zlib is told the format


class DeflateIO(io.RawIOBase):
    _owned: BinaryIO | None = None

    def __init__(
        self, stream: BinaryIO, format: int = AUTO, wbits: int = 0, close: bool = False, /
    ) -> None:
        if format not in _WINDOWS:
            raise ValueError("format")
        if wbits and not 5 <= wbits <= 15:
            raise ValueError("wbits")
        self._stream, self._owned = stream, stream if close else None
        self._inflater = zlib.decompressobj(_WINDOWS[format])
        self._ready = bytearray()

    def readinto(self, buffer: object, count: int | None = None, /) -> int:
        room = as_buffer(buffer, writable=True).cast("B")[:count]
        if self.closed:
            raise os_error(errno.EINVAL)
        while len(self._ready) < len(room) and not self._inflater.eof:
            # A byte at a time, as other data may follow in the stream.
            if not (byte := self._stream.read(1)):
                raise EOFError
            try:
                self._ready += self._inflater.decompress(byte)
            except zlib.error:
                raise os_error(errno.EINVAL) from None
        size = min(len(room), len(self._ready))
        room[:size] = self._ready[:size]
        del self._ready[:size]
        return size

    def close(self) -> None:
        super().close()
        if self._owned:
            self._owned.close()

    def __del__(self) -> None:
        """A board closes nothing when this is collected."""


def deflate_module() -> ModuleType:
    return module("deflate", DeflateIO=DeflateIO, AUTO=AUTO, RAW=RAW, ZLIB=ZLIB, GZIP=GZIP)
