"""Records pictures as PNG and GIF files."""

from collections.abc import Sequence
from itertools import accumulate
from math import ceil
from pathlib import Path

import numpy as np
from PIL import Image

from ledchain_cli._viewer.colours import exposed
from ledchain_cli._viewer.painting import BOARD, paint
from ledchain_cli._viewer.places import TURN_SECONDS, is_solid
from ledchain_mocks.simulator import Levels, Picture, Simulation

LONGEST_GIF_SECONDS = 30
_STEP_MS, _TURN_STEP_MS = 40, 80
_PALETTE_FRAMES = 8


def render(
    displays: Sequence[Picture | Levels], width: int, peak: int = 0, turn: float = 0
) -> Image.Image:
    """One display under another, each about `width` wide at most.

    `peak` sets the exposure, and `turn` is how far a solid shape has turned, from 0 to 1.
    """
    pictures = [
        each if isinstance(each, Picture) else Picture("", each, 0, 0, 0) for each in displays
    ]
    peak = max(peak, *(int(picture.levels.max()) for picture in pictures))
    parts = [part for picture in pictures for part in paint(exposed(picture, peak), width, turn)]
    size = max(part.width for part in parts), sum(part.height for part in parts)
    sheet = Image.new("RGB", size, (BOARD,) * 3)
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
        self._stills: list[Sequence[Picture]] = []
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
        last = self._stills[-1] if self._stills else []
        if _look_alike(pictures, last) and not any(map(is_solid, pictures)):
            self._durations[-1] += self._step_ms
        else:
            self._stills.append(pictures)
            self._durations.append(self._step_ms)

    def save(self, path: Path, width: int) -> None:
        stills, durations = self._stills, self._durations
        if any(map(is_solid, stills[0])) and all(_look_alike(stills[0], each) for each in stills):
            count = 1000 * TURN_SECONDS // _TURN_STEP_MS  # however soon the script ended
            stills, durations = stills[:1] * count, [_TURN_STEP_MS] * count
        # Whole turns leave no jump as the film loops, unless it is too short for one.
        turns = sum(durations) / 1000 / TURN_SECONDS
        turn_ms = sum(durations) / (round(turns) or turns)
        moments = list(zip(stills, accumulate(durations, initial=0), strict=False))
        shapes = {tuple(map(_shape, still)): still for still in stills}
        sizes = [render(still, width).size for still in shapes.values()]
        size = max(across for across, _ in sizes), max(down for _, down in sizes)
        peak = max(int(picture.levels.max()) for still in stills for picture in still)

        def sheet(moments: Sequence[tuple[Sequence[Picture], int]]) -> Image.Image:
            image = Image.new("RGB", (size[0], size[1] * len(moments)), (BOARD,) * 3)
            for index, (still, ms) in enumerate(moments):
                image.paste(render(still, width, peak, ms / turn_ms), (0, index * size[1]))
            return image

        # One palette for all, so that what stays still neither shimmers nor takes room.
        samples = moments[:: ceil(len(moments) / _PALETTE_FRAMES)] + moments[-1:]
        palette = sheet(samples).quantize(255, Image.Quantize.MAXCOVERAGE)
        frames = (
            sheet([moment]).quantize(palette=palette, dither=Image.Dither.NONE)
            for moment in moments
        )
        duration = durations if len(durations) > 1 else durations[0]
        next(frames).save(
            path, "GIF", save_all=True, append_images=frames, duration=duration, loop=0
        )


def _shape(picture: Picture) -> tuple[object, ...]:
    """Pictures that agree in this are drawn the same size."""
    arrays = picture.places, picture.digits
    return picture.levels.shape, *(None if each is None else each.tobytes() for each in arrays)


def _look_alike(these: Sequence[Picture], those: Sequence[Picture]) -> bool:
    return len(these) == len(those) and all(
        np.array_equal(this.levels, that.levels) and _shape(this) == _shape(that)
        for this, that in zip(these, those, strict=True)
    )
