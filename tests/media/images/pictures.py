"""Makes pictures, converts them, and reads the result."""

import io
import struct
import zlib

import numpy as np
from PIL import Image

from ledchain import images
from ledchain.layouts import Canvas
from ledchain_cli.main import main

RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255,) * 3, (0,) * 3
CLEAR = (1, 2, 3)  # what is on the canvas beforehand


def picture(*rows, mode="RGB"):
    result = Image.new(mode, (len(rows[0]), len(rows)))
    result.putdata([pixel for row in rows for pixel in row])
    return result


def noise(width, height):
    return Image.fromarray(np.random.default_rng(0).integers(0, 256, (height, width, 3), np.uint8))


def opened(source, *options):
    assert main(["convert", str(source), *options]) == 0
    return images.Image(io.BytesIO(source.with_suffix(".ledimg").read_bytes()))


def rows(image, frame=0):
    canvas = Canvas(image.width, image.height)
    canvas.fill(CLEAR)
    image.draw(canvas, frame=frame)
    return [canvas[at : at + image.width] for at in range(0, len(canvas), image.width)]


def png(width, height, depth, colour_type, data, before=(), after=()):
    """`before` and `after` are the chunks around its pixels, each as its name and content."""

    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, 0)
    chunks = header, *before, b"IDAT" + zlib.compress(data), *after, b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))


def apng(*frames, hidden=None):
    """Each frame is its left edge, its row of RGBA pixels, its disposal and whether it blends."""

    def row(pixels):
        return bytes([0, *(level for pixel in pixels for level in pixel)])

    chunks = [b"acTL" + struct.pack(">II", len(frames), 0)]
    for left, pixels, disposal, blends in frames:
        fields = len(chunks) - 1, len(pixels), 1, left, 0, 1, 20, disposal, blends
        chunks.append(b"fcTL" + struct.pack(">IIIIIHHBB", *fields))
        if hidden or len(chunks) > 2:
            chunks.append(b"fdAT" + struct.pack(">I", len(chunks) - 1) + zlib.compress(row(pixels)))
    still, split = (hidden, 1) if hidden else (frames[0][1], 2)
    return png(len(still), 1, 8, 6, row(still), chunks[:split], chunks[split:])


def bmp(width, height, bits, compression, table, data, header_bytes=40):
    """`table` is what follows the first 40 bytes of the header: masks, or a palette."""
    header = struct.pack("<IiiHHI20x", header_bytes, width, height, 1, bits, compression) + table
    return b"BM" + struct.pack("<I4xI", 14 + len(header + data), 14 + len(header)) + header + data


def gif(*frames, size=(3, 1), transparent=True):
    """Each frame is its left edge, its row of indices, its disposal and its delay in 10 ms.

    The palette is red, green, blue and transparent.
    """
    content = (
        b"GIF89a" + struct.pack("<HHBBB", *size, 0x81, 0, 0) + bytes(RED + GREEN + BLUE + WHITE)
    )
    for left, indices, disposal, delay in frames:
        content += struct.pack("<3sBHBB", b"!\xf9\4", disposal << 2 | transparent, delay, 3, 0)
        content += b"," + struct.pack("<HHHHB", left, 0, len(indices), 1, 0)
        codes = bytes([128, *indices, 129])  # with a 7-bit alphabet, each LZW code is a byte
        content += bytes([7, len(codes)]) + codes + b"\0"
    return content + b";"
