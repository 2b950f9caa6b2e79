"""Reads shows a frame at a time: FSEQ, and the CSV animations of the 500-LED tree."""

import re
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

import zstandard

from ledchain import shows
from ledchain_cli._convert import tables

MOST_FRAMES = 1 << 22
_MOST_CHANNELS = 1 << 24
_MOST_DECODED_BYTES = 1 << 35
_MOST_WINDOW_BYTES = 1 << 27
_CHUNK = 1 << 16


class Sequence(NamedTuple):
    """Each frame holds the channels of `ranges` end to end. `frame_us` is 0 if it is unknown."""

    ranges: list[range]
    frame_us: int
    frames: Iterator[bytes]


def recognises(source: Path) -> bool:
    with source.open("rb") as file:
        start = file.read(4096)
    header = re.search(r'(?i)\b[rgb]_\d+[,;|\t" ]+[rgb]_\d+\b', tables.text_of(start))
    return start[:4] in shows._FSEQ_MAGICS or bool(header)


def read(file: BinaryIO) -> Sequence:
    magic = file.read(4)
    file.seek(0)
    return _fseq(file) if magic in shows._FSEQ_MAGICS else _csv(file)


def _csv(file: BinaryIO) -> Sequence:
    header, rows = tables.read(file)
    found = {name: at for at, name in enumerate(header) if re.fullmatch(r"[rgb]_\d+", name)}
    names = [f"{colour}_{led}" for led in range((len(found) + 2) // 3 or 1) for colour in "rgb"]
    if missing := next((name for name in names if name not in found), None):
        raise ValueError(f"its header lacks {missing.upper()}: use FRAME_ID,R_0,G_0,B_0,R_1,...")
    columns = [found[name] for name in names]

    def frames() -> Iterator[bytes]:
        for row in rows:
            if len(row.cells) > len(header):
                raise ValueError(
                    f"line {row.line} has {len(row.cells)} columns, and the header {len(header)}"
                )
            levels = [round(level) for level in tables.numbers(row, columns)]
            if not 0 <= min(levels) <= max(levels) <= 255:
                raise ValueError(f"line {row.line} has a level outside 0 to 255")
            yield bytes(levels)

    return Sequence([range(len(names))], 0, frames())


def _fseq(file: BinaryIO) -> Sequence:
    _, start, _, major, _, size, count, ms, _, packing = _fields(file, shows._FSEQ_HEADER)
    if major not in (1, 2):
        raise ValueError(f"it is FSEQ version {major}: save it as version 1 or 2")
    if size > _MOST_CHANNELS or count > MOST_FRAMES or size * count > _MOST_DECODED_BYTES:
        raise ValueError(
            f"it has {count:,} frames of {size:,} channels: the limits are {MOST_FRAMES:,} frames,"
            f" {_MOST_CHANNELS:,} channels and {_MOST_DECODED_BYTES >> 30} GiB in all"
        )
    kind, blocks, ranges = 0, [], []
    if major == 2:
        kind, (block_count, range_count) = packing & 15, _fields(file, "<BB9x")
        blocks = [_fields(file, "<II") for _ in range(packing >> 4 << 8 | block_count)]
        for _ in range(range_count):
            first, length = (int.from_bytes(part, "little") for part in _fields(file, "3s3s"))
            ranges.append(range(first, first + length))
    if kind > 2:
        raise ValueError(f"it has compression {kind}: save it with zstd, zlib or none")
    blocks = [block for block in blocks if block[1]] if kind else [(0, size * count)]
    ranges = ranges or [range(size)]
    firsts = [first for first, _ in blocks]
    if not (size and count and ms):
        raise ValueError("it has no frames: render the sequence, and save it again")
    if (
        start < file.tell()
        or sum(map(len, ranges)) != size
        or firsts[:1] != [0]
        or firsts != sorted(firsts)
    ):
        raise _damaged("its header makes no sense")
    if start + sum(length for _, length in blocks) > file.seek(0, 2):
        raise _damaged("it is cut short")

    def frames() -> Iterator[bytes]:
        offset = start
        for (first, length), stop in zip(blocks, [*firsts[1:], count], strict=True):
            file.seek(offset)
            offset += length
            block = _Block(file, length)
            stream = (_unzstd, _Unzlib)[kind - 1](block) if kind else block
            try:
                for number in range(first, min(stop, count)):
                    if len(frame := stream.read(size)) != size:
                        raise _damaged(f"frame {number} is cut short")
                    yield frame
                stream.read(1)  # which reaches the block's checksum
            except (zlib.error, zstandard.ZstdError) as error:
                raise _damaged(f"at frame {first}, {error}") from None

    return Sequence(ranges, 1000 * ms, frames())


class _Block:
    """The next `length` bytes of a file."""

    def __init__(self, file: BinaryIO, length: int) -> None:
        self._file, self._left = file, length

    def read(self, size: int) -> bytes:
        data = self._file.read(min(size, self._left))
        self._left -= len(data)
        return data


class _Unzlib:
    def __init__(self, block: _Block) -> None:
        self._block, self._zlib = block, zlib.decompressobj()

    def read(self, size: int) -> bytes:
        data = bytearray()
        while len(data) < size and not self._zlib.eof:
            packed = self._zlib.unconsumed_tail or self._block.read(_CHUNK)
            data += (more := self._zlib.decompress(packed, size - len(data)))
            if not (packed or more):
                break
        return bytes(data)


def _unzstd(block: _Block) -> BinaryIO:
    decompressor = zstandard.ZstdDecompressor(max_window_size=_MOST_WINDOW_BYTES)
    return decompressor.stream_reader(cast(BinaryIO, block), read_across_frames=True)


def _fields(file: BinaryIO, layout: str) -> tuple:
    try:
        return struct.unpack(layout, file.read(struct.calcsize(layout)))
    except struct.error:
        raise _damaged("its header is cut short") from None


def _damaged(how: str) -> ValueError:
    return ValueError(f"it is damaged ({how}): save or copy it again")
