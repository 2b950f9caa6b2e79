from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms

from ledchain_cli.main import main
from media.images.pictures import (
    BLACK,
    BLUE,
    CLEAR,
    GREEN,
    RED,
    WHITE,
    gif,
    noise,
    opened,
    picture,
    png,
    rows,
)


@pytest.mark.parametrize("name", ["a.png", "A.PNG", "a.b.BMP", "naïve name.GIF"])
@pytest.mark.parametrize("mode", ["RGB", "P", "L", "1"])
def test_each_mode_and_name_keeps_its_pixels(saved, name, mode):
    original = picture([RED, BLACK, WHITE], [GREEN, BLUE, WHITE]).convert(mode)
    assert np.array_equal(rows(opened(saved(original, name))), original.convert("RGB"))


def test_full_colour_is_exact_and_the_content_decides_the_format(saved):
    assert np.array_equal(rows(opened(saved(noise(21, 20), "a.jpg", format="PNG"))), noise(21, 20))


@pytest.mark.parametrize(("colour_type", "channels"), [(0, 1), (2, 3)])
def test_16_bits_are_scaled_and_not_clipped(saved, colour_type, channels):
    data = b"\0" + b"".join(level * channels for level in (b"\0\xff", b"\x80\x80", b"\xff\xff"))
    assert rows(opened(saved(png(3, 1, 16, colour_type, data)))) == [[BLACK, (128,) * 3, WHITE]]


def test_alpha_is_clear_or_blended(saved):
    source = saved(picture([(9, 9, 9, 0), (200, 0, 0, 128), (0, 0, 0, 255)], mode="RGBA"))
    assert rows(opened(source)) == [[CLEAR, (100, 0, 0), BLACK]]
    assert rows(opened(source, "--background", "0000FF")) == [[BLUE, (100, 0, 127), BLACK]]


@pytest.mark.parametrize("size", [1, 2])
def test_a_transparent_grey_level_is_clear(saved, size):
    source = saved(png(2, 1, 8 * size, 0, bytes(1 + size) + b"\xff" * size, [b"tRNS\0\0"]))
    assert rows(opened(source)) == [[CLEAR, WHITE]]


@pytest.mark.parametrize("options", [{}, {"icc_profile": b"rubbish", "progressive": True}])
def test_cmyk_jpeg_is_not_inverted(saved, options):
    source = saved(Image.new("CMYK", (8, 8), (0, 255, 255, 0)), "a.JPEG", **options)
    assert np.allclose(rows(opened(source)), RED, atol=2)


def test_an_embedded_profile_is_applied(saved):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"tXYZ").replace(b"bXYZ", b"rXYZ").replace(b"tXYZ", b"bXYZ")
    swapped = swapped.replace("sRGB".encode("utf-16-be"), "swap".encode("utf-16-be"))
    assert np.allclose(rows(opened(saved(picture([RED]), icc_profile=swapped))), BLUE, atol=2)


def test_exif_rotation_comes_before_the_fit(saved):
    exif = Image.Exif()
    exif[0x0112] = 6  # the camera was on its side: turn clockwise
    source = saved(picture([BLACK, WHITE]).resize((64, 32), 0), "a.jpg", exif=exif)
    assert np.allclose(rows(opened(source, "--size", "1x2")), [[BLACK], [WHITE]], atol=2)


def test_partial_gif_frames_disposal_and_delays(saved):
    keep, clear, restore = 1, 2, 3
    frames = (
        (0, [0, 0, 0], keep, 5),
        (1, [1], restore, 0),
        (1, [3, 2], clear, 1),
        (0, [1], keep, 700),
    )
    image = opened(saved(gif(*frames), "a.gif"))
    assert [rows(image, frame)[0] for frame in range(len(image))] == [
        [RED, RED, RED],
        [RED, GREEN, RED],
        [RED, RED, BLUE],
        [GREEN, CLEAR, CLEAR],
    ]
    assert [image._delay_ms(frame) for frame in range(4)] == [50, 100, 100, 7000]
    assert image._plays == 1


