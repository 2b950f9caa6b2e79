"""Reads the files that `ledchain convert` writes. docs/file-formats.md specifies them."""

import struct
from binascii import crc32

try:
    import _thread
except ImportError:
    _thread = None

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing_extensions import Self

    from ledchain._media._types import File, Source

MAGIC = b"\x89LED"
VERSION = 1
IMAGE, FONT, SHOW, MAP = 1, 2, 3, 4
HEADER = "<4sHHII"  # magic, version, kind, size of the file, CRC-32 of what follows
HEADER_SIZE = 16
MOST_BYTES = 1 << 24
MOST_SHOW_BYTES = (1 << 30) - 1  # so that an offset is a small int
_KINDS = {IMAGE: "an image", FONT: "a font", SHOW: "a show", MAP: "a map"}

_lock = _thread and getattr(_thread, "RLock", _thread.allocate_lock)()
_caller = _thread.get_ident if _thread else int
_holder = None


class Container:
    """An open file whose checksum is right. A subclass supplies `_read_contents`."""

    def __init__(self, source: "Source", kind: int) -> None:
        self._is_borrowed = hasattr(source, "readinto")
        if not (self._is_borrowed or isinstance(source, str) or hasattr(source, "__fspath__")):
            raise TypeError(f"source is {type(source).__name__}: use a path or a binary file")
        self._name = "the file" if self._is_borrowed else str(source)
        try:
            file: "File" = source if self._is_borrowed else open(source, "rb")  # pyright: ignore  # noqa: SIM115
        except OSError as error:  # a board's own message does not name the file
            raise OSError(error.errno, f"cannot open {self._name}")
        self._file: "File | None" = file
        try:
            self._verify(file, kind)
            self._read_contents()
        except BaseException:
            self.deinit()
            raise

    def deinit(self) -> None:
        """Close the file, unless the caller opened it. A second call does nothing."""
        file, self._file = self._file, None
        if file and not self._is_borrowed:
            file.close()

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.deinit()

    def _read_contents(self) -> None:
        raise NotImplementedError

    def _load(self, offset: int, buffer: bytearray, needed: int) -> bytearray:
        """Fill at least `needed` bytes of `buffer`. Reading exactly so many would allocate."""
        file = self._file
        if file is None:
            raise ValueError(f"{self._name} is closed by deinit(): open it again")
        self._expect(offset, needed)
        taken = take_turn()
        try:
            interrupted_at = None if taken else file.seek(0, 1)
            file.seek(offset)
            count = file.readinto(buffer)
            if interrupted_at is not None:
                file.seek(interrupted_at)
        finally:
            give_turn(taken)
        if count < needed:
            raise self._damaged("it has shrunk since it was opened")
        return buffer

    def _unpack(self, layout: str, offset: int) -> "tuple[int, ...]":
        buffer = bytearray(struct.calcsize(layout))
        self._load(offset, buffer, len(buffer))
        return struct.unpack(layout, buffer)

    def _expect(self, offset: int, size: int) -> None:
        if offset + size > self._size:
            raise self._damaged("it points past its own end")

    def _damaged(self, how: str) -> ValueError:
        return ValueError(f"{self._name} is damaged ({how}): convert and copy it again")

    def _verify(self, file: "File", wanted: int) -> None:
        self._size = file.seek(0, 2)
        file.seek(0)
        header = file.read(HEADER_SIZE)
        if header[:4] != MAGIC:
            raise ValueError(f"{self._name} is not a ledchain file: make one with ledchain convert")
        if len(header) < HEADER_SIZE:
            raise self._damaged("its header is cut short")
        _, version, kind, size, expected = struct.unpack(HEADER, header)
        if version > VERSION:
            raise ValueError(
                f"{self._name} is version {version}, and this ledchain reads up to {VERSION}:"
                " update ledchain on the board"
            )
        most = MOST_SHOW_BYTES if kind == SHOW else MOST_BYTES
        if not version or kind not in _KINDS or size > most:
            raise self._damaged("its header makes no sense")
        if kind != wanted:
            raise ValueError(f"{self._name} is {_KINDS[kind]}: use {_KINDS[wanted]} here")
        if size != self._size:
            raise self._damaged(f"it has {self._size} bytes, and should have {size}")
        if kind == SHOW:  # its frames are checked as they are played
            size = 2 * HEADER_SIZE
        chunk = bytearray(512)
        crc = 0
        for offset in range(HEADER_SIZE, size, len(chunk)):
            count = min(len(chunk), size - offset)
            self._load(offset, chunk, count)
            crc = crc32(chunk if count == len(chunk) else chunk[:count], crc)
        if crc != expected:
            raise self._damaged("its checksum is wrong")


def take_turn() -> bool:
    """Let one thread at a time at the files. False if this one has the turn, and was interrupted.

    A callback cannot wait for the code that it has interrupted, nor leave its drawing for later as
    at the gate. So it is let in, and must leave things as it found them. MicroPython runs soft
    callbacks only at a jump: hence the straight lines.
    """
    global _holder
    caller = _caller()
    if _holder == caller:
        return False
    if _lock:
        _lock.acquire()
        _holder = caller
    else:
        _holder = caller
    return True


def give_turn(taken: bool) -> None:
    """`taken` is what `take_turn` returned."""
    global _holder
    if taken and _lock:
        _holder = None
        _lock.release()
    elif taken:
        _holder = None


def uint24(data: bytearray, at: int) -> int:
    """A number that fits a small int on every runtime, and so allocates nothing."""
    return data[at] | data[at + 1] << 8 | data[at + 2] << 16
