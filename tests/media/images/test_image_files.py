import io
import struct
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain import images, text
from ledchain.layouts import Canvas
from ledchain_cli._convert.packing import Frame, pack_image

UNDER = 0xABCDEF


def drawn(image, size, x=0, y=0, frame=0):
    canvas = Canvas(*size)
    canvas.fill(UNDER)
    image.draw(canvas, x, y, frame)
    return [None if word == UNDER else word for word in memoryview(canvas._canvas).cast("I")]


def patched(content, offset, patch):
    """With a checksum to match, as a faulty writer would leave it."""
    content = content[:offset] + patch + content[offset + len(patch) :]
    return io.BytesIO(content[:12] + struct.pack("<I", zlib.crc32(content[16:])) + content[16:])


def test_version_1_image_opens(golden, golden_frames):
    with images.Image(golden / "v1.ledimg") as image:
        assert (image.width, image.height, len(image)) == (19, 15, 6)
        assert [drawn(image, (19, 15), frame=frame) for frame in range(6)] == golden_frames


def test_the_specification_s_example_is_what_is_written_and_read(golden):
    page = (golden.parents[3] / "docs" / "file-formats.md").read_text("utf-8")
    lines = page.split("```hex\n")[1].split("```")[0].splitlines()
    content = bytes.fromhex("".join(line.split("  ")[0] for line in lines))
    red, clear = 0xFF0000, -1
    assert (
        pack_image([Frame(np.array([[red, clear, red], [clear, red, clear]]), 100)], 1) == content
    )
    assert drawn(images.Image(io.BytesIO(content)), (3, 2)) == [red, None] * 3


@settings(max_examples=80)
@given(st.integers(-21, 9), st.integers(-17, 6), st.integers(0, 5))
def test_a_clipped_frame_is_a_window_on_the_whole(golden, golden_frames, x, y, frame):
    expected = [
        golden_frames[frame][19 * row + column] if 0 <= row < 15 and 0 <= column < 19 else None
        for row in range(-y, 5 - y)
        for column in range(-x, 8 - x)
    ]
    with images.Image(golden / "v1.ledimg") as image:
        assert drawn(image, (8, 5), x, y, frame) == expected


@pytest.mark.parametrize("colours", [2, 16, 256, 1 << 20])
@pytest.mark.parametrize("shape", [(2, 9000), (300, 37)])
def test_an_image_larger_than_the_buffer_streams(colours, shape):
    pixels = np.random.default_rng(0).integers(0, colours, shape, np.int32)
    image = images.Image(io.BytesIO(pack_image([Frame(pixels, 1)], 1)))
    assert drawn(image, (shape[1] - 3, shape[0]), -3) == pixels[:, 3:].ravel().tolist()


@pytest.mark.parametrize(("name", "kind"), [("v1.ledimg", images.Image), ("v1.ledfont", text.Font)])
def test_any_cut_or_changed_byte_is_refused_at_opening(golden, name, kind):
    content = (golden / name).read_bytes()
    for at in [*range(100), *range(100, len(content), 41)]:
        changed = content[:at] + bytes([content[at] ^ 1 << at % 8]) + content[at + 1 :]
        for damaged in (content[:at], changed, content + bytes(at + 1)):
            with pytest.raises(ValueError, match=r"damaged|not a ledchain file|version"):
                kind(io.BytesIO(damaged))


@pytest.mark.parametrize(
    ("offset", "patch", "words"),
    [
        (4, b"\2", "version 2, and this ledchain reads up to 1: update"),
        (6, b"\2", "is a font: use an image"),
        (8, b"\xff\xff\xff\xff", "header makes no sense"),
        (16, b"\0\0", "no pixels"),
        (16, b"\xff\xff\xff\xff", "past its own end"),
        (24, bytes(4), "frame 0 makes no sense"),
        (28, b"\xff\xff\xff\xff", "past its own end"),
        (32, b"\0\0\0\1", "past its own end"),
        (36, b"\3\0", "frame 0 makes no sense"),
        (54, b"\3", "frame 1 makes no sense"),
    ],
)
def test_nonsense_with_a_good_checksum_is_refused(golden, offset, patch, words):
    with pytest.raises(ValueError, match=words):
        images.Image(patched((golden / "v1.ledimg").read_bytes(), offset, patch))


def test_values_beyond_the_palette_are_black(golden, golden_frames):
    image = images.Image(patched((golden / "v1.ledimg").read_bytes(), 68, b"\2"))
    drawn(image, (16, 1), frame=3)
    assert drawn(image, (16, 1), frame=2) == golden_frames[2][:2] + [0] * 14


def test_a_glyph_that_points_nowhere_changes_no_pixel(golden):
    font = text.Font(patched((golden / "v1.ledfont").read_bytes(), 39, b"\xff\xff"))
    canvas = Canvas(9, 4)
    with pytest.raises(ValueError, match="damaged"):
        canvas.text("Lj", font=font)
    assert not any(canvas._canvas)


def test_a_file_that_changes_while_open_is_refused(golden):
    file = io.BytesIO((golden / "v1.ledimg").read_bytes())
    image = images.Image(file)
    file.getbuffer()[38] = 200
    with pytest.raises(ValueError, match="changed"):
        drawn(image, (4, 4))
    file.truncate(200)
    with pytest.raises(ValueError, match="shrunk"):
        drawn(image, (4, 4), frame=4)


def test_mistakes_are_named(golden):
    with pytest.raises(FileNotFoundError, match=r"absent\.ledimg"):
        images.Image("absent.ledimg")
    with pytest.raises(ValueError, match=r"tiny\.bdf is not a ledchain file.*ledchain convert"):
        text.Font(golden / "tiny.bdf")
    with pytest.raises(TypeError, match="use a path"):
        images.Image(3)
    with images.Image(golden / "v1.ledimg") as image, pytest.raises(ValueError, match="frame=6"):
        drawn(image, (1, 1), frame=6)
    with pytest.raises(ValueError, match="closed"):
        drawn(image, (1, 1))
