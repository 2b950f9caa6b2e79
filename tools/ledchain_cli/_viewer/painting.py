"""Paints one picture as lit LEDs on a dark board."""

from collections.abc import Iterator
from functools import cache
from math import ceil

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter

from ledchain_cli._viewer.colours import on_screen, wrapped
from ledchain_cli._viewer.places import is_solid, sight_of
from ledchain_mocks.simulator import Levels, Picture

BOARD, _UNLIT = 13, 34
_WIDEST_LINE = 64
_BODY = 0.36  # an LED's radius, in cells
_FINE = 2  # shapes are drawn this much too large, and reduced to smooth their edges
_TALLEST = 0.75  # of the width
_FARTHEST = 0.7  # the size of an LED at the back of a solid
# A digit, in thicknesses of a segment. Segments a to g join these corners.
_PITCH, _TALL, _SLANT = 7.6, 9.6, 0.08
_CORNERS = [(x, y) for y in (0, _TALL / 2, _TALL) for x in (0, _TALL / 2)]
_SEGMENTS = ((0, 1), (1, 3), (3, 5), (4, 5), (2, 4), (0, 2), (2, 3))
_POINT = 6.0, _TALL
_DIGITS_ACROSS = 12

_Light = NDArray[np.floating]


def paint(picture: Picture, width: int, turn: float) -> Iterator[Image.Image]:
    """Its parts from the top, each about `width` wide at most."""
    levels = picture.levels
    if picture.digits is not None:
        yield _digits(_colours(levels), picture.digits.tolist(), width)
        levels = picture.beside_digits()
    elif picture.places is not None:
        yield _placed(picture, width, turn)
        return
    if levels.size:
        yield _grid(levels, _cell(levels, width))


def _colours(levels: Levels) -> list[tuple[int, ...]]:
    return [tuple(colour) for colour in on_screen(levels).reshape(-1, 3).tolist()]


def _glowing(
    lit: _Light, bodies: _Light, white: _Light, covered: _Light, blur: float
) -> Image.Image:
    """`bodies` is the share of each point that any LED takes up, and `covered` a lit one."""
    halo = Image.fromarray(lit.astype(np.uint8)).filter(ImageFilter.GaussianBlur(blur))
    image = np.maximum(BOARD + bodies * (_UNLIT - BOARD), lit) + white
    image += (1 - covered) * (np.asarray(halo) & 0xF0)
    return Image.fromarray(image.clip(0, 255).astype(np.uint8))


@cache
def _lens(cell: int) -> tuple[_Light, _Light]:
    """How much of each point of a cell the LED's body covers, and its white-hot centre."""
    offsets = np.arange(cell, dtype=np.float32) - (cell - 1) / 2
    distance = np.hypot(*np.meshgrid(offsets, offsets))[..., None]
    body = (_BODY * cell + 0.5 - distance).clip(0, 1)
    centre = (1 - distance / (0.3 * cell)).clip(0, 1)
    # Few shades keep a GIF small.
    return (np.rint(2 * body) / 2).astype(np.float32), (np.rint(3 * centre) / 6).astype(np.float32)


