"""Transparency, the combining of frames, sprite sheets, and the less common formats."""

import struct

import numpy as np
import pytest
from PIL import Image

from media.images.pictures import (
    BLACK,
    BLUE,
    CLEAR,
    GREEN,
    RED,
    WHITE,
    apng,
    bmp,
    gif,
    noise,
    opened,
    picture,
    png,
    rows,
)

KEEP, WIPE, RESTORE = range(3)
R, G, B, NONE = (*RED, 255), (*GREEN, 255), (*BLUE, 255), (9, 9, 9, 0)


def film(image):
    return [rows(image, frame)[0] for frame in range(len(image))]


@pytest.mark.parametrize(
    ("frames", "expected"),
    [
        (
            [(0, [G, G], KEEP, 0), (0, [R, R], RESTORE, 1), (1, [NONE], KEEP, 1)],
            [[GREEN, GREEN], [RED, RED], [GREEN, GREEN]],
        ),
        ([(0, [G, G], RESTORE, 0), (1, [R], KEEP, 1)], [[GREEN, GREEN], [CLEAR, RED]]),
        (
            [(0, [G, G], KEEP, 0), (1, [R], WIPE, 0), (0, [NONE], KEEP, 1)],
            [[GREEN, GREEN], [GREEN, RED], [GREEN, CLEAR]],
        ),
        ([(0, [G, G], KEEP, 0), (0, [NONE], KEEP, 0)], [[GREEN, GREEN], [CLEAR, GREEN]]),
        (
            [(0, [B, NONE], KEEP, 0), (0, [(255, 0, 0, 128)] * 2, KEEP, 1)],
            [[BLUE, CLEAR], [(128, 0, 127), (128, 0, 0)]],
        ),
    ],
)
def test_png_frames_are_combined_as_the_standard_says(saved, frames, expected):
    assert film(opened(saved(apng(*frames)))) == expected


def test_a_png_s_stand_in_for_old_viewers_is_no_part_of_its_animation(saved):
    image = opened(saved(apng((0, [R, NONE], KEEP, 1), (0, [G], KEEP, 1), hidden=[B, B])))
    assert (film(image), image._delay_ms(0)) == ([[RED, CLEAR], [GREEN, CLEAR]], 50)


def test_a_png_frame_outside_its_picture_is_refused(saved, refusal):
    assert "outside" in refusal(saved(apng((0, [R], KEEP, 0), (1, [G], KEEP, 0))))


def test_a_png_with_rows_missing_is_refused(saved, refusal):
    assert "too few pixels" in refusal(saved(png(1, 3, 8, 0, b"\0\xff" * 2)))


@pytest.mark.parametrize("depth", [1, 2, 4])
def test_each_grey_of_a_shallow_png_can_be_the_transparent_one(saved, depth):
    top = (1 << depth) - 1
    bits = "".join(f"{level:0{depth}b}" for level in range(top + 1)).ljust(8, "0")
    data = b"\0" + int(bits, 2).to_bytes(len(bits) // 8, "big")
    for key in range(top + 1):
        source = saved(png(top + 1, 1, depth, 0, data, [b"tRNS" + struct.pack(">H", key)]))
        expected = [CLEAR if n == key else (255 * n // top,) * 3 for n in range(top + 1)]
        assert rows(opened(source)) == [expected]


def test_a_transparent_colour_of_16_bits_is_matched_in_all_16(saved):
    key, near = b"\xff\xfe" * 3, b"\xff\xff" * 3
    source = saved(png(2, 1, 16, 2, b"\0" + key + near, [b"tRNS" + key]))
    assert rows(opened(source)) == [[CLEAR, WHITE]]


@pytest.mark.parametrize(
    ("frames", "last"),
    [
        ([(0, [1, 1, 1], 2, 5), (1, [2], 1, 5)], [CLEAR, BLUE, CLEAR]),
        ([(0, [1, 1, 1], 3, 5), (1, [2], 1, 5)], [CLEAR, BLUE, CLEAR]),
        ([(0, [1], 2, 5), (1, [2], 0, 5), (2, [1], 0, 5)], [CLEAR, BLUE, GREEN]),
        ([(1, [2], 1, 5)], [CLEAR, BLUE, CLEAR]),
    ],
)
def test_a_gif_s_background_is_clear_though_it_has_no_transparent_colour(saved, frames, last):
    assert film(opened(saved(gif(*frames, transparent=False), "a.gif")))[-1] == last


def test_interlaced_gif_frames_with_palettes_of_their_own(saved):
    first, second = noise(16, 16), noise(16, 32).crop((0, 16, 16, 32))
    frames = [frame.quantize(200) for frame in (first, second)]
    image = opened(saved(frames[0], "a.gif", save_all=True, append_images=frames[1:]))
    assert np.array_equal(rows(image, 1), frames[1].convert("RGB"))
    assert np.array_equal(rows(opened(saved(frames[0], "a.gif"))), frames[0].convert("RGB"))


def test_webp_still_and_animated(saved):
    first, second = picture([R, NONE], mode="RGBA"), picture([NONE, B], mode="RGBA")
    assert film(opened(saved(first, "a.webp", lossless=True))) == [[RED, CLEAR]]
    options = {"save_all": True, "append_images": [second], "duration": [30, 40], "loop": 2}
    image = opened(saved(first, "a.webp", lossless=True, **options))
    assert film(image) == [[RED, CLEAR], [CLEAR, BLUE]]
    assert (image._plays, image._delay_ms(0), image._delay_ms(1)) == (2, 30, 40)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"P1\n# a note\n2 1\n1 0\n", [BLACK, WHITE]),
        (b"P2 2 1 15 0 15\n", [BLACK, WHITE]),
        (b"P3\r\n2 1\r\n7\r\n7 0 0 0 0 7\r\n", [RED, BLUE]),
        (b"P4 2 1\n\x40", [WHITE, BLACK]),
        (b"P5 2 1 65535\n\x80\x80\xff\xff", [(128,) * 3, WHITE]),
        (b"P5 2 1 1023\n\0\0\x03\xff", [BLACK, WHITE]),
        (b"P6 2 1 255\n\xff\0\0\0\xff\0", [RED, GREEN]),
        (b"P7\nWIDTH 2\nHEIGHT 1\nDEPTH 4\nMAXVAL 3\nENDHDR\n\3\0\0\3\3\3\3\0", [RED, CLEAR]),
    ],
)
def test_netpbm(saved, content, expected):
    assert rows(opened(saved(content, "a.pnm"))) == [expected]


