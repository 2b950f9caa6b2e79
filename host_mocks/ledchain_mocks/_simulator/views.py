"""Layouts: which of them to show in place of their displays, and their pictures."""

from collections.abc import Mapping, Sequence

import numpy as np

from ledchain_mocks._simulator.leds import Facts, Leds, Levels


class View:
    """Made from what `Probe.describe` reports of a layout."""

    def __init__(self, facts: Facts) -> None:
        sources = np.array(facts.sources, np.int64).reshape(facts.height, facts.width)
        self._keys, self._pixels = sources >> 16, sources & 0xFFFF
        self.covers = set(facts.sources) - {-1}
        self.keys = sorted({source >> 16 for source in self.covers})

    @property
    def is_grid(self) -> bool:
        return len(self._keys) > 1

    def arrange(self, levels: Mapping[int, Levels]) -> Levels:
        """The view's picture, from that of each of `keys`."""
        channels = max(levels[key].shape[2] for key in self.keys)
        picture = np.zeros((*self._keys.shape, channels), np.uint8)
        for key in self.keys:
            here, own = self._keys == key, levels[key].shape[2]
            pixels = levels[key].reshape(-1, own)[self._pixels[here]]
            picture[here, : min(3, channels) if own == 1 else own] = pixels
        return picture


def covered(views: Sequence[View], key: int, leds: Leds) -> bool:
    """Whether `views` show every pixel of a display."""
    shown = sum(source >> 16 == key for view in views for source in view.covers)
    return shown == leds.facts.width * leds.facts.height


def choose(views: Sequence[View], displays: Mapping[int, Leds]) -> list[View]:
    """The largest views that share no LED; of two as large, the later, which wraps the other.

    Part of a display is worth a picture of its own only if it makes a grid of a line.
    """
    chosen: list[View] = []
    for view in sorted(reversed(views), key=lambda view: -len(view.covers)):
        if not view.keys or not all(key in displays for key in view.keys):
            continue
        whole = all(covered([view], key, displays[key]) for key in view.keys)
        folds = view.is_grid and all(displays[key].facts.height == 1 for key in view.keys)
        if (whole or folds) and all(view.covers.isdisjoint(other.covers) for other in chosen):
            chosen.append(view)
    return sorted(chosen, key=views.index)
