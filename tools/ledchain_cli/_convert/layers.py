"""Puts an animation's frames together as a browser does.

Pillow decodes each frame alone. Its own way of combining them differs from release to release.
"""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from PIL import Image

MOST_FRAMES = 10_000


class Disposal(Enum):
    """What becomes of a layer's area before the next is drawn."""

    KEEP = auto()
    CLEAR = auto()
    RESTORE = auto()


class Layer(NamedTuple):
    decode: Callable[[], Image.Image]  # to RGBA
    box: tuple[int, int, int, int]
    delay_ms: float
    blends: bool
    disposal: Disposal


class Animation(NamedTuple):
    """What a file holds, known before any pixel is decoded. A still picture has one frame."""

    size: tuple[int, int]
    area: int  # the most pixels that decoding one frame takes
    length: int
    plays: int
    frames: Iterator[tuple[Image.Image, float]]  # in RGBA, with its delay in ms
    exif: bytes | None = None


def still(
    size: tuple[int, int], decode: Callable[[], Image.Image], exif: bytes | None = None
) -> Animation:
    return Animation(size, size[0] * size[1], 1, 1, ((decode(), 0) for _ in range(1)), exif)


def layered(
    size: tuple[int, int], layers: list[Layer], plays: int, exif: bytes | None = None
) -> Animation:
    if not layers:
        raise ValueError("it is damaged (it holds no picture)")
    width = max(size[0], *(layer.box[2] for layer in layers))
    height = max(size[1], *(layer.box[3] for layer in layers))
    return Animation(size, width * height, len(layers), plays, _combined(size, layers), exif)


def _combined(
    size: tuple[int, int], layers: Iterable[Layer]
) -> Iterator[tuple[Image.Image, float]]:
    screen = Image.new("RGBA", size)
    for layer in layers:
        picture = layer.decode()
        before = screen.crop(layer.box) if layer.disposal is Disposal.RESTORE else None
        if layer.blends:
            picture = Image.alpha_composite(screen.crop(layer.box), picture)
        screen.paste(picture, layer.box)
        yield screen, layer.delay_ms
        if layer.disposal is not Disposal.KEEP:
            screen.paste(before or (0, 0, 0, 0), layer.box)
