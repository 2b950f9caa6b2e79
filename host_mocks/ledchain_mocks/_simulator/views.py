"""Layouts, digits and matrices: which to show in place of their displays, and their pictures.

A source names one LED: its display's key times 65536, plus its pixel. -1 is a gap.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledchain_mocks._simulator.leds import Facts, Leds, Levels

Places = NDArray[np.float64]
Indices = NDArray[np.int64]


class View:
    """Made from what `Probe.describe` reports of a layout."""

    def __init__(self, facts: Facts) -> None:
        self.sources: Indices = np.array(facts.sources, np.int64).reshape(facts.height, facts.width)
        places = getattr(facts, "places", None)
        self.places: Places | None = None if places is None else np.array(places, np.float64)
        self._keys, self._pixels = self.sources >> 16, self.sources & 0xFFFF
        self.covers = set(facts.sources) - {-1}
        self.keys = sorted({source >> 16 for source in self.covers})

    @property
    def has_shape(self) -> bool:
        return len(self._keys) > 1 or self.places is not None

    def arrange(self, levels: Mapping[int, Levels]) -> Levels:
        """The view's picture, from that of each of `keys`."""
        channels = max(levels[key].shape[2] for key in self.keys)
        picture = np.zeros((*self._keys.shape, channels), np.uint8)
        for key in self.keys:
            own = levels[key].shape[2]
            pixels = levels[key].reshape(-1, own)
            here = (self._keys == key) & (self._pixels < len(pixels))
            picture[here, : min(3, channels) if own == 1 else own] = pixels[self._pixels[here]]
        return picture


class Matrix(NamedTuple):
    """The grid that a strip is laid out in, from the top left, as for `layouts.matrix`."""

    width: int
    height: int
    serpentine: bool = False
    columns: bool = False

    def choose(self, levels: Mapping[int, Levels]) -> list[int]:
        """The lines of LEDs that fill the grid exactly; or else the longest."""
        lengths = {key: each.shape[1] for key, each in levels.items() if len(each) == 1}
        exact = [key for key, length in lengths.items() if length == self.width * self.height]
        return exact or sorted(lengths, key=lambda key: -lengths[key])[:1]

    def fold(self, line: Levels) -> Levels:
        count, channels = self.width * self.height, line.shape[2]
        pixels = np.zeros((count, channels), np.uint8)
        pixels[: line.shape[1]] = line[0, :count]
        lines = pixels.reshape(self.width if self.columns else self.height, -1, channels)
        if self.serpentine:
            lines[1::2] = lines[1::2, ::-1]
        return lines.swapaxes(0, 1) if self.columns else lines


def covered(views: Sequence[View], key: int, leds: Leds) -> bool:
    """Whether `views` show every pixel of a display."""
    shown = sum(source >> 16 == key for view in views for source in view.covers)
    facts = (leds.real or leds).facts
    return shown >= facts.width * facts.height


def choose(views: Sequence[View], displays: Mapping[int, Leds]) -> list[View]:
    """The largest views that share no LED; of two as large, the later, which wraps the other.

    Part of a display is worth a picture of its own only if it gives a line a shape.
    """
    chosen: list[View] = []
    for view in sorted(reversed(views), key=lambda view: (-len(view.covers), view.places is None)):
        if not view.keys or not all(key in displays for key in view.keys):
            continue
        whole = all(covered([view], key, displays[key]) for key in view.keys)
        folds = view.has_shape and all(displays[key].facts.height == 1 for key in view.keys)
        if (whole or folds) and all(view.covers.isdisjoint(other.covers) for other in chosen):
            chosen.append(view)
    return sorted(chosen, key=views.index)


def digits_among(sources: Indices, rows: Sequence[View]) -> Indices | None:
    """`Picture.digits`, for those of the `rows` of digits that are wholly among `sources`."""
    pixels = {source: pixel for pixel, source in enumerate(sources.ravel().tolist())} | {-1: -1}
    digits: list[list[int]] = []
    for row in rows:
        if row.covers <= pixels.keys():
            digits += [[-1] * 8] * bool(digits)
            digits += [[pixels[source] for source in digit] for digit in row.sources.tolist()]
    return np.array(digits, np.int64) if digits else None
