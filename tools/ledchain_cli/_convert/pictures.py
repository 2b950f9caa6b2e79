"""Reads pictures and animations, and fits them to a display."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor

from ledchain_cli._convert import bmp, decoding, gif, pam, png, sheets
from ledchain_cli._convert.layers import MOST_FRAMES, Animation
from ledchain_cli._convert.packing import CLEAR, Frame, pack_image

_SIGNATURES = {
    "PNG": rb"\x89PNG",
    "GIF": rb"GIF8",
    "JPEG": rb"\xff\xd8\xff",
    "BMP": rb"BM",
    "WEBP": rb"RIFF....WEBP",
    "PPM": rb"P[1-6]\s",
    "PAM": rb"P7\n",
}
_OWN_READERS = {"PNG": png.read, "GIF": gif.read, "PAM": pam.read, "BMP": bmp.read}
# Pillow would follow an endless header a byte at a time.
_NETPBM_NUMBER = rb"(?:(?:\s|#[^\r\n]*[\r\n])+\d+)"
_NETPBM_HEADER = re.compile(rb"P[14]%b{2}|P[2356]%b{3}" % (_NETPBM_NUMBER, _NETPBM_NUMBER))
_MOST_HEADER_BYTES = 1 << 16
_MOST_SOURCE_PIXELS = 64_000_000  # in one frame, as it is decoded
_MOST_DECODED_PIXELS = 500_000_000  # in all frames
_MOST_FRAME_PIXELS = 1 << 18
_MOST_PIXELS = 1 << 24
_MOST_PLAYS = 65535
_MOST_DELAY_MS = (1 << 24) - 1
_DEFAULT_DELAY_MS = 100
_ORIENTATION = 0x0112
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_ON_ITS_SIDE = (5, 6, 7, 8)


class Options(NamedTuple):
    size: tuple[int | None, int | None] = (None, None)
    fit: str | None = None
    nearest: bool = False
    colours: int | None = None
    background: str | None = None
    sheet: tuple[int | None, int | None] | None = None
    delay: int | None = None


def kind_of(content: bytes) -> str | None:
    kinds = (kind for kind, start in _SIGNATURES.items() if re.match(start, content, re.S))
    return next(kinds, None)


def convert(content: bytes, kind: str, options: Options) -> tuple[bytes, str, str]:
    """The file's content, a few words about it, and any advice."""
    background = None if options.background is None else _parse_colour(options.background)
    read = _OWN_READERS.get(kind)
    source = (read and read(content)) or _read_with_pillow(content, kind, options)
    _check_size(source)
    source, advice = _as_sheet(_upright(source), options)
    size = _target_size(source.size, options, source.length)
    frames = [
        Frame(
            _colours(_fitted(picture, size, options), background, options.colours),
            options.delay or _delay_ms(delay),
        )
        for picture, delay in source.frames
    ]
    summary = f"{size[0]}x{size[1]}"
    if len(frames) > 1:
        summary += f", {len(frames)} frames, {sum(frame.delay_ms for frame in frames) / 1000:g} s"
    return pack_image(frames, min(source.plays, _MOST_PLAYS)), summary, advice


def _read_with_pillow(content: bytes, kind: str, options: Options) -> Animation:
    if kind == "PPM" and not _NETPBM_HEADER.match(content[:_MOST_HEADER_BYTES]):
        raise ValueError("it is damaged (the Netpbm header is incomplete)")
    source = decoding.opened(content, kind)
    # The further pictures of a camera's JPEG are previews, not frames.
    length = getattr(source, "n_frames", 1) if kind == "WEBP" else 1
    if any(options.size) and not options.sheet and not sheets.is_obvious(source.size, options.size):
        # A JPEG can decode at a fraction of its size. EXIF may yet turn it on its side.
        least = 4 * max(side or 0 for side in options.size)
        with decoding.clear_errors():
            source.draft(None, (least, least))

    def frames() -> Iterator[tuple[Image.Image, float]]:
        for number in range(length):
            with decoding.clear_errors():
                source.seek(number)
            yield decoding.rgba(source), source.info.get("duration") or 0

    plays = source.info.get("loop", 1) if length > 1 else 1
    area = source.width * source.height
    return Animation(source.size, area, length, plays, frames(), source.info.get("exif"))


def _limit(what: str, pixels: int, most: int, remedy: str) -> None:
    if pixels > most:
        raise ValueError(f"{what} {pixels:,} pixels, and the most is {most:,}: {remedy}")


def _check_size(source: Animation) -> None:
    if source.length > MOST_FRAMES:
        raise ValueError(f"it has more than {MOST_FRAMES:,} frames: shorten it first")
    if source.area > _MOST_SOURCE_PIXELS:
        raise ValueError(
            f"it has too many pixels to decode: shrink its {source.area:,} pixels "
            f"to {_MOST_SOURCE_PIXELS:,} or fewer"
        )
    in_all = source.length * source.area
    _limit("its frames have", in_all, _MOST_DECODED_PIXELS, "shrink or shorten it first")


