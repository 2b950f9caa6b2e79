"""Turn an image, an animation or a font into a file that a board streams from flash.

  ledchain convert logo.png --size 32x32        writes logo.ledimg
  ledchain convert flame.gif --size 64x32 --fit cover -o fire.ledimg
  ledchain convert big.bdf --chars 0123456789:  writes big.ledfont

It reads PNG, JPEG, GIF, BMP and BDF, by their content and whatever their names.
"""

import argparse
import os
import re
from pathlib import Path

from ledchain_cli.errors import CommandError

_IMAGE_OPTIONS = ("size", "fit", "nearest", "colours", "background")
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
    image.add_argument("--colours", type=_colours, metavar="N", help="at most N a frame, 2 to 256")
    image.add_argument(
        "--background", metavar="COLOUR", help="fill what is transparent, as with 002040 or navy"
    )
    font = parser.add_argument_group("fonts")
    font.add_argument("--chars", metavar="TEXT", help="keep only these characters")


def run(args: argparse.Namespace) -> int:
    source: Path = args.source
    try:
        content, suffix, summary = _convert(source, args)
    except OSError as error:
        raise CommandError(f"cannot read {source}: {error.strerror}") from None
    except ValueError as error:
        raise CommandError(f"{source}: {error}") from None
    target = Path(source.parent if args.output is None else args.output)
    try:
        if target.is_dir() or (args.output or "").endswith(("/", os.sep)):
            target /= source.stem + suffix
        _check_target(source, target)
        _write(target, content)
    except OSError as error:
        raise CommandError(f"cannot write {target}: {error.strerror}") from None
    print(f"{target}: {summary}, {len(content):,} bytes")
    return 0


def _convert(source: Path, args: argparse.Namespace) -> tuple[bytes, str, str]:
    from ledchain_cli._convert import bdf, pictures

    size = source.stat().st_size
    if not source.is_file():
        raise ValueError("it is not a file")
    if not size:
        raise ValueError("it is empty")
    if size > _MOST_INPUT_BYTES:
        raise ValueError(f"it has {size:,} bytes: use a file of {_MOST_INPUT_BYTES:,} or fewer")
    options = {name: value for name in _IMAGE_OPTIONS if (value := getattr(args, name)) is not None}
    if bdf.recognises(source):
        if options:
            raise ValueError(f"--{next(iter(options))} does not apply to a font: leave it out")
        content, summary = bdf.convert(source, args.chars)
        return content, ".ledfont", summary
    if args.chars is not None:
        raise ValueError("--chars applies only to a BDF font: leave it out")
    if args.fit and not (args.size and all(args.size)):
        raise ValueError("--fit needs both a width and a height: add --size, such as --size 64x32")
    content, summary = pictures.convert(source, pictures.Options(**options))
    return content, ".ledimg", summary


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


def _write(target: Path, content: bytes) -> None:
    target = target.resolve()
    partial = target.with_name(f".ledchain-{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _size(text: str) -> tuple[int | None, int | None]:
    match = re.fullmatch(r"(\d{1,5})? *[x×] *(\d{1,5})?", text.strip().lower())
    sides = [int(side) if side else None for side in match.groups()] if match else [None, None]
    if sides == [None, None] or not all(side is None or 1 <= side <= 65535 for side in sides):
        raise argparse.ArgumentTypeError(f"{text!r}: use 64x32, 64x or x32, from 1 to 65535")
    return sides[0], sides[1]


def _colours(text: str) -> int:
    if not text.isdecimal() or not 2 <= int(text) <= 256:
        raise argparse.ArgumentTypeError(f"{text!r}: use a whole number from 2 to 256")
    return int(text)