@pytest.mark.parametrize(
    ("name", "loop", "plays"), [("a.gif", 0, 0), ("a.gif", 2, 3), ("a.png", 2, 2)]
)
def test_loop_counts(saved, name, loop, plays):
    options = {"save_all": True, "append_images": [picture([BLUE])], "duration": [30, 40]}
    image = opened(saved(picture([RED]), name, loop=loop, **options))
    assert (image._plays, image._delay_ms(1), rows(image, 1)) == (plays, 40, [[BLUE]])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--size 4x3", [[CLEAR] * 4, [RED, GREEN, BLUE, WHITE], [CLEAR] * 4]),
        ("--size 2x1 --fit cover", [[GREEN, BLUE]]),
        ("--size 2X2 --fit stretch", [[(128, 128, 0), (128, 128, 255)]] * 2),
        ("--size 2x --nearest", [[GREEN, WHITE]]),
        ("--size x2", [[RED, RED, GREEN, GREEN, BLUE, BLUE, WHITE, WHITE]] * 2),
    ],
)
def test_fitting(saved, options, expected):
    assert rows(opened(saved(picture([RED, GREEN, BLUE, WHITE])), *options.split())) == expected


def test_fewer_colours_make_a_smaller_file(saved):
    source = saved(noise(32, 16))
    image = opened(source, "--colours", "16", "--size", "32x32")
    assert len({pixel for row in rows(image) for pixel in row}) == 16
    assert source.with_suffix(".ledimg").stat().st_size == 40 + 4 * 16 + 32 * 32 // 2


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.gif", "a.bmp"])
def test_a_cut_file_is_refused_and_the_old_result_kept(saved, refusal, name):
    source = saved(noise(16, 16), name)
    opened(source)
    content = source.read_bytes()
    for length in (5, 30, len(content) // 2, len(content) - 20):
        assert "damaged" in refusal(saved(content[:length], name))


def test_a_gif_frame_that_strays_off_its_screen_is_cropped(saved):
    image = opened(saved(gif((0, [0, 0, 0], 1, 5), (2, [1] * 9, 1, 5)), "a.gif"))
    assert rows(image, 1) == [[RED, RED, GREEN]]


def test_a_gif_cut_between_frames_is_refused(saved, refusal):
    assert "cut short" in refusal(saved(gif((0, [0], 1, 5), (0, [1], 1, 5))[:-1], "a.gif"))


def test_a_png_with_a_bad_checksum_is_refused(saved, refusal):
    content = bytearray(png(1, 1, 8, 0, b"\0\0"))
    content[-13] ^= 1
    assert "damaged" in refusal(saved(bytes(content)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (png(60_000, 60_000, 8, 0, b""), "too many pixels"),
        (png(9000, 9000, 8, 0, b""), "81,000,000 pixels"),
        (png(1000, 1000, 8, 0, bytes(1001 * 1000)), "give --size"),
        (gif(*[(0, [0], 1, 5)] * 10_001), "more than 10,000 frames"),
        (gif(*[(0, [0], 1, 5)] * 100, size=(5000, 5000)), "shrink or shorten"),
        (gif(*[(0, [0], 1, 5)] * 100, size=(500, 500)), "100 frames of 500x500"),
    ],
    ids=range(6),
)
def test_a_huge_file_is_refused(saved, refusal, content, words):
    assert words in refusal(saved(content))


def test_no_other_file_is_ever_replaced(saved, refusal, tmp_path):
    source, other = saved(picture([RED])), saved(picture([BLUE]), "other.png")
    (tmp_path / "link").hardlink_to(source)
    assert "is the input" in refusal(source, "-o", source)
    assert "is the input" in refusal(source, "-o", tmp_path / "link")
    assert "is the input" in refusal(saved(source.read_bytes(), "misnamed.ledimg"))
    assert "no ledchain file" in refusal(source, "-o", other)


def test_a_failed_write_leaves_nothing(saved, refusal, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    source = saved(picture([RED]))
    assert "cannot write" in refusal(source, "-o", f"{tmp_path}/absent/")
    monkeypatch.setattr(Path, "replace", full)
    assert "No space left" in refusal(source)


def test_output_may_be_a_folder(saved, tmp_path, capsys):
    (tmp_path / "out").mkdir()
    assert main(["convert", str(saved(picture([RED]))), "-o", str(tmp_path / "out")]) == 0
    assert capsys.readouterr().out == f"{tmp_path / 'out' / 'in.ledimg'}: 1x1, 45 bytes\n"


def test_mistaken_arguments_are_named(saved, refusal, tmp_path):
    source = saved(picture([RED]))
    assert "cannot read" in refusal(tmp_path / "absent.png")
    assert "it is empty" in refusal(saved(b"", "empty.png"))
    assert "--fit needs" in refusal(source, "--fit", "cover")
    assert "--chars" in refusal(source, "--chars", "a")
    assert "--background 'nope'" in refusal(source, "--background", "nope")
    for size in ("0x5", "x", "32", "70000x1"):
        with pytest.raises(SystemExit):
            main(["convert", str(source), "--size", size])
