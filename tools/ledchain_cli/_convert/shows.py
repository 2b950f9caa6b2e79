"""Writes a `.ledshow`, as docs/file-formats.md specifies it, in memory that does not grow."""

import heapq
import os
import shutil
import struct
import sys
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import lz4.block

from ledchain import shows
from ledchain._media import container
from ledchain_cli._build.prebuilt import shipped
from ledchain_cli._convert import sequences

_DEFAULT_FPS = 60
_MOST_COPIES = 36  # in a frame of up to 1,024 pixels: CircuitPython takes its time over each
_WORTH_A_KEY = 0.75  # a frame that its key frame shrinks less than this becomes one itself
_PICO_FLASH = {"MicroPython": 1408 << 10, "CircuitPython": 1004 << 10}
_FLASH_BLOCK = {"MicroPython": 4096, "CircuitPython": 1024}


def convert(
    source: BinaryIO, output: BinaryIO, channels: range | None, fps: int | None
) -> tuple[str, str]:
    """Returns a summary, and advice."""
    source_size = os.fstat(source.fileno()).st_size
    ranges, frame_us, frames = sequences.read(source)
    held = ", ".join(f"{each.start + 1}-{each.stop}" for each in ranges)
    size, advice = len(channels) if channels else sum(map(len, ranges)), []
    if not 3 <= size <= shows._MOST_CHANNELS:
        raise ValueError(
            f"{size:,} channels: choose 3 to {shows._MOST_CHANNELS:,} with --channels, from {held}"
        )
    if channels:
        is_held = any(each.start < channels.stop and channels.start < each.stop for each in ranges)
        if not is_held or channels.stop > max(each.stop for each in ranges):
            raise ValueError(f"it holds channels {held}: choose --channels among those")
        frames = _cut(frames, ranges, channels)
    elif ranges != [range(size)]:
        advice.append(f"It holds channels {held}, end to end. --channels chooses others.")
    if not (fps or frame_us):
        advice.append(f"The file gives no frame rate. --fps chooses another than {_DEFAULT_FPS}.")
    if fps or not frame_us:
        frame_us = round(1e6 / (fps or _DEFAULT_FPS))
    count = write(output, _with_progress(frames, source, source_size), size, frame_us)
    summary = f"{size:,} channels ({size // 3:,} RGB pixels), {count:,} frames"
    summary += f" at {1e6 / frame_us:.3g} a second, {count * frame_us / 1e6:,.1f} s"
    return summary, "\n".join([*advice, _fit(output.seek(0, 2))])


def write(output: BinaryIO, frames: Iterable[bytes], size: int, frame_us: int) -> int:
    """Returns the number of frames."""
    output.write(bytes(2 * container.HEADER_SIZE))
    count, key_offset, key, last, entry = 0, 0, b"", b"", b""
    with tempfile.TemporaryFile() as index:
        for count, frame in enumerate(frames, 1):
            if frame != last:
                offset, alone, steps = output.tell(), _steps(frame, b""), _steps(frame, key)
                if len(steps) > _WORTH_A_KEY * len(alone):
                    key_offset, key, steps = offset, frame, alone
                output.write(steps)
                entry, last = struct.pack("<III", offset, key_offset, zlib.crc32(frame)), frame
            index.write(entry[: shows._ENTRY_SIZE])
            total = output.tell() + index.tell()
            if total > container.MOST_SHOW_BYTES or count > sequences.MOST_FRAMES:
                raise ValueError(
                    f"the result would pass 1 GiB or {sequences.MOST_FRAMES:,} frames: use less"
                )
        header = struct.pack(shows._HEADER, size, count, frame_us, output.tell())
        index.seek(0)
        shutil.copyfileobj(index, output)
    fields = container.MAGIC, container.VERSION, container.SHOW, output.tell(), zlib.crc32(header)
    output.seek(0)
    output.write(struct.pack(container.HEADER, *fields) + header)
    return count


def _steps(frame: bytes, key: bytes) -> bytes:
    """Only the longest copies are kept, and so a frame's time to decode has a limit."""
    worthwhile = (copy for copy in _copies(frame, key) if copy[0] > shows._STEP_SIZE)
    kept = heapq.nlargest(_MOST_COPIES * max(1, len(frame) // 3072), worthwhile)
    steps, done = [], 0
    for length, at, back in sorted(kept, key=lambda copy: copy[1]):
        steps.append(struct.pack("<HHH", at - done, length, back) + frame[done:at])
        done = at + length
    if done < len(frame):
        steps.append(struct.pack("<HHH", len(frame) - done, 0, 1) + frame[done:])
    return b"".join(steps)


def _copies(frame: bytes, key: bytes) -> Iterator[tuple[int, int, int]]:
    """The length, place and distance of each repeat that LZ4 finds, read from its block format."""
    # LZ4 never copies into a block's last 12 bytes, so it is given some to spare.
    block = lz4.block.compress(frame + bytes(12), "high_compression", store_size=False, dict=key)
    read = at = 0

    def length(nibble: int) -> int:
        nonlocal read
        more = nibble == 15
        while more:
            nibble, more, read = nibble + block[read], block[read] == 255, read + 1
        return nibble

    while True:
        token, read = block[read], read + 1
        fresh = length(token >> 4)
        read, at = read + fresh + 2, at + fresh
        if at >= len(frame):
            return
        back = block[read - 2] | block[read - 1] << 8
        copied = length(token & 15) + 4
        yield min(copied, len(frame) - at), at, back
        at += copied


def _cut(frames: Iterator[bytes], ranges: list[range], wanted: range) -> Iterator[bytes]:
    """Channels that a sparse file leaves out are dark."""
    for frame in frames:
        part, at = bytearray(len(wanted)), 0
        for held in ranges:
            first, stop = max(held.start, wanted.start), min(held.stop, wanted.stop)
            if first < stop:
                levels = frame[at + first - held.start : at + stop - held.start]
                part[first - wanted.start : stop - wanted.start] = levels
            at += len(held)
        yield bytes(part)


def _with_progress(frames: Iterator[bytes], source: BinaryIO, size: int) -> Iterator[bytes]:
    if not sys.stderr.isatty():
        yield from frames
        return
    try:
        for count, frame in enumerate(frames):
            if not count % 50:
                print(f"\rframe {count:,}, {source.tell() / size:.0%}", end="", file=sys.stderr)
                sys.stderr.flush()
            yield frame
    finally:
        print("\r" + 24 * " " + "\r", end="", file=sys.stderr, flush=True)


def _fit(size: int) -> str:
    verdicts = []
    for runtime, flash in _PICO_FLASH.items():
        block = _FLASH_BLOCK[runtime]
        library = sum(len(file) // block + 1 for file in shipped(runtime.lower()).values())
        room = flash - block * library - (32 << 10)  # for folders and a program
        verdict = "fits" if size <= room else "does not fit"
        verdicts.append(f"{verdict} with {runtime} (about {room // 1000:,} kB free)")
    cure = " An SD card has room, or keep fewer --channels." if "not" in "".join(verdicts) else ""
    return f"In a Pico's flash it {', and '.join(verdicts)}.{cure}"