@pytest.mark.parametrize(
    ("compression", "bits", "runs"),
    [
        (1, 8, "0003 010201 00 0000 0002 0100 0202 0001"),
        (2, 4, "0003 1210 0000 0002 0100 0222 0001"),
    ],
)
def test_bmp_with_odd_runs_and_jumps(saved, compression, bits, runs):
    palette = bytes.fromhex("00000000 0000ff00 ff000000")
    source = saved(bmp(3, 2, bits, compression, palette, bytes.fromhex(runs)), "a.bmp")
    assert rows(opened(source)) == [[BLACK, BLUE, BLUE], [RED, BLUE, RED]]


@pytest.mark.parametrize(
    ("bits", "masks", "data", "expected"),
    [
        (16, (0xF800, 0x7E0, 0x1F, 0), "00f8 0000 e007 0000", [[RED], [GREEN]]),
        (32, (0xFF00, 0xFF, 0xFF << 24, 0xFF << 16), "00ffff00 ff000000", [[RED], [CLEAR]]),
    ],
)
def test_bmp_with_bit_masks_in_a_short_header(saved, bits, masks, data, expected):
    content = bmp(1, -2, bits, 3, struct.pack("<4I", *masks), bytes.fromhex(data), 56)
    assert rows(opened(saved(content, "a.bmp"))) == expected


def test_a_tall_picture_shrinks_across_and_then_down_with_any_pillow(saved):
    tall, box = noise(100, 250), Image.Resampling.BOX
    expected = tall.resize((6, 250), box).resize((6, 15), box)
    assert np.array_equal(rows(opened(saved(tall), "--size", "6x")), expected)


def test_a_tall_sheet_of_the_size_asked_for_is_an_animation(saved, capsys):
    sheet = noise(8, 4 * 23)
    source = saved(sheet, "a.bmp")
    image = opened(source, "--size", "8x4")
    assert "taken for a sprite sheet" in capsys.readouterr().out
    assert (image._plays, image._delay_ms(22)) == (0, 100)
    assert np.array_equal(np.vstack([rows(image, n) for n in range(23)]), sheet)
    assert len(opened(source, "--size", "8x4", "--fit", "contain")) == 1
    assert len(opened(source, "--sheet", "x4")) == 23


def test_a_picture_that_only_might_be_a_sheet_stays_one_picture(saved, capsys):
    assert len(opened(saved(noise(8, 8)), "--size", "8x4")) == 1
    assert "add --sheet 8x4" in capsys.readouterr().out


def test_a_grid_is_read_in_rows_up_to_its_last_frame(saved):
    grid = picture([R, NONE], [B, NONE], mode="RGBA").resize((4, 4), Image.Resampling.NEAREST)
    image = opened(saved(grid), "--sheet", "2x2", "--size", "1x1", "--delay", "5")
    assert (film(image), image._delay_ms(2)) == ([[RED], [CLEAR], [BLUE]], 5)


def test_a_sheet_that_cannot_be_cut_is_refused(saved, refusal):
    assert "frames of 3x8 do not fill" in refusal(saved(noise(8, 8)), "--sheet", "3x")
    assert "10,000 frames" in refusal(saved(Image.new("1", (200, 200))), "--sheet", "1x1")
    assert "already an" in refusal(saved(gif(*[(0, [0], 1, 5)] * 2)), "--sheet", "1x1")
