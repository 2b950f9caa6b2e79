"""Turn an image, an animation, a font, a show or a map into a file that a board streams from flash.

  ledchain convert logo.png --size 32x32        writes logo.ledimg
  ledchain convert flame.gif --size 64x32 --fit cover -o fire.ledimg
  ledchain convert walk.bmp --sheet 64x32 --delay 80
  ledchain convert big.ttf --height 16 --chars 0123456789:  writes big.ledfont
  ledchain convert song.fseq --channels 301-450             writes song.ledshow
  ledchain convert tree.csv                     writes tree.ledmap

It reads PNG, JPEG, GIF, WebP, BMP and Netpbm pictures; TrueType, OpenType, BDF and PCF fonts;
FSEQ and CSV shows; and CSV, xLights, WLED and Pixelblaze maps. It goes by content, not by name.
"""

import argparse
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ledchain_cli._atomic import replacing
from ledchain_cli.errors import CommandError

_IMAGE_OPTIONS = ("size", "fit", "nearest", "colours", "background", "sheet", "delay")
_FONT_OPTIONS = ("chars", "height", "face", "charset")
_SHOW_OPTIONS = ("channels", "fps")
_MAP_OPTIONS = ("up",)
_MOST_INPUT_BYTES = 200_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="FILE")
    parser.add_argument(
        "-o", "--output", metavar="PATH", help="a file or a folder (default: beside FILE)"
    )
    image = parser.add_argument_group("images")
    image.add_argument(
        "--size", type=_size, metavar="WxH", help="such as 64x32; x32 and 64x keep the proportions"
    )
    image.add_argument(
        "--fit",
        choices=("contain", "cover", "stretch"),
        help="add transparent margins (the default), crop, or distort",
    )
    image.add_argument(
        "--nearest", action="store_const", const=True, help="shrink without blending, for pixel art"
    )
    image.add_argument(
        "--colours", type=_whole(2, 256), metavar="N", help="at most N a frame, 2 to 256"
    )
    image.add_argument(
        "--background", metavar="COLOUR", help="fill what is transparent, as with 002040 or navy"
    )
    image.add_argument(
        "--sheet", type=_size, metavar="WxH", help="cut a sprite sheet into frames of this size"
    )
    image.add_argument(
        "--delay",
        type=_whole(1, 3_600_000),
        metavar="MS",
        help="how long each frame stays (default: as the file says, or 100)",
    )
    font = parser.add_argument_group("fonts")
    font.add_argument("--chars", metavar="TEXT", help="keep only these characters")
    font.add_argument(
        "--height",
        type=_whole(4, 127),
        metavar="PIXELS",
        help="of a line, for TrueType or OpenType",
    )
    font.add_argument(
        "--face", type=_whole(0, 65535), metavar="N", help="which font of a collection, from 0"
    )
    font.add_argument(
        "--charset", metavar="NAME", help="such as cp1251, if a BDF or PCF font has its own wrong"
    )
    show = parser.add_argument_group("shows and maps")
    show.add_argument(
        "--channels", type=_channels, metavar="FIRST-LAST", help="keep only these, counted from 1"
    )
    show.add_argument(
        "--fps", type=_whole(1, 1000), metavar="N", help="default: as the show says, or 60"
    )
    show.add_argument(
        "--up", choices=("z", "y", "-y"), help="the axis of a map that points up, as --up=-y"
    )


def run(args: argparse.Namespace) -> int:
    from ledchain_cli._convert import sequences, shows

    source: Path = args.source
    try:
        if source.is_file() and sequences.recognises(source):
            _refuse(args, "a show", _IMAGE_OPTIONS + _FONT_OPTIONS + _MAP_OPTIONS)
            target = _target(args, ".ledshow")
            with source.open("rb") as file, _writing(source, target) as output:
                summary, advice = shows.convert(file, output, args.channels, args.fps)
        else:
            content, suffix, summary, advice = _convert(source, args)
            target = _target(args, suffix)
            with _writing(source, target) as output:
                output.write(content)
    except OSError as error:
        raise CommandError(f"cannot read {source}: {error.strerror}") from None
    except ValueError as error:
        raise CommandError(f"{source}: {error}") from None
    except MemoryError:
        raise CommandError(
            f"{source}: this computer ran out of memory: close other programs, or shrink the file"
        ) from None
    print(f"{target}: {summary}, {target.stat().st_size:,} bytes")
    if advice:
        print(advice)
    return 0