def _cell(levels: Levels, width: int) -> int:
    rows, columns, _ = levels.shape
    across = max(columns, 3 * rows // 2) if rows > 1 else min(columns, _WIDEST_LINE)
    return max(4, min(width // 32, width // (across + 2)))


def _grid(levels: Levels, cell: int) -> Image.Image:
    present = np.ones_like(levels[..., :1])
    if len(levels) == 1:
        each = ceil(levels.shape[1] / ceil(levels.shape[1] / _WIDEST_LINE))
        levels, present = wrapped(levels, each), wrapped(present, each)
    margin = ((1, 1), (1, 1), (0, 0))
    colours = np.pad(on_screen(levels), margin).astype(np.float32)
    height, width, _ = colours.shape

    def spread(values: _Light, sprite: _Light) -> _Light:
        cells = values[:, None, :, None] * sprite[None, :, None]
        return cells.reshape(height * cell, width * cell, -1)

    body, centre = _lens(cell)
    peaks = colours.max(axis=2, keepdims=True)
    bodies = spread(np.pad(present, margin).astype(np.float32), body)
    covered = spread((peaks > _UNLIT).astype(np.float32), body)
    white = spread(peaks**2 / 255, centre)
    return _glowing(spread(colours, body), bodies, white, covered, 0.4 * cell)


class _Sheet:
    """LEDs of any outline, in any place. A dark one hides nothing that is behind it."""

    def __init__(self, width: float, height: float, scale: float) -> None:
        size = _FINE * ceil(width * scale), _FINE * ceil(height * scale)
        self._scale = _FINE * scale
        self._layers = [Image.new(mode, size) for mode in ("RGB", "L", "L", "L")]
        self._lit, self._bodies, self._white, self._covered = map(ImageDraw.Draw, self._layers)

    def dot(self, x: float, y: float, radius: float, colour: tuple[int, ...]) -> None:
        def box(radius: float) -> list[float]:
            return [self._scale * each for each in (x - radius, y - radius, x + radius, y + radius)]

        self._bodies.ellipse(box(radius), 255)
        if (peak := max(colour)) > _UNLIT:
            self._lit.ellipse(box(radius), colour)
            self._covered.ellipse(box(radius), 255)
            for ring, share in enumerate((1, 0.7, 0.4)):
                self._white.ellipse(box(share * radius), ring * peak**2 // (255 * 6))

    def bar(self, outline: list[tuple[float, float]], colour: tuple[int, ...]) -> None:
        outline = [(self._scale * x, self._scale * y) for x, y in outline]
        self._bodies.polygon(outline, 255)
        self._lit.polygon(outline, colour)
        self._covered.polygon(outline, 255 * (max(colour) > _UNLIT))

    def glowing(self, blur: float) -> Image.Image:
        lit, bodies, white, covered = (
            np.atleast_3d(np.asarray(layer.reduce(_FINE), np.float32)) for layer in self._layers
        )
        return _glowing(lit, bodies / 255, white, covered / 255, blur * self._scale / _FINE)


def _placed(picture: Picture, width: int, turn: float) -> Image.Image:
    sight, colours = sight_of(picture, turn), _colours(picture.levels)
    longest = max(sight.width, sight.height / _TALLEST, sight.spacing)
    # The LEDs of a sparse shape stay as small as those of a grid, and of a dense one stay visible.
    widest_gap = width / (7 if is_solid(picture) else 16)
    scale = min(0.93 * width / longest, widest_gap / sight.spacing)
    cell = min(max(sight.spacing, 7 / scale), width / 32 / scale)
    sheet = _Sheet(sight.width + 3 * cell, sight.height + 3 * cell, scale)
    radii = _BODY * cell * (_FARTHEST + (1 - _FARTHEST) * sight.nearness)
    dots = np.stack((sight.across + 1.5 * cell, sight.down + 1.5 * cell, radii), axis=1).tolist()
    for led in np.argsort(sight.nearness, kind="stable").tolist():
        x, y, radius = dots[led]
        sheet.dot(x, y, radius, colours[led])
    return sheet.glowing(0.4 * cell)


def _digits(colours: list[tuple[int, ...]], digits: list[list[int]], width: int) -> Image.Image:
    each, line = min(len(digits), _DIGITS_ACROSS), _TALL + 3
    across = each * _PITCH + 3.5
    sheet = _Sheet(across, ceil(len(digits) / each) * line + 2, width / max(across, 40))
    for place, (*bars, point) in enumerate(digits):
        left, top = 2.4 + place % each * _PITCH, 2.5 + place // each * line
        for led, (start, end) in zip(bars, _SEGMENTS, strict=True):
            outline = _segment(_CORNERS[start], _CORNERS[end])
            if led >= 0:
                slanted = [(left + x + _SLANT * (_TALL - y), top + y) for x, y in outline]
                sheet.bar(slanted, colours[led])
        if point >= 0:
            sheet.dot(left + _POINT[0], top + _POINT[1], 0.55, colours[point])
    return sheet.glowing(0.6)


def _segment(start: tuple[float, float], end: tuple[float, float]) -> list[tuple[float, float]]:
    """A bar with pointed ends, which stops just short of both corners."""
    (x, y), length = start, _TALL / 2
    tip = [(0.62, -0.5), (0.12, 0), (0.62, 0.5)]
    outline = tip + [(length - along, -aside) for along, aside in tip]
    if start[1] == end[1]:
        return [(x + along, y + aside) for along, aside in outline]
    return [(x + aside, y + along) for along, aside in outline]
