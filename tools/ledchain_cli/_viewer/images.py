"""Draws pictures as lit LEDs on a dark board, and records them as PNG and GIF files."""

from collections.abc import Sequence
from functools import cache
from math import ceil
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from ledchain_cli._viewer.colours import exposed, on_screen, wrapped
from ledchain_mocks.simulator import Levels, Picture, Simulation

LONGEST_GIF_SECONDS = 30
_STEP_MS = 40
_WIDEST_LINE = 64
_BOARD, _UNLIT = 13, 34
_GLOW = np.float32(1.0)
_PALETTE_FRAMES = 8


@cache
def _lens(cell: int) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """How much of each point of a cell the LED's body covers, and its white-hot centre."""
    offsets = np.arange(cell, dtype=np.float32) - (cell - 1) / 2
    distance = np.hypot(*np.meshgrid(offsets, offsets))[..., None]
    body = (0.36 * cell + 0.5 - distance).clip(0, 1)
    centre = (1 - distance / (0.3 * cell)).clip(0, 1)
    # Few shades keep a GIF small.
    return (np.rint(2 * body) / 2).astype(np.float32), (np.rint(3 * centre) / 6).astype(np.float32)


def _draw(levels: Levels, cell: int) -> Image.Image:
    present = np.ones_like(levels[..., :1])
    if len(levels) == 1:
        each = ceil(levels.shape[1] / ceil(levels.shape[1] / _WIDEST_LINE))
        levels, present = wrapped(levels, each), wrapped(present, each)
    margin = ((1, 1), (1, 1), (0, 0))
    colours = np.pad(on_screen(levels), margin).astype(np.float32)
    height, width, _ = colours.shape

    def spread(values: NDArray[np.float32], sprite: NDArray[np.float32]) -> NDArray[np.float32]:
        cells = values[:, None, :, None] * sprite[None, :, None]
        return cells.reshape(height * cell, width * cell, -1)

    body, centre = _lens(cell)
    lit = spread(colours, body)
    halo = Image.fromarray(lit.astype(np.uint8)).filter(ImageFilter.GaussianBlur(0.4 * cell))
    board = _BOARD + spread(np.pad(present, margin).astype(np.float32), body * (_UNLIT - _BOARD))
    white = spread(colours.max(axis=2, keepdims=True) ** 2 / 255, centre)
    around = 1 - spread((colours.max(axis=2, keepdims=True) > _UNLIT).astype(np.float32), body)
    image = np.maximum(board, lit) + white + _GLOW * around * (np.asarray(halo) & 0xF0)
    return Image.fromarray(image.clip(0, 255).astype(np.uint8))


def _cell(levels: Levels, width: int) -> int:
    rows, columns, _ = levels.shape
    across = max(columns, 3 * rows // 2) if rows > 1 else min(columns, _WIDEST_LINE)
    return max(4, min(width // 32, width // (across + 2)))


def render(displays: Sequence[Levels], width: int, peak: int = 0) -> Image.Image:
    """One display under another, each about `width` wide at most. `peak` sets the exposure."""
    peak = max(peak, *(int(levels.max()) for levels in displays))
    parts = [_draw(exposed(levels, peak), _cell(levels, width)) for levels in displays]
    size = max(part.width for part in parts), sum(part.height for part in parts)
    sheet = Image.new("RGB", size, (_BOARD,) * 3)
    top = 0
    for part in parts:
        sheet.paste(part, ((sheet.width - part.width) // 2, top))
        top += part.height
    return sheet


class Film:
    """Samples a run every `step_ms` of the board's time, for `seconds` from the first light."""

    def __init__(
        self, simulation: Simulation, step_ms: int = _STEP_MS, seconds: float = LONGEST_GIF_SECONDS
    ) -> None:
        self._most_ms = 1000 * seconds
        self.cut_short = False
        self._simulation = simulation
        self._step_ms = step_ms
        self._due = 0.0
        self._stills: list[list[Levels]] = []
        self._durations: list[int] = []
        self._total_ms = 0

    def __len__(self) -> int:
        """The number of pictures, each different from the one before."""
        return len(self._stills)

    def tick(self) -> None:
        while self._simulation.seconds >= self._due and not self.cut_short:
            self._due += self._step_ms / 1000
            pictures = self._simulation.pictures()
            if self._stills or any(picture.levels.any() for picture in pictures):
                self.add(pictures)

    def add(self, pictures: Sequence[Picture]) -> None:
        if self._total_ms >= self._most_ms:
            self.cut_short = True
            return
        self._total_ms += self._step_ms
        still = [picture.levels for picture in pictures]
        last = self._stills[-1] if self._stills else []
        if len(still) == len(last) and all(map(np.array_equal, still, last)):
            self._durations[-1] += self._step_ms
        else:
            self._stills.append(still)
            self._durations.append(self._step_ms)

    def save(self, path: Path, width: int) -> None:
        shapes = {tuple(levels.shape for levels in still): still for still in self._stills}
        sizes = [render(still, width).size for still in shapes.values()]
        size = max(across for across, _ in sizes), max(down for _, down in sizes)
        peak = max(int(levels.max()) for still in self._stills for levels in still)

        def sheet(stills: Sequence[list[Levels]]) -> Image.Image:
            image = Image.new("RGB", (size[0], size[1] * len(stills)), (_BOARD,) * 3)
            for index, still in enumerate(stills):
                image.paste(render(still, width, peak), (0, index * size[1]))
            return image

        # One palette for all, so that what stays still neither shimmers nor takes room.
        samples = self._stills[:: ceil(len(self._stills) / _PALETTE_FRAMES)] + self._stills[-1:]
        palette = sheet(samples).quantize(255, Image.Quantize.MAXCOVERAGE)
        frames = (
            sheet([still]).quantize(palette=palette, dither=Image.Dither.NONE)
            for still in self._stills
        )
        durations = self._durations if len(self) > 1 else self._durations[0]
        next(frames).save(
            path, "GIF", save_all=True, append_images=frames, duration=durations, loop=0
        )