def _convert(source: Path, args: argparse.Namespace) -> tuple[bytes, str, str, str]:
    from ledchain_cli._convert import fonts, maps, pictures, typeface

    size = source.stat().st_size
    if not source.is_file():
        raise ValueError("it is not a file")
    if not size:
        raise ValueError("it is empty")
    if size > _MOST_INPUT_BYTES:
        raise ValueError(f"it has {size:,} bytes: use a file of {_MOST_INPUT_BYTES:,} or fewer")
    original = source.read_bytes()
    for_image, for_font = _given(args, _IMAGE_OPTIONS), _given(args, _FONT_OPTIONS)
    if kind := pictures.kind_of(original):
        if for_font:
            raise ValueError(f"--{next(iter(for_font))} applies only to a font: leave it out")
        _refuse(args, "a picture", _SHOW_OPTIONS + _MAP_OPTIONS)
        if args.fit and not (args.size and all(args.size)):
            raise ValueError(
                "--fit needs both a width and a height: add --size, such as --size 64x32"
            )
        options = pictures.Options()._replace(**for_image)
        content, summary, advice = pictures.convert(original, kind, options)
        return content, ".ledimg", summary, advice
    original = fonts.unzipped(original)
    if not fonts.recognises(original):
        if maps.recognises(original):
            _refuse(args, "a map", _IMAGE_OPTIONS + _FONT_OPTIONS + _SHOW_OPTIONS)
            content, summary, advice = maps.convert(original, args.up)
            return content, ".ledmap", summary, advice
        raise ValueError(
            "it is not a PNG, JPEG, GIF, WebP, BMP or Netpbm picture, nor a TrueType, OpenType, "
            "BDF or PCF font, nor a show or a map with any LEDs in it: save it as one of those"
        )
    _refuse(args, "a font", _IMAGE_OPTIONS + _SHOW_OPTIONS + _MAP_OPTIONS)
    content, summary, advice = fonts.convert(original, typeface.Options()._replace(**for_font))
    return content, ".ledfont", summary, advice


def _given(args: argparse.Namespace, names: tuple[str, ...]) -> dict[str, object]:
    return {name: value for name in names if (value := getattr(args, name)) is not None}


def _refuse(args: argparse.Namespace, kind: str, names: tuple[str, ...]) -> None:
    for name in _given(args, names):
        raise ValueError(f"--{name} does not apply to {kind}: leave it out")


def _target(args: argparse.Namespace, suffix: str) -> Path:
    target = Path(args.source.parent if args.output is None else args.output)
    if os.path.isdir(target) or (args.output or "").endswith(("/", os.sep)):
        target /= Path(re.sub(r"(?i)(\.(bdf|pcf))\.gz$", r"\1", args.source.name)).stem + suffix
    return target


def _check_target(source: Path, target: Path) -> None:
    """Only an earlier result may be replaced, so that a slip of the hand loses no picture."""
    from ledchain._media.container import MAGIC

    if not target.exists():
        return
    if target.samefile(source):
        raise CommandError(f"{target} is the input: choose another name with -o")
    if target.is_file():
        with target.open("rb") as file:
            if file.read(len(MAGIC)) in (MAGIC, b""):
                return
    raise CommandError(f"{target} exists and is no ledchain file: remove it, or choose another -o")


@contextmanager
def _writing(source: Path, target: Path) -> Iterator[BinaryIO]:
    try:
        _check_target(source, target)
        whole = target.resolve()
        with replacing(whole, whole.with_name(f".ledchain-{os.getpid()}.part")) as file:
            yield file
    except OSError as error:
        raise CommandError(f"cannot write {target}: {error.strerror}") from None


def _channels(text: str) -> range:
    match = re.fullmatch(r"(\d{1,9}) *[-–] *(\d{1,9})", text.strip())
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text!r}: use the first and last, from 1, as 301-450")
    return range(int(match[1]) - 1, int(match[2]))


def _size(text: str) -> tuple[int | None, int | None]:
    match = re.fullmatch(r"(\d{1,5})? *[x×] *(\d{1,5})?", text.strip().lower())
    sides = [int(side) if side else None for side in match.groups()] if match else [None, None]
    if sides == [None, None] or not all(side is None or 1 <= side <= 65535 for side in sides):
        raise argparse.ArgumentTypeError(f"{text!r}: use 64x32, 64x or x32, from 1 to 65535")
    return sides[0], sides[1]


def _whole(least: int, most: int) -> Callable[[str], int]:
    def whole(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"{text!r}: use a whole number from {least} to {most}")
        return int(text)

    return whole
