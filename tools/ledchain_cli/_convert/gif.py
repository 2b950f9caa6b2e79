"""Splits a GIF into layers, each of which Pillow decodes as a GIF of its own."""

import re
import struct
from functools import partial

from PIL import Image

from ledchain_cli._convert import decoding
from ledchain_cli._convert.layers import MOST_FRAMES, Animation, Disposal, Layer, layered

# Some encoders write 4 for 3, and browsers allow for it.
_DISPOSALS = {2: Disposal.CLEAR, 3: Disposal.RESTORE, 4: Disposal.RESTORE}
_LOOP = re.compile(rb"\x0b(?:NETSCAPE2\.0|ANIMEXTS1\.0)\x03\x01(..)", re.S)
_NO_CONTROL = bytes(4)
_PADDING = re.compile(rb"\0*")
_GREYS = bytes(level for level in range(256) for _ in "RGB")
_MOST_BLOCKS = 10 * MOST_FRAMES


class _Reader:
    def __init__(self, content: bytes) -> None:
        self._content = content
        self._at = 0

    def take(self, count: int) -> bytes:
        self._at += count
        if self._at > len(self._content):
            raise ValueError("it is damaged (the GIF is cut short)")
        return self._content[self._at - count : self._at]

    def introducer(self) -> bytes:
        if padding := _PADDING.match(self._content, self._at):
            self._at = padding.end()
        return self.take(1)

    def palette(self, flags: int) -> bytes:
        return self.take(6 << (flags & 7) if flags & 0x80 else 0)

    def pieces(self) -> bytes:
        """A run of pieces, each with its length, and the 0 that ends them."""
        content, end = self._content, self._at
        while end < len(content) and content[end]:
            end += content[end] + 1
        return self.take(end + 1 - self._at)


def read(content: bytes) -> Animation:
    reader = _Reader(content)
    width, height, flags = struct.unpack("<6xHHB2x", reader.take(13))
    shared_palette = reader.palette(flags) or _GREYS
    layers: list[Layer] = []
    control, plays = _NO_CONTROL, 1
    for _ in range(_MOST_BLOCKS):
        introducer = reader.introducer()
        if introducer == b";" or len(layers) > MOST_FRAMES:
            break
        if introducer == b",":
            if layer := _layer(reader, control, shared_palette):
                layers.append(layer)
            control = _NO_CONTROL
        elif introducer == b"!":
            label, body = reader.take(1), reader.pieces()
            if label == b"\xf9" and body[0] >= 4:
                control = body[1:5]
            elif label == b"\xff" and (loop := _LOOP.match(body)):
                repeats = int.from_bytes(loop[1], "little")
                plays = repeats + 1 if repeats else 0
        else:
            raise ValueError("it is damaged (the GIF has a block of no known kind)")
    else:
        raise ValueError(f"it has more than {_MOST_BLOCKS:,} blocks: save it again")
    if layers:  # the screen grows to hold the first frame, and crops the others
        width, height = max(width, layers[0].box[2]), max(height, layers[0].box[3])
    return layered((width, height), layers, plays)


def _layer(reader: _Reader, control: bytes, shared_palette: bytes) -> Layer | None:
    left, top, width, height, flags = struct.unpack("<HHHHB", reader.take(9))
    palette = reader.palette(flags) or shared_palette
    codes = reader.take(1) + reader.pieces()
    if not (width and height):
        return None
    options, delay, clear_index = struct.unpack("<BHB", control)
    alone = b"GIF89a" + struct.pack("<HH3xc4xHHB", width, height, b",", width, height, flags & 0x40)
    return Layer(
        partial(_decode, alone + codes + b";", palette, clear_index if options & 1 else None),
        (left, top, left + width, top + height),
        10 * delay,
        blends=True,
        disposal=_DISPOSALS.get(options >> 2 & 7, Disposal.KEEP),
    )


def _decode(content: bytes, palette: bytes, clear_index: int | None) -> Image.Image:
    with decoding.opened(content, "GIF") as source, decoding.clear_errors():
        picture = Image.frombytes("P", source.size, source.tobytes())
    picture.putpalette(palette.ljust(768, b"\0"))
    if clear_index is not None:
        picture.info["transparency"] = clear_index
    return picture.convert("RGBA")