def _upright(source: Animation) -> Animation:
    orientation = turn = None
    with suppress(ValueError), decoding.clear_errors():  # broken EXIF data spoils no pixel
        exif = Image.Exif()
        exif.load(source.exif or b"")
        turn = _TURNS.get(orientation := exif.get(_ORIENTATION, 1))
    if turn is None:
        return source
    return source._replace(
        size=source.size[::-1] if orientation in _ON_ITS_SIDE else source.size,
        frames=((picture.transpose(turn), delay) for picture, delay in source.frames),
    )


def _as_sheet(source: Animation, options: Options) -> tuple[Animation, str]:
    """The frames of a sprite sheet, if it is one, and a word where that is a guess."""
    if source.length > 1:
        if options.sheet:
            raise ValueError("it is already an animation: leave --sheet out")
        return source, ""
    advice = ""
    if not options.sheet:
        if options.fit or sheets.frames_in_line(source.size, options.size) < 2:
            return source, ""
        if not sheets.is_obvious(source.size, options.size):
            return source, "If it is a sprite sheet, add --sheet {}x{}.".format(*options.size)
        advice = "It was taken for a sprite sheet. If it is one picture, add --fit contain."
    size = sheets.frame_size(source.size, options.sheet or options.size)
    area = size[0] * size[1]
    frames = ((frame, 0) for sheet, _ in source.frames for frame in sheets.cut(sheet, size))
    animation = Animation(size, area, source.size[0] * source.size[1] // area, 0, frames)
    _check_size(animation)
    return animation, advice


def _delay_ms(delay: float) -> int:
    # Browsers slow the shortest delays down in the same way, and files are made to suit them.
    return _DEFAULT_DELAY_MS if round(delay) <= 10 else min(round(delay), _MOST_DELAY_MS)


def _target_size(own: tuple[int, int], options: Options, frames: int) -> tuple[int, int]:
    width, height = options.size
    width = width or (max(1, round(own[0] * height / own[1])) if height else own[0])
    height = height or max(1, round(own[1] * width / own[0]))
    remedy = "give --size, such as --size 64x32"
    if max(width, height) > 65535:
        raise ValueError(f"{width}x{height} has a side of more than 65,535: {remedy}")
    _limit(f"{width}x{height} is", width * height, _MOST_FRAME_PIXELS, remedy)
    _limit(
        f"{frames} frames of {width}x{height} are", width * height * frames, _MOST_PIXELS, remedy
    )
    return width, height


def _fitted(picture: Image.Image, size: tuple[int, int], options: Options) -> Image.Image:
    scales = size[0] / picture.width, size[1] / picture.height
    blend = min(scales) < 1 and not options.nearest
    if options.fit == "stretch" or not all(options.size):
        return _resized(picture, size, blend)
    if options.fit == "cover":
        across, down = (
            max(0, own - side / max(scales)) / 2
            for own, side in zip(picture.size, size, strict=True)
        )
        return _resized(picture, size, blend, across, down)
    width, height = (max(1, round(side * min(scales))) for side in picture.size)
    fitted = Image.new("RGBA", size)
    corner = (size[0] - width) // 2, (size[1] - height) // 2
    fitted.paste(_resized(picture, (width, height), blend), corner)
    return fitted


def _resized(
    picture: Image.Image, size: tuple[int, int], blend: bool, across: float = 0, down: float = 0
) -> Image.Image:
    """`across` and `down` are cropped off at both ends."""
    right, bottom = picture.width - across, picture.height - down
    if not blend:
        return picture.resize(size, Image.Resampling.NEAREST, (across, down, right, bottom))
    # A box filter gives each LED the mean of its area, with no ringing into the black around it.
    # Each pass rounds, and left to itself Pillow orders the two differently in each release.
    box, height = Image.Resampling.BOX, picture.height
    narrow = picture.convert("RGBa").resize((size[0], height), box, (across, 0, right, height))
    return narrow.resize(size, box, (0, down, size[0], bottom)).convert("RGBA")


def _colours(picture: Image.Image, background: str | None, most: int | None) -> NDArray[np.int32]:
    """Half-transparent pixels are blended with the background, or with an unlit LED's black."""
    clear = (np.asarray(picture)[:, :, 3] == 0) & (background is None)
    under = Image.new("RGBA", picture.size, background or "black")
    rgb = np.array(Image.alpha_composite(under, picture).convert("RGB"))
    if most and not clear.all():
        drawn = Image.fromarray(rgb[~clear][None])
        # Median cut alone muddies a few colours; k-means runs until 1% of the pixels still move.
        few = drawn.quantize(most - int(clear.any()), kmeans=1 + drawn.width // 100)
        rgb[~clear] = np.asarray(few.convert("RGB"))[0]
    packed = rgb.astype(np.int32) @ np.array([1 << 16, 1 << 8, 1], np.int32)
    return np.where(clear, np.int32(CLEAR), packed)


def _parse_colour(text: str) -> str:
    try:
        red, green, blue = ImageColor.getrgb(re.sub(r"(?i)^(0x)?(?=[0-9a-f]{6}$)", "#", text))[:3]
    except ValueError:
        raise ValueError(f"--background {text!r}: use six hex digits, or a name") from None
    return f"#{red:02x}{green:02x}{blue:02x}"
