"""Writes version 1 of the format in docs/file-formats.md."""

import struct
import zlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledchain import images
from ledchain._media import container, fonts

CLEAR = -1  # the colour of a transparent pixel


class Frame(NamedTuple):
    colours: NDArray[np.int32]  # rows of 0xRRGGBB or CLEAR
    delay_ms: int


class Glyph(NamedTuple):
    """`left` and `top` place `ink` from the pen, which is at the top of the line."""

    advance: int
    left: int
    top: int
    ink: NDArray[np.bool_]


class _Heap:
    """The end of a file, which holds each distinct block of bytes once."""

    def __init__(self, start: int) -> None:
        self._end = start
        self._offsets: dict[bytes, int] = {}

    def add(self, block: bytes) -> int:
        if block not in self._offsets:
            self._offsets[block] = self._end
            self._end += len(block)
        if self._end >= container.MOST_BYTES:
            raise ValueError("the result would pass 16 MiB: use a smaller size, or less of it")
        return self._offsets[block]

    def __bytes__(self) -> bytes:
        return b"".join(self._offsets)


def pack_font(height: int, spacing: int, glyphs: Mapping[int, Glyph], stand_in: Glyph) -> bytes:
    heap = _Heap(fonts.INDEX + fonts.ENTRY_SIZE * len(glyphs))
    header = struct.pack(fonts.HEADER, height, spacing, len(glyphs), heap.add(_record(stand_in)))
    index = b"".join(
        code.to_bytes(3, "little") + heap.add(_record(glyphs[code])).to_bytes(3, "little")
        for code in sorted(glyphs)
    )
    return _wrap(container.FONT, header + index + bytes(heap))


def pack_image(frames: Sequence[Frame], plays: int) -> bytes:
    """With one palette for all the frames or one for each, whichever is smaller."""
    palettes = [np.unique(frame.colours) for frame in frames]
    choices = [palettes]
    if len(frames) > 1 and len(shared := np.unique(np.concatenate(palettes))) <= 256:
        choices.append([shared] * len(frames))
    return min((_pack_frames(frames, choice, plays) for choice in choices), key=len)


def _pack_frames(
    frames: Sequence[Frame], palettes: Sequence[NDArray[np.int32]], plays: int
) -> bytes:
    height, width = frames[0].colours.shape
    body = [struct.pack(images._HEADER, width, height, len(frames), plays)]
    heap = _Heap(images._TABLE + images._ENTRY_SIZE * len(frames))
    for frame, palette in zip(frames, palettes, strict=True):
        is_clear = palette[0] == CLEAR  # it sorts first, where the format wants it
        if len(palette) <= 256:
            bits = next(bits for bits in (1, 2, 4, 8) if len(palette) <= 1 << bits)
            pixels = _pack_indices(np.searchsorted(palette, frame.colours), bits)
            pens = np.maximum(palette, 0)
        else:
            bits = 24
            unused = np.setdiff1d(np.arange(len(palette) + 1), palette)[0]
            words = np.where(frame.colours == CLEAR, unused, frame.colours).astype(">u4")
            pixels = words.view(np.uint8).reshape(-1, 4)[:, 1:].tobytes()
            pens = np.array([unused] if is_clear else [])
        offsets = heap.add(pixels), heap.add(pens.astype("<u4").tobytes())
        body.append(
            struct.pack(images._ENTRY, frame.delay_ms, *offsets, len(pens), bits, int(is_clear))
        )
    return _wrap(container.IMAGE, b"".join(body) + bytes(heap))


def _pack_indices(indices: NDArray[np.intp], bits: int) -> bytes:
    planes = np.unpackbits(indices.astype(np.uint8)[:, :, None], axis=2)[:, :, 8 - bits :]
    return np.packbits(planes.reshape(len(indices), -1), axis=1).tobytes()


def _record(glyph: Glyph) -> bytes:
    """A glyph without its blank margins."""
    rows, columns = np.nonzero(glyph.ink)
    if not len(rows):
        return struct.pack(fonts.GLYPH, glyph.advance, 0, 0, 0, 0)
    ink = glyph.ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    place = glyph.left + columns.min(), glyph.top + rows.min()
    metrics = struct.pack(fonts.GLYPH, glyph.advance, *place, ink.shape[1], ink.shape[0])
    return metrics + np.packbits(ink, axis=1).tobytes()


def _wrap(kind: int, body: bytes) -> bytes:
    size = container.HEADER_SIZE + len(body)
    fields = container.MAGIC, container.VERSION, kind, size, zlib.crc32(body)
    return struct.pack(container.HEADER, *fields) + body
