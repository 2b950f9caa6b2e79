"""Reads PAM, the one Netpbm format that Pillow does not, and the only one with transparency."""

import re

import numpy as np
from PIL import Image

from ledchain_cli._convert.layers import Animation, still

_MODES = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}
_MOST_HEADER_BYTES = 1 << 16


def read(content: bytes) -> Animation:
    header, end, _ = content[:_MOST_HEADER_BYTES].partition(b"\nENDHDR\n")
    fields = dict(re.findall(rb"(?m)^([A-Z]+)[ \t]+(\d{1,9})\b", header))
    width, height, depth, top = (
        int(fields.get(name, 0)) for name in (b"WIDTH", b"HEIGHT", b"DEPTH", b"MAXVAL")
    )
    if not (end and width and height and depth in _MODES and 0 < top < 1 << 16):
        raise ValueError("it is damaged (the PAM header is incomplete)")
    start, count = len(header + end), width * height * depth
    level = np.dtype(">u2" if top > 255 else "u1")
    if start + count * level.itemsize > len(content):
        raise ValueError("it is damaged (the PAM is cut short)")

    def decode() -> Image.Image:
        scaled = np.rint(np.arange(1 << 16) * 255 / top).clip(0, 255).astype(np.uint8)
        levels = scaled[np.frombuffer(content, level, count, start)]
        return Image.frombytes(_MODES[depth], (width, height), levels.tobytes()).convert("RGBA")

    return still((width, height), decode)
