"""The effects on a matrix, a tree and a strip, and the palettes, for make_gallery.py."""

import math
import random
import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from ledchain import Display, colours, effects, layouts, sound
from ledchain_mocks import VirtualBoard

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from sound.sounds import RATE, song

FPS, SKIPPED = 30, 3  # every third frame is kept
FRAMES = range(60, 165, SKIPPED)
SIDE, TREE_LEDS, STRIP_LEDS, CELL = 16, 250, 28, 8
SIZE = (CELL * (STRIP_LEDS + 2), CELL * (SIDE + 4))
BOARD, UNLIT = 8, 24


def tree() -> list[tuple[float, float, float]]:
    """A string wound round a cone from its foot, with y downwards from 0 to 1."""
    depths = [math.sqrt(1 - n / TREE_LEDS) for n in range(TREE_LEDS)]
    return [(0.34 * y * math.cos(82 * y), y, 0.34 * y * math.sin(82 * y)) for y in depths]


def stage() -> list[tuple[Display, list[tuple[float, float] | None]]]:
    """Each display, and the cell in which each pixel is seen. The back of the tree is hidden."""
    grid = [(1 + n % SIDE, 1 + n // SIDE) for n in range(SIDE * SIDE)]
    cone = [(23 + 15 * x, 0.5 + 15 * y - 2 * z) if z < 0.05 else None for x, y, z in tree()]
    return [
        (layouts.Canvas(SIDE, SIDE), list(grid)),
        (layouts.points(layouts.Canvas(TREE_LEDS), tree()), cone),
        (layouts.Canvas(STRIP_LEDS), [(1 + n, SIDE + 2) for n in range(STRIP_LEDS)]),
    ]


def photograph(displays: list[tuple[Display, list[tuple[float, float] | None]]]) -> Image.Image:
    """A screen shows the levels much as LEDs do at a gamma of 2.2."""
    picture = np.full((SIZE[1], SIZE[0], 3), BOARD, np.uint8)
    for display, cells in displays:
        for pixel, cell in zip(display[:], cells, strict=True):
            if cell:
                x, y = round(CELL * cell[0]), round(CELL * cell[1])
                led = picture[y + 1 : y + CELL - 1, x + 1 : x + CELL - 1]
                np.maximum(led, np.maximum(pixel, UNLIT).astype(np.uint8), out=led)
    return Image.fromarray(picture & 0xF8)  # fewer shades make a smaller file


def film(name: str) -> list[Image.Image]:
    random.seed(1)
    with VirtualBoard() as board:
        board.play(song(), RATE)
        displays, listener, frame, stills = stage(), sound.Listener(26), 0, []
        for display, _ in displays:
            display._roots[0]._driver.ticks_ms = lambda: 1000 * frame // FPS
        running = [effects.Effect(display, name, sound=listener) for display, _ in displays]
        while frame < FRAMES.stop:
            for effect in running:
                effect.step()
            if frame in FRAMES:
                stills.append(photograph(displays))
            board.advance(1 / FPS)
            frame += 1
    return stills


def record(name: str, path: Path) -> None:
    first, *rest = film(name)
    duration = 1000 * SKIPPED // FPS
    first.save(path, save_all=True, append_images=rest, duration=duration, loop=0, lossless=True)


def palettes(path: Path) -> None:
    """Those that cycle come last."""
    lists = {name: getattr(colours, name) for name in colours.PALETTES}
    sheet = Image.new("RGB", (680, 210), (BOARD,) * 3)
    pen = ImageDraw.Draw(sheet)
    for n, name in enumerate(sorted(lists, key=lambda name: lists[name][0] == lists[name][-1])):
        x, y, bar = 8 + n // 10 * 336, 7 + n % 10 * 20, layouts.Canvas(256)
        bar.paint(bytes(range(256)), colours.Palette(lists[name]))
        pen.text((x, y + 2), name)
        sheet.paste(Image.fromarray(np.array([bar[:]] * 16, np.uint8)), (x + 68, y))
    sheet.save(path, optimize=True)
