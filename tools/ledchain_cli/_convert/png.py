"""Splits a PNG into layers, each of which Pillow decodes as a still PNG of its own."""

import struct
import zlib
from collections.abc import Iterator
from functools import partial

import numpy as np
from PIL import Image

from ledchain_cli._convert import decoding
from ledchain_cli._convert.layers import MOST_FRAMES, Animation, Disposal, Layer, layered, still

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_SHARED = (b"IHDR", b"iCCP", b"PLTE", b"tRNS")  # what every frame needs, in a file's order
_USED = {*_SHARED, b"eXIf", b"acTL", b"fcTL", b"IDAT", b"fdAT"}
_LENGTHS = {b"IHDR": 13, b"acTL": 8, b"fcTL": 26}
_DISPOSALS = (Disposal.KEEP, Disposal.CLEAR, Disposal.RESTORE)
_GREY, _RGB, _PALETTE = 0, 2, 3
_CHANNELS = {_RGB: 3, 4: 2, 6: 4}
_STEP_BYTES = 1 << 14
_MOST_CHUNKS = 500_000

_Chunks = dict[bytes, bytes]


def read(content: bytes) -> Animation:
    chunks: _Chunks = {}
    first: list[bytes] = []
    frames: list[tuple[bytes, list[bytes]]] = []  # each one's control chunk and data
    for kind, body in _chunks(content):
        if kind == b"fcTL":
            frames.append((body, []))
        elif kind in (b"IDAT", b"fdAT"):
            if kind == b"IDAT":
                first.append(body)
            if frames:
                frames[-1][1].append(body if kind == b"IDAT" else body[4:])
        elif kind != b"acTL" or not first:  # after the pixels, it makes no animation
            chunks.setdefault(kind, body)
    if b"IHDR" not in chunks or not all(size := struct.unpack_from(">II", chunks[b"IHDR"])):
        raise _damaged("has no size")
    if b"acTL" not in chunks or not frames:
        return still(size, partial(_decode, chunks, size, first), chunks.get(b"eXIf"))
    promised, plays = struct.unpack(">II", chunks[b"acTL"])
    if len(frames) < promised:
        raise _damaged(f"has {len(frames):,} of its {promised:,} frames")
    layers = [_layer(chunks, size, *frame) for frame in frames[: MOST_FRAMES + 1]]
    return layered(size, layers, plays, chunks.get(b"eXIf"))


def _damaged(problem: str) -> ValueError:
    return ValueError(f"it is damaged (the PNG {problem})")


def _chunks(content: bytes) -> Iterator[tuple[bytes, bytes]]:
    start = len(SIGNATURE)
    for _ in range(_MOST_CHUNKS):
        length, kind = (
            int.from_bytes(content[start : start + 4], "big"),
            content[start + 4 : start + 8],
        )
        end = start + 12 + length
        if kind == b"IEND":
            return
        if end > len(content):
            raise _damaged("is cut short")
        if kind in _USED or not kind.isalpha() or kind[:1].isupper():
            body = content[start + 8 : end - 4]
            if _chunk(kind, body) != content[start:end] or _LENGTHS.get(kind, length) != length:
                raise _damaged("has a wrong checksum or length")
            yield kind, body
        start = end
    raise ValueError(f"it has more than {_MOST_CHUNKS:,} chunks: save it again")


def _chunk(kind: bytes, body: bytes) -> bytes:
    checksum = zlib.crc32(body, zlib.crc32(kind))
    return b"".join((len(body).to_bytes(4, "big"), kind, body, checksum.to_bytes(4, "big")))


def _layer(chunks: _Chunks, screen: tuple[int, int], control: bytes, data: list[bytes]) -> Layer:
    width, height, left, top, ticks, rate, disposal, blend = struct.unpack(">4xIIIIHHBB", control)
    if not (left < left + width <= screen[0] and top < top + height <= screen[1]):
        raise _damaged("has a frame outside the picture")
    if disposal >= len(_DISPOSALS) or blend > 1:
        raise _damaged("has a frame of no known kind")
    return Layer(
        partial(_decode, chunks, (width, height), data),
        (left, top, left + width, top + height),
        1000 * ticks / (rate or 100),
        bool(blend),
        _DISPOSALS[disposal],
    )


def _check_length(pixels: bytes, size: tuple[int, int], bits: int) -> None:
    """Pillow leaves the rows that are missing black."""
    lacking = size[1] * (1 + (size[0] * bits + 7) // 8)  # or more, if it is interlaced
    stream = zlib.decompressobj()
    for start in range(0, len(pixels), _STEP_BYTES):
        with decoding.clear_errors():
            lacking -= len(stream.decompress(pixels[start : start + _STEP_BYTES], lacking))
        if not lacking:
            return
        if stream.eof:
            break
    raise _damaged("has too few pixels")


def _decode(shared: _Chunks, size: tuple[int, int], data: list[bytes]) -> Image.Image:
    header, pixels = bytearray(struct.pack(">II", *size) + shared[b"IHDR"][8:]), b"".join(data)
    depth, colour_type, interlaced = header[8], header[9], header[12]
    _check_length(pixels, size, depth * _CHANNELS.get(colour_type, 1))
    chunks, deep_key = dict(shared), b""
    if colour_type == _PALETTE and b"PLTE" not in chunks:
        raise _damaged("has no palette")
    # Pillow compares the transparent colour with pixels that it has already scaled to 8 bits.
    if colour_type == _GREY and depth in (1, 2, 4) and b"tRNS" in chunks:
        header[9], top = _PALETTE, (1 << depth) - 1
        chunks[b"PLTE"] = bytes(255 * level // top for level in range(top + 1) for _ in "RGB")
        chunks[b"tRNS"] = b"\xff" * (int.from_bytes(chunks[b"tRNS"], "big") & top) + b"\0"
    elif colour_type == _RGB and depth == 16:
        deep_key = chunks.pop(b"tRNS", b"")
    chunks[b"IHDR"] = bytes(header)
    parts = [_chunk(kind, chunks[kind]) for kind in _SHARED if kind in chunks]
    alone = b"".join((SIGNATURE, *parts, _chunk(b"IDAT", pixels), _chunk(b"IEND", b"")))
    source = decoding.opened(alone, "PNG")
    picture = decoding.rgba(source)
    if len(deep_key) == 6:
        with decoding.clear_errors():  # read as little-endian, each level gives its low byte
            low = Image.frombytes("RGB", size, pixels, "zip", "RGB;16L", interlaced)
        key = np.frombuffer(deep_key, np.uint8)
        differs = (np.asarray(source) != key[::2]) | (np.asarray(low) != key[1::2])
        picture.putalpha(Image.fromarray(differs.any(axis=2)).convert("L"))
    return picture
