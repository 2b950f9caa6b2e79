"""Reads BMP files with run lengths or bit masks, which some releases of Pillow garble or refuse."""

import struct
from functools import partial

import numpy as np
from PIL import Image

from ledchain_cli._convert.layers import Animation, still

_HEADER = struct.Struct("<10xIIii2xHI16x4x4I")
_RUNS = ((1, 8), (2, 4))  # each is a compression, and bits a pixel
_MASKS = ((3, 16), (3, 32))
_END_OF_ROW, _END, _MOVE = range(3)
_DIGIT_VALUES = bytes.maketrans(b"0123456789abcdef", bytes(range(16)))


def read(content: bytes) -> Animation | None:
    """None for the plain kinds, which Pillow reads."""
    fields = _HEADER.unpack(content[: _HEADER.size].ljust(_HEADER.size, b"\0"))
    start, header_bytes, width, height, bits, compression, *masks = fields
    if header_bytes < 40 or width <= 0 or not height:
        return None
    size, data = (width, abs(height)), content[start:]
    if (compression, bits) in _RUNS:
        palette = content[14 + header_bytes : start][: 4 << bits].ljust(1024, b"\0")
        decode = partial(_from_runs, data, size, bits, palette)
    elif (compression, bits) in _MASKS and all(masks[:3]):
        decode = partial(_from_masks, data, size, bits, masks if header_bytes >= 56 else masks[:3])
    else:
        return None
    if height < 0:
        return still(size, decode)
    return still(size, lambda: decode().transpose(Image.Transpose.FLIP_TOP_BOTTOM))


def _from_masks(data: bytes, size: tuple[int, int], bits: int, masks: list[int]) -> Image.Image:
    width, height = size
    padded = width + (width % 2 if bits == 16 else 0)
    if len(data) < padded * height * bits // 8:
        raise ValueError("it is damaged (the BMP is cut short)")
    words = np.frombuffer(data, f"<u{bits // 8}", padded * height).reshape(height, -1)[:, :width]
    levels = np.full((height, width, 4), 255, np.uint8)
    for channel, mask in enumerate(masks):
        if mask:
            levels[:, :, channel] = (words.astype(np.int64) & mask) * 255 // mask
    return Image.fromarray(levels)


def _from_runs(data: bytes, size: tuple[int, int], bits: int, palette: bytes) -> Image.Image:
    def indices(packed: bytes) -> bytes:
        return packed if bits == 8 else packed.hex().encode().translate(_DIGIT_VALUES)

    width, height = size
    pixels = bytearray(width * height)
    at = x = y = 0
    while y < height and (x < width or y < height - 1):
        if at + 2 > len(data):
            raise ValueError("it is damaged (the BMP is cut short)")
        count, code, run = data[at], data[at + 1], b""
        at += 2
        if count:
            run = (indices(bytes([code])) * count)[:count]
        elif code == _END_OF_ROW:
            x, y = 0, y + 1
        elif code == _END:
            break
        elif code == _MOVE:
            right, up = data[at : at + 2].ljust(2, b"\0")
            at, x, y = at + 2, x + right, y + up
        else:  # so many pixels as they are, filled out to 16 bits
            length = (code * bits + 15) // 16 * 2
            run, at = indices(data[at : at + length])[:code], at + length
        if run := run[: max(0, width - x)]:
            pixels[y * width + x : y * width + x + len(run)] = run
            x += len(run)
    picture = Image.frombytes("P", size, bytes(pixels))
    picture.putpalette(palette, "BGRX")
    return picture.convert("RGBA")
