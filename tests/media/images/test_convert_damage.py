"""Whatever a file holds, the result is a file that a board opens, or the converter's own error."""

import gzip
import io
import traceback
import zlib

import pytest

from damage import damaged
from ledchain import images, text
from ledchain.layouts import Canvas
from ledchain_cli._convert import fonts, pictures, typeface
from media.images.pictures import apng, bmp, gif, png
from media.images.typefaces import PIXELS, bdf, outline, pcf

COPIES = 300
RED = (255, 0, 0, 200)
GLYPHS = {49: (5, 0), 0x5650: (3, -1)}
PICTURES = {
    "gif": gif((0, [0, 1, 2], 3, 5), (1, [3, 2], 2, 5), (0, [1], 1, 5)),
    "apng": apng((0, [RED] * 3, 2, 0), (1, [RED], 1, 1), (0, [RED] * 2, 0, 1)),
    "grey": png(4, 1, 2, 0, b"\0\x1b", [b"tRNS\0\1"]),
    "deep": png(1, 1, 16, 2, bytes(7), [b"tRNS" + bytes(6), b"eXIfII*\0\x08\0\0\0\0\0"]),
    "runs": bmp(3, 2, 4, 2, bytes(12), bytes.fromhex("0003 1210 0000 0002 0100 0222 0001")),
    "masks": bmp(1, 2, 16, 3, bytes.fromhex("00f80000 e0070000 1f000000"), bytes(8)),
    "pam": b"P7\nWIDTH 2\nHEIGHT 2\nDEPTH 2\nMAXVAL 999\nENDHDR\n" + bytes(16),
}
FONTS = {
    "bdf": (bdf(GLYPHS, "GB2312.1980-0"), None),
    "gzip": (gzip.compress(bdf(GLYPHS), mtime=0), None),
    "pcf": (pcf(0x5650, "GB2312.1980-0"), None),
    "ttf": (outline(PIXELS), 8),
}


def with_right_checksums(content):
    """Or a damaged PNG would seldom get past them."""
    content, start = bytearray(content), 8
    while (end := start + 8 + int.from_bytes(content[start : start + 4], "big")) <= len(
        content
    ) - 4:
        content[end : end + 4] = zlib.crc32(content[start + 4 : end]).to_bytes(4, "big")
        start = end + 4
    return bytes(content)


def results(convert, original):
    converted = []
    for content in damaged(original, COPIES):
        try:
            converted.append(io.BytesIO(convert(content)[0]))
        except ValueError as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            assert "ledchain_cli" in place.filename and place.line.startswith("raise"), content
            assert len(str(error)) < 300
    assert len(converted) < COPIES
    return converted


@pytest.mark.parametrize("name", PICTURES)
def test_damaged_pictures(name):
    kind = pictures.kind_of(PICTURES[name])

    def convert(content):
        content = with_right_checksums(content) if kind == "PNG" else content
        return pictures.convert(content, kind, pictures.Options(size=(4, 4)))

    for file in results(convert, PICTURES[name]):
        image = images.Image(file)
        image.draw(Canvas(4, 4), frame=len(image) - 1)


@pytest.mark.parametrize("name", FONTS)
def test_damaged_fonts(name):
    original, height = FONTS[name]

    def convert(content):
        return fonts.convert(fonts.unzipped(content), typeface.Options(height=height))

    for file in results(convert, original):
        Canvas(8, 8).text("1L中", font=text.Font(file))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"STARTFONT 2.1" + b"\n" * 3_000_000, "cut short"),
        (lambda: b"STARTFONT 2.1" + bytes(32_000_000), "more than 32,000,000 bytes"),
        (lambda: gzip.compress(bytes(1_000_000)) * 5000, "unzips to more than"),
        (lambda: b"P5\n#" + bytes(70_000) + b"\n1 1 255\n\0", "header is incomplete"),
        (lambda: gif()[:-1] + b"!\xfe\0" * 100_001, "100,000 blocks"),
    ],
)
def test_past_a_limit(saved, refusal, make, words):
    assert words in refusal(saved(make()))
